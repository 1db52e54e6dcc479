"""Frames: what an explorer shows at one setting, and many of them packed for a static page."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from risktheory.course.assets import compact_json
from risktheory.course.errors import CourseError
from risktheory.plots.chart import Chart, Frame, describe

MOST_BYTES = 500_000
_SECONDS_AHEAD = 0.015


def frame_or_sentence(draw: Callable[[], Chart]) -> Frame:
    """The library says why a quantity does not exist in a ValueError; show that, not a trace."""
    try:
        with np.errstate(all="ignore"):
            return describe(draw())
    except ValueError as error:
        return {"message": str(error)}
    except ArithmeticError:
        return {"message": "The quantity is infinite or undefined at this setting."}


def first_frames(frame_at: Callable[..., Frame], *settings: Sequence[int]) -> list[Frame]:
    """As many as take a moment, and at least one: a slider's move waits behind them."""
    frames, deadline = [], time.perf_counter() + _SECONDS_AHEAD
    for setting in settings:
        frames.append(frame_at(*setting))
        if time.perf_counter() > deadline:
            break
    return frames


def pack(frames: Iterable[Frame], owner: str) -> dict[str, Any]:
    """Frames with each axis, style and column stored once; `web/frames.js` unpacks them."""
    pool: list[object] = []
    places: dict[str, int] = {}

    def place(item: object) -> int:
        index = places.setdefault(repr(item), len(pool))
        if index == len(pool):
            pool.append(item)
        return index

    def packed_mark(mark: dict[str, Any]) -> list[object]:
        style = {name: value for name, value in mark.items() if name != "data"}
        return [place(style), {name: place(column) for name, column in mark["data"].items()}]

    def packed(frame: Frame) -> object:
        if "message" in frame:
            return frame["message"]
        marks = [packed_mark(mark) for mark in frame["marks"]]
        return [place(frame["x"]), place(frame["y"]), marks, frame["note"]]

    result = {"frames": [packed(frame) for frame in frames], "pool": pool}
    size = len(compact_json(result).encode())
    if size > MOST_BYTES:
        raise CourseError(
            f"{owner} needs {size // 1000} kB on the static site, and the limit is "
            f"{MOST_BYTES // 1000} kB. Give it fewer slider positions or fewer points a curve."
        )
    return result
