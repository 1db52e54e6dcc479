"""What layers, excesses and truncations share: they show part of a law, moved to the origin."""

import math
from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from risktheory.laws.arrays import Array, fill
from risktheory.laws.rounding import snap, tidy
from risktheory.laws.transformed.image import Image

MOST_CANCELLATION = 1e3  # a difference this much smaller than its terms is integrated instead


class Window(Image):
    """A law whose point y stands for the point start + y of another, up to start + width."""

    @abstractmethod
    def _window(self) -> tuple[float, float]:
        """The start and the width."""

    def _inner(self, y: Array) -> Array:
        return snap(self.law, y + self._window()[0])

    def _outer(self, x: Array) -> Array:
        start, width = self._window()
        return np.clip(tidy(x - start, x), 0, width)

    def _is_count(self) -> bool:
        start, width = self._window()
        return self.law._is_count() and start % 1 == 0 and (width == math.inf or width % 1 == 0)

    def _atoms(self, upto: float) -> Array:
        start, width = self._window()
        inner = self._outer(self.law._atoms((start + min(upto, width)) * (1 + 1e-9)))
        candidates = np.union1d(inner, self._support())
        candidates = candidates[(candidates <= upto) & (candidates < np.inf)]
        return candidates[np.asarray(self.logpmf(candidates)) > -np.inf]

    def _kinks(self) -> tuple[float, ...]:
        low, high = self._support()
        return tuple(y for y in self._outer(np.array(self.law._kinks())).tolist() if low < y < high)

    def _tail_index(self) -> float:
        return math.inf if self._support()[1] < math.inf else self.law._tail_index()

    def _mgf_limit(self) -> float:
        return math.inf if self._support()[1] < math.inf else self.law._mgf_limit()

    def _area(self, left: Array, right: Array) -> Array:
        """The area under the inner survival function between points; NaN where it cancels."""
        start = self._window()[0]
        left, right = left + start, right + start
        by_limit = np.asarray(self.law.limited_mean(right))
        by_tail = np.asarray(self.law.stop_loss(left))
        term = np.minimum(by_limit, by_tail)
        area = by_limit - self.law.limited_mean(left)
        if (by_tail < by_limit).any():
            area = np.where(by_tail < by_limit, by_tail - self.law.stop_loss(right), area)
        sound = (area * MOST_CANCELLATION > term) & ((right - left) * MOST_CANCELLATION > left)
        return np.where(sound & (area > 1e-290), area, np.nan)


def mend(values: Array, fallback: Callable[[Array], Array], x: Array) -> Array:
    return fill(values, np.isnan(values), fallback, x)
