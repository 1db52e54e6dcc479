"""Frozen discrete scipy.stats laws as counts."""

from collections.abc import Callable
from typing import Any

import numpy as np

from risktheory.laws import counts
from risktheory.laws.arrays import Array, either
from risktheory.laws.base import Law
from risktheory.laws.counts.count import Count
from risktheory.laws.discrete import Discrete
from risktheory.laws.frozen import Frozen, shifted

LONGEST_TABLE = 10**5
STENCIL = np.arange(-3.0, 5.0)

EQUIVALENTS: dict[str, Callable[..., Law]] = {
    "binom": lambda n, p: counts.Binomial(m=n, q=p),
    "geom": lambda p: shifted(counts.Geometric(beta=(1 - p) / p), 1),
    "logser": lambda p: counts.Logarithmic(beta=p / (1 - p)),
    "nbinom": lambda n, p: counts.NegativeBinomial(r=n, beta=(1 - p) / p),
    "poisson": lambda mu: counts.Poisson(lam=mu),
}


def wrap_count(frozen: Any, name: str, shapes: dict[str, float], shift: float, stock: bool) -> Law:
    low, high = frozen.support()
    if frozen.pmf(low) == 1 and frozen.pmf(low + 1) == 0:
        return Discrete([low], [1])
    if stock and frozen.dist.name in EQUIVALENTS and shift >= 0 and shapes.get("p") != 1:
        return shifted(EQUIVALENTS[frozen.dist.name](**shapes), shift)
    if high - low < LONGEST_TABLE:
        values = low + np.arange(high - low + 1)
        return Discrete(values, frozen.pmf(values))
    if shift % 1:
        return shifted(FrozenCount(frozen.dist(**shapes, loc=shift // 1), name), shift % 1)
    return FrozenCount(frozen, name)


class FrozenCount(Frozen, Count):
    """A count known by SciPy's masses alone, since its tails are often 1 - cdf."""

    def _centres(self) -> list[float]:
        return [float(self.frozen.median())]

    def _logpmf(self, x: Array) -> Array:
        return either(x == np.floor(x), self._log_weight, self._between, x)

    def _between(self, x: Array) -> Array:
        """Long sums are integrated, so the log masses are interpolated to real arguments."""
        logs = self._log_weight(np.floor(x)[:, None] + STENCIL)
        weights = np.vander(x % 1, STENCIL.size) @ np.linalg.inv(np.vander(STENCIL))
        finite = np.isfinite(logs).all(axis=1)
        logs[~finite] = 0
        centre = logs[:, STENCIL == 0]
        return np.where(finite, centre[:, 0] + (weights * (logs - centre)).sum(axis=1), -np.inf)
