"""What a chart can show. A mark without a label stays out of the legend."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from risktheory.laws.arrays import Array
from risktheory.plots.palette import PALETTE, Colour


class Mark:
    """Columns of equal length: `x` goes on the horizontal axis, the others on the vertical."""

    def __init__(
        self, label: str, colour: Colour | None, style: dict[str, Any], **columns: ArrayLike
    ) -> None:
        if colour is not None and colour not in PALETTE:
            raise ValueError(f"colour must be one of {', '.join(PALETTE)}, not {colour!r}.")
        self._label = label
        self._colour = colour
        self._style = style
        self._columns: dict[str, Array] = {
            name: np.asarray(values, dtype=float).ravel() for name, values in columns.items()
        }
        lengths = {name: len(values) for name, values in self._columns.items()}
        if len(set(lengths.values())) > 1:
            raise ValueError(f"The columns of {label or 'a mark'} differ in length: {lengths}.")


class Line(Mark):
    """A curve. With `steps` it holds each value up to the next x; `faint` suits many paths."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        colour: Colour | None = None,
        dashed: bool = False,
        steps: bool = False,
        faint: bool = False,
    ) -> None:
        style = {"kind": "line", "dashed": dashed, "steps": steps, "faint": faint}
        super().__init__(label, colour, style, x=x, y=y)


class Points(Mark):
    """A dot at each (x, y)."""

    def __init__(
        self, x: ArrayLike, y: ArrayLike, label: str = "", *, colour: Colour | None = None
    ) -> None:
        radius = 3.5 if np.size(x) <= 60 else 2
        super().__init__(label, colour, {"kind": "points", "radius": radius}, x=x, y=y)


class Bars(Mark):
    """A bar centred on each x. Several sets stand side by side; `width` makes a histogram."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        colour: Colour | None = None,
        width: float | None = None,
    ) -> None:
        gaps = np.diff(np.unique(np.asarray(x, dtype=float)))
        natural = 0.8 * (gaps.min() if gaps.size else 1)
        style = {"kind": "bars", "width": float(f"{width or natural:.6g}"), "shift": 0}
        super().__init__(label, colour, style, x=x, y=y)


class Band(Mark):
    """The area between two curves."""

    def __init__(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        label: str = "",
        *,
        colour: Colour | None = None,
    ) -> None:
        super().__init__(label, colour, {"kind": "band"}, x=x, low=low, high=high)


class VLine(Mark):
    """A dashed line up the whole chart at x."""

    def __init__(self, x: float, label: str = "", *, colour: Colour = "data") -> None:
        super().__init__(label, colour, {"kind": "vline", "dashed": True}, x=x)


class HLine(Mark):
    """A dashed line across the whole chart at y."""

    def __init__(self, y: float, label: str = "", *, colour: Colour = "data") -> None:
        super().__init__(label, colour, {"kind": "hline", "dashed": True}, y=y)
