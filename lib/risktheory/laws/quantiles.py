"""Quantiles by search, for a law with no formula for them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from risktheory.laws.arrays import Array, fill

if TYPE_CHECKING:
    from risktheory.laws.base import Law

# A level within rounding of a step of the cdf counts as that step: 0.7 + 0.1 reaches 0.8.
ROUNDING = 4e-15
HALF_ULP_BELOW_ONE = 2.0**-54
LARGEST = float(np.finfo(float).max)
PROBES = 32  # points tried in one call of the law, when there are few levels


def ppf(law: Law, p: Array) -> Array:
    slack = 0.0 if law._has_density() else HALF_ULP_BELOW_ONE
    x = fill(np.empty_like(p), p <= 0.5, lambda p: search_cdf(law, np.log(p)), p)
    x = fill(x, p > 0.5, lambda p: search_sf(law, np.log(1 - p + slack)), p)
    # The cdf, once rounded, may have reached the level at the atom before.
    if law._is_count():
        before = np.where(x < np.inf, x - 1, 0)
    else:
        atoms = np.append(-1.0, law._atoms(float(x[x < np.inf].max(initial=0))))
        before = atoms[np.searchsorted(atoms, x) - 1]
    if (before < 0).all():
        return x
    reached = (law.cdf(before) >= p) | (
        (p > 0.5) & (law.sf(before) <= (1 - p) * (1 + ROUNDING) + HALF_ULP_BELOW_ONE)
    )
    return np.where(reached & (before >= law.support()[0]), before, x)


def isf(law: Law, p: Array) -> Array:
    x = fill(np.empty_like(p), p <= 0.5, lambda p: search_sf(law, np.log(p)), p)
    return fill(x, p > 0.5, lambda p: ppf(law, 1 - p), p)


def inverse_logsf(law: Law, log_p: Array) -> Array:
    """Through the law's own quantiles, as far as a float can hold the level."""
    near, far = log_p > -np.log(2), log_p < -650
    x = fill(np.empty_like(log_p), near, lambda level: law.ppf(-np.expm1(level)), log_p)
    x = fill(x, ~near & ~far, lambda level: law.isf(np.exp(level)), log_p)
    return fill(x, far, lambda level: search_sf(law, level), log_p)


def inverse_logcdf(law: Law, log_p: Array) -> Array:
    far = log_p < -650
    x = fill(np.empty_like(log_p), ~far, lambda level: law.ppf(np.exp(level)), log_p)
    return fill(x, far, lambda level: search_cdf(law, level), log_p)


def search_cdf(law: Law, log_p: Array) -> Array:
    return least_reaching(law, law.logcdf, log_p - ROUNDING)


def search_sf(law: Law, log_p: Array) -> Array:
    return least_reaching(law, lambda x: -law.logsf(x), -log_p - ROUNDING)


def least_reaching(law: Law, rising: Callable[[Array], Array], levels: Array) -> Array:
    """The least x in the support with rising(x) >= level, to the last bit."""
    # Positive floats are ordered as their bit patterns are, so one search serves floats and counts.
    low, high = law.support()
    whole = law._is_count() and high > low
    below, above = bracket(rising, levels, low, min(high, LARGEST))

    def to_floats(bits: NDArray[np.int64]) -> Array:
        return np.floor(bits.view(np.float64)) if whole else bits.view(np.float64)

    left, right = (below + 0.0).view(np.int64), (above + 0.0).view(np.int64)
    while True:
        unsettled = (right - left > 1) & (above < np.inf)
        if whole:
            unsettled &= to_floats(right) - to_floats(left) > 1
        rows = np.flatnonzero(unsettled)
        if not rows.size:
            return to_floats(right)
        parts = max(2, PROBES // rows.size)
        start, end = left[rows, None], right[rows, None]
        probes = np.minimum(
            start + np.maximum((end - start) // parts, 1) * np.arange(1, parts), end
        )
        failed = np.cumprod(rising(to_floats(probes)) < levels[rows, None], axis=1).sum(axis=1)
        edges, index = np.hstack([start, probes, end]), np.arange(rows.size)
        left[rows], right[rows] = edges[index, failed], edges[index, failed + 1]


def bracket(
    rising: Callable[[Array], Array], levels: Array, low: float, high: float
) -> tuple[Array, Array]:
    """Points either side of each level, without straying far beyond the highest."""
    points, factor = [low], 2.0
    values = [float(rising(np.array([low]))[0])]
    while values[-1] < levels.max() and points[-1] < high:
        points.append(min(max(points[-1] * factor, 1.0), high))
        values.append(float(rising(np.array(points[-1:]))[0]))
        factor = 2.0 if points[-1] < 1e9 else factor * 2
    index = np.searchsorted(np.maximum.accumulate(values), levels)
    edges = np.array([low, *points, np.inf])
    return edges[index], edges[index + 1]
