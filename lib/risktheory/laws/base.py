"""The methods of every law.

The public methods own array handling, the support and argument checks. A law states its
mathematics in the underscored hooks, which take flat arrays of points inside its support.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from risktheory.laws.arrays import Array, Complex, Values, elementwise, fill, log1mexp


class Law(ABC):
    """The law of a non-negative random variable X: a claim count, a claim size or a total."""

    # What kind of law it is.

    def _support(self) -> tuple[float, float]:
        """The infimum and supremum of the values taken."""
        return 0.0, math.inf

    def _is_count(self) -> bool:
        """Whether every value is a whole number."""
        return False

    def _lattice(self) -> tuple[float, Law] | None:
        """(step, count) such that X = step * count, if there is such a pair."""
        return (1.0, self) if self._is_count() else None

    def _has_density(self) -> bool:
        """Whether any of the mass is spread continuously."""
        return not self._is_count()

    def _atoms(self, upto: float) -> Array:
        """The points of [0, upto] that carry mass, in increasing order."""
        return np.empty(0)

    def _kinks(self) -> tuple[float, ...]:
        """The points inside the support where the density is not smooth."""
        return ()

    def _tail_index(self) -> float:
        """The supremum of the orders at which moments are finite."""
        return math.inf

    @abstractmethod
    def _mgf_limit(self) -> float:
        """The supremum of the t with a finite moment generating function; 0 for a heavy tail."""

    # The mathematics. Distribution functions are asked for low <= x < high only.

    @abstractmethod
    def _logsf(self, x: Array) -> Array: ...

    def _logcdf(self, x: Array) -> Array:
        return log1mexp(self._logsf(x))

    def _logpdf(self, x: Array) -> Array:
        raise ValueError(f"{self} has no density: use pmf.")

    def _logpmf(self, x: Array) -> Array:
        return np.full_like(x, -np.inf)

    def _log_pgf(self, z: Complex) -> Complex:
        """log E[z^X] of a count, on any branch; accurate near z = 0."""
        raise ValueError(f"{self} is not a count, so it has no probability generating function.")

    def _log_pgf1p(self, w: Complex) -> Complex:
        """log E[(1 + w)^X] of a count; accurate relative to w near w = 0."""
        return self._log_pgf(1 + w)

    def logsf(self, x: ArrayLike) -> Values:
        """log P(X > x)."""
        low, high = self._support()
        return elementwise(
            lambda x: fill(
                np.where(x < low, 0.0, -np.inf), (x >= low) & (x < high), self._logsf, x
            ),
            x,
            "x",
        )

    def sf(self, x: ArrayLike) -> Values:
        """P(X > x)."""
        return np.exp(self.logsf(x))
