"""The terms of a total that are too sharp for a Fourier series, summed directly.

Write a claim's transform as a + r, its atoms and the rest. With k claims, a^k makes the jumps of
the distribution function and k a^(k-1) r those of the density. Both are taken out of the transform
for as many k as can be listed, and added back exactly.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from risktheory.aggregate.capped import Transform
from risktheory.aggregate.fourier import NodeGrid, run_starts
from risktheory.laws.arrays import Array, Complex
from risktheory.laws.base import Law

# Sums this close are the same sum, added in another order.
SAME = 1e-12
_NEGLIGIBLE = -38.0
_MOST_SHIFTS = 2048


class Atoms(NamedTuple):
    """Masses at increasing points."""

    points: Array
    masses: Array

    def tail(self, x: Array, upper: bool) -> Array:
        """The mass above x, or that at and below it."""
        place = np.searchsorted(self.points, x * (1 + SAME), side="right")
        if upper:
            return np.append(np.cumsum(self.masses[::-1])[::-1], 0)[place]
        return np.append(0, np.cumsum(self.masses))[place]

    def at(self, x: Array) -> Array:
        """The mass at x."""
        place = np.searchsorted(self.points, x * (1 - SAME))
        hit = np.append(self.points, np.inf)[place] <= x * (1 + SAME)
        return np.where(hit, np.append(self.masses, 0)[place], 0)

    def stop_loss(self, x: Array) -> Array:
        moments = Atoms(self.points, self.points * self.masses)
        return moments.tail(x, upper=True) - x * self.tail(x, upper=True)


NO_ATOMS = Atoms(np.empty(0), np.empty(0))


def merged(points: Array, masses: Array) -> Atoms:
    """Sort, and pool the masses at the same point."""
    if points.size <= 1:
        return Atoms(points, masses)
    order = np.argsort(points, kind="stable")
    points = points[order]
    firsts = run_starts(np.cumsum(np.diff(points, prepend=0) > SAME * points))
    return Atoms(points[firsts], np.add.reduceat(masses[order], firsts))


def mixed(parts: list[Atoms], weights: Array) -> Atoms:
    masses = [part.masses * weight for part, weight in zip(parts, weights, strict=True)]
    points = [part.points for part in parts]
    return merged(np.concatenate(points), np.concatenate(masses)) if parts else NO_ATOMS


def powers(atoms: Atoms, most_pairs: int, upto: float = math.inf) -> Iterator[Atoms]:
    """The sums of 0, 1, 2... atoms, until `most_pairs` additions have been made."""
    power = Atoms(np.zeros(1), np.ones(1))
    while True:
        yield power
        most_pairs -= power.points.size * atoms.points.size
        if most_pairs < 0 or not power.points.size:
            return
        points = np.add.outer(atoms.points, power.points).ravel()
        masses = np.multiply.outer(atoms.masses, power.masses).ravel()
        inside = points <= upto * (1 + SAME)
        power = merged(points[inside], masses[inside])


class SharpTerms:
    """The terms listed for one window. The finer the window, the more of them it can afford."""

    def __init__(
        self, count: Law, claims: Law, atoms: Atoms, transform: Transform, cap: float, size: int
    ) -> None:
        self._claims, self._atoms, self._transform, self._size = claims, atoms, transform, size
        self._tilted = np.exp(
            np.log(atoms.masses) + transform.tilt * atoms.points - transform.log_mgf
        )
        self._share = min(float(self._tilted.sum()), 1.0)
        most = cap / atoms.points[0] + 1 if atoms.points.size else 1
        k = np.arange(1, min(most, count._support()[1], size // 32, 2**29 // size) + 1)
        log_p: Array = count.logpmf(k)
        log_tilted = log_p + k * transform.log_mgf - transform.log_total[0].real
        matters = log_tilted + (k - 1) * math.log(max(self._share, 1e-300)) > _NEGLIGIBLE
        last = int(k[matters].max(initial=0))
        sums = [power for _, power in zip(range(last + 1), powers(atoms, size), strict=False)]

        pure = matters & (k < len(sums)) & (atoms.points.size > 0)
        self.jumps = mixed([sums[int(i)] for i in k[pure]], np.exp(log_p[pure]))
        sizes = np.array([power.points.size for power in sums] + [size] * k.size)[: k.size]
        affordable = np.cumsum(sizes * matters) <= min(size // 16, _MOST_SHIFTS)
        single = matters & affordable & claims._has_density()
        self.shifts = mixed([sums[int(i) - 1] for i in k[single]], (k * np.exp(log_p))[single])
        self._jump_series = np.append(0, np.where(pure, np.exp(log_tilted), 0))
        self._shift_series = np.where(single, k * np.exp(log_tilted), 0)
        self.shifted_mass = float(self.shifts.masses.sum()) * (1 - float(atoms.masses.sum()))

    def transforms(self, period: float) -> tuple[Complex, Complex]:
        """Those of the jumps and of the shifted rests, as shares of the tilted total."""
        a = np.zeros_like(self._transform.claim)
        if self._atoms.points.size and (self.jumps.points.size or self.shifts.points.size):
            cells = self._atoms.points * (self._size / period)
            grid = NodeGrid(int(cells[-1]) + 1)
            grid.add(cells, self._tilted)
            a = grid.transform(self._size)
        return self._shares(a, self._transform.claim)

    def share_at(self, modulus: Array) -> Array:
        """Their share of the tilted total where a claim's transform is real, and this large."""
        jumps, shifted = self._shares(np.minimum(modulus, self._share) + 0j, modulus + 0j)
        return (jumps + shifted).real

    def _shares(self, a: Complex, claim: Complex) -> tuple[Complex, Complex]:
        return _polynomial(self._jump_series, a), _polynomial(self._shift_series, a) * (claim - a)

    def shifted_tail(self, x: Array, upper: bool) -> Array:
        def rest(y: Array) -> Array:
            y = self._past_atoms(np.maximum(y, 0))
            whole = self._claims.sf(y) if upper else self._claims.cdf(y)
            return np.maximum(whole - self._atoms.tail(y, upper), 0)

        return self._shifted(rest, x)

    def shifted_density(self, x: Array) -> Array:
        return self._shifted(self._claims.pdf, x)

    def _shifted(self, rest: Callable[[Array], Array], x: Array) -> Array:
        total = np.zeros(x.size)
        if self.shifts.points.size:
            rows = (1 << 18) // self.shifts.points.size
            for i in range(0, x.size, rows):
                total[i : i + rows] = (
                    rest(x[i : i + rows, None] - self.shifts.points) @ self.shifts.masses
                )
        return total

    def _past_atoms(self, y: Array) -> Array:
        """Step off any atom, so that the claim law and the list agree on which side of it y is."""
        points = np.append(self._atoms.points, np.inf)
        near = points[np.searchsorted(points, y * (1 - 4 * SAME))]
        return np.where(near <= y * (1 + 4 * SAME), near * (1 + 4 * SAME), y)


def _polynomial(coefficients: Array, z: Complex) -> Complex:
    used = np.flatnonzero(coefficients)
    total = np.zeros_like(z)
    if not used.size:
        return total
    for coefficient in coefficients[used[0] : used[-1] + 1][::-1]:
        total *= z
        total += coefficient
    result: Complex = total * z ** int(used[0])
    return result
