"""Probability generating functions at complex points, as logs."""

import math
import warnings
from collections.abc import Callable

import numpy as np
from scipy import special

from risktheory.laws.arrays import Array, Complex
from risktheory.laws.base import Law
from risktheory.laws.counts.summation import NEGLIGIBLE
from risktheory.laws.errors import AccuracyWarning

_MOST_TERMS = 2**16


def log1p(z: Complex) -> Complex:
    """log(1 + z). NumPy's loses digits on complex numbers."""
    result: Complex = special.log1p(z)
    return result


def log(z: Complex) -> Complex:
    with np.errstate(divide="ignore"):
        return np.log(z)


def times(factor: float, logs: Complex) -> Complex:
    """A multiple of logs. A complex product would turn the log of zero into NaN."""
    return (factor * np.ascontiguousarray(logs).view(np.float64)).view(np.complex128)


def log_exprel(x: Complex) -> Complex:
    """log((e^x - 1) / x), without overflow."""
    right = x.real > 0
    left = np.where(right, -x, x)
    with np.errstate(invalid="ignore", divide="ignore"):
        ratio = np.where(np.abs(x) < 1e-20, 1, special.expm1(left) / left)
    return log(ratio) + np.where(right, x, 0)


def log_add(a: Complex | float, b: Complex) -> Complex:
    """log(e^a + e^b)."""
    top = np.maximum(np.maximum(np.real(a), b.real), -1e300)
    result: Complex = log(np.exp(a - top) + np.exp(b - top)) + top
    return result


def from_rise(law: Law, w: Complex, rise: Callable[[Complex], Complex]) -> Complex:
    """log P(1 + w), from `rise(w)` = P(1 + w) - 1 where that is small."""
    with np.errstate(over="ignore", invalid="ignore"):
        change = rise(w)
        near = np.abs(change) < 0.5
    result = log1p(np.where(near, change, 0))
    if not near.all():
        result[~near] = law._log_pgf(1 + w[~near])
    return result


def near_or_far(law: Law, z: Complex, w: Complex) -> Complex:
    """log P(z), given both z and w = z - 1, from whichever holds more of the digits."""
    result, near = np.empty_like(z), np.abs(w) < 0.5
    if near.any():
        result[near] = law._log_pgf1p(w[near])
    if not near.all():
        result[~near] = law._log_pgf(z[~near])
    return result


def at_exp(law: Law, log_z: Complex) -> Complex:
    """log P(z) from log z."""
    finite = np.maximum(log_z.real, -1e300) + 1j * log_z.imag
    return near_or_far(law, np.exp(finite), special.expm1(finite))


def log_power_series(log_c: Array, z: Complex) -> Complex:
    """log of the sum of c[k] z^k, using at each z only the terms that count there."""
    result = np.full(z.size, log_c[0], dtype=np.complex128)
    order = np.flatnonzero(z != 0)
    if not order.size or log_c.max() == -np.inf:
        return result
    log_radius = np.log(np.abs(z[order]))
    rank = np.argsort(log_radius)
    k = np.arange(log_c.size)
    pending = [(order[rank], log_radius[rank])]
    while pending:
        points, radii = pending.pop()
        inner, outer = log_c + k * radii[0], log_c + k * radii[-1]
        top = outer.max()
        counts = (inner >= inner.max() - NEGLIGIBLE) | (outer >= top - NEGLIGIBLE)
        first, last = np.flatnonzero(counts)[[0, -1]]
        work = points.size * (last - first)
        if points.size > 1 and (top - inner.max() > 300 or (work > 2**20 and points.size > 4096)):
            half = points.size // 2
            pending += [(points[:half], radii[:half]), (points[half:], radii[half:])]
            continue
        u = (z[points].view(np.float64) / np.abs(z[points[-1]])).view(np.complex128)
        total = _polynomial(np.exp(outer[first : last + 1] - top), u)
        result[points] = log(total) + top + first * np.log(u)
    return result


def _polynomial(c: Array, u: Complex) -> Complex:
    if u.size < 64:
        powers = np.vander(u, c.size, increasing=True)
        return np.asarray((powers * c).sum(axis=1))
    total = np.full(u.size, c[-1], dtype=np.complex128)
    for coefficient in c[-2::-1]:
        total *= u
        total += coefficient
    return total


def terms_needed(law: Law, radius: float, most: int = _MOST_TERMS) -> int | None:
    """How many terms of the generating function count at this radius; None if over `most`."""
    low, high = law._support()
    if high < most:
        return int(high) + 1
    log_radius = math.log(max(radius, 1e-300))
    size = 32
    while size <= most:
        k = np.linspace(0, size, 9)
        with np.errstate(under="ignore"):
            logs = law.logsf(k) + k * log_radius
        if size > low and logs[-1] + math.log(size) < logs.max() - NEGLIGIBLE:
            return size + 1
        size *= 2
    return None


def _terms(law: Law, z: Complex) -> Array:
    size = terms_needed(law, float(np.abs(z).max(initial=0)))
    if size is None and (high := law._support()[1]) < 64 * _MOST_TERMS:
        size = int(high) + 1
    if size is None:
        size = _MOST_TERMS
        warnings.warn(
            f"The generating function of {law} was cut after {size} terms, which leaves out a "
            f"probability of {law.sf(size - 1):.1e}.",
            AccuracyWarning,
            stacklevel=2,
        )
    return np.arange(float(size))


def series_log_pgf(law: Law, z: Complex) -> Complex:
    """log P(z) from the masses."""
    return log_power_series(law.logpmf(_terms(law, z)), z)


def series_rise(law: Law, w: Complex) -> Complex:
    """P(1 + w) - 1, which is w times the generating function of the tail."""
    return w * np.exp(log_power_series(law.logsf(_terms(law, 1 + w)), 1 + w))


def _rim(law: Law, z: Complex) -> np.typing.NDArray[np.bool_]:
    """The points at which the series is too long, for a law that has another route there."""
    if terms_needed(law, float(np.abs(z).max(initial=0)), 1024) is not None:
        return np.full(z.size, False)
    return np.abs(z) > (0.9 if terms_needed(law, 0.9, 4096) is not None else 0)


def rise_with_rim(law: Law, w: Complex, near_rim: Callable[[Complex], Complex]) -> Complex:
    """P(1 + w) - 1 by its series where that is short, and by `near_rim` elsewhere."""
    result, rim = np.empty_like(w), _rim(law, 1 + w)
    if not rim.all():
        result[~rim] = series_rise(law, w[~rim])
    places = np.flatnonzero(rim)
    for first in range(0, places.size, 2048):
        rows = places[first : first + 2048]
        result[rows] = near_rim(w[rows])
    return result


def series_or_rise(law: Law, z: Complex, rise: Callable[[Complex], Complex]) -> Complex:
    """log P(z) by its series where that is short, and from P(z) - 1 elsewhere."""
    result, rim = np.empty_like(z), _rim(law, z)
    if not rim.all():
        result[~rim] = series_log_pgf(law, z[~rim])
    if rim.any():
        result[rim] = log1p(rise(z[rim] - 1))
    return result
