"""Ruin within a horizon: the choice of method, and its refinement."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from risktheory.aggregate.compound import Compound
from risktheory.laws.arrays import Array
from risktheory.laws.base import Law
from risktheory.laws.counts import Poisson
from risktheory.ruin.capital import least_surplus
from risktheory.ruin.exponent import Exponent, tail_panels
from risktheory.ruin.inversion import RESOLVED, Contours
from risktheory.ruin.ripples import Ripples
from risktheory.ruin.seal import lattice_ruin

TOLERANCE = 1e-4
UNDERFLOW = 1e-300
_AIM = TOLERANCE / 2
_GROUP_RATIO = 4.0
_MOST_POINTS = 256
# Budgets: terms of a double inversion, and cells of Seal's sums.
_QUICK_TERMS, _MOST_TERMS = 1 << 21, 1 << 25
_QUICK_CELLS, _MOST_CELLS = 2e6, 1e9
_MOST_STEPS = 1 << 18


class FiniteHorizon:
    """Gives probabilities of ruin with their relative errors, for finite u >= 0 and t > 0."""

    def __init__(self, claims: Law, rate: float, premium: float) -> None:
        self.claims, self.rate, self.premium = claims, rate, premium
        self._lattice = claims._lattice()

    @cached_property
    def _ripples(self) -> Ripples:
        return Ripples(self.claims, self.rate, self.premium)

    def ruin(self, u: Array, t: Array) -> tuple[Array, Array]:
        value, error = np.zeros(u.size), np.full(u.size, np.inf)
        if self.premium == 0:
            for time in np.unique(t):
                total = Compound(Poisson(lam=self.rate * time), self.claims)
                value[t == time] = total.sf(u[t == time])
            return value, np.zeros(u.size)

        def improve(at: Array, found: tuple[Array, Array]) -> None:
            better = found[1] < error[at]
            value[at[better]], error[at[better]] = found[0][better], found[1][better]

        with np.errstate(all="ignore"):
            if self._lattice and self._cells(self._lattice[0], u, t) * u.size <= _QUICK_CELLS:
                improve(np.arange(u.size), self._by_seal(u, t))
            for method, aim in (
                (lambda u, t: self._by_inversion(u, t, _QUICK_TERMS), _AIM),
                (self._by_seal, TOLERANCE),
                (lambda u, t: self._by_inversion(u, t, _MOST_TERMS), TOLERANCE),
            ):
                if (missed := np.flatnonzero(error > aim * value + UNDERFLOW)).size:
                    improve(missed, method(u[missed], t[missed]))
            errors = np.where(error <= UNDERFLOW, 0, error / value)
        return np.minimum(value, 1), errors

    def capital(self, probabilities: Array, t: float) -> tuple[Array, Array]:
        """The capitals, and the relative errors of the probabilities of ruin there."""
        expected = self.rate * t
        # The largest claim, the spread of the others, and any expected loss.
        largest = self.claims.isf(min(probabilities.max() / expected, self.claims.sf(0) / 2))
        mean = self.claims.limited_mean(largest)
        loss = max(expected * mean - self.premium * t, 0)
        guess = 2 * (largest + mean * math.sqrt(expected) + loss)
        return least_surplus(lambda u: self.ruin(u, np.full(u.size, t)), probabilities, guess)

    # Inversion.

    def _by_inversion(self, u: Array, t: Array, budget: int) -> tuple[Array, Array]:
        """The point with the largest u and t leads a group. The others lead later if they must."""
        value, error = np.zeros(u.size), np.full(u.size, np.inf)
        income = self.premium * t
        finest = min(income.min(), u[u > 0].min(initial=np.inf), self.premium / self.rate)
        panels = tail_panels(self.claims, finest, 1.25 * float((u + income).max()))
        waiting = np.lexsort((-t, -u))
        while waiting.size:
            lead = waiting[0]
            near = (u[waiting] * _GROUP_RATIO >= u[lead]) & (t[waiting] * _GROUP_RATIO >= t[lead])
            group = waiting[near & (t[waiting] <= t[lead])][:_MOST_POINTS]
            kappa = self._exponent(panels, u[lead], t[lead])
            value[group], error[group], final = self._refined(kappa, u[group], t[group], budget)
            waiting = waiting[~np.isin(waiting, group[final])]
        return value, error

    def _exponent(self, panels: Array, u: float, t: float) -> Exponent:
        """A claim above the highest surplus ruins whatever its size, so it may be capped there."""
        model, rise = (self.claims, self.rate, self.premium, panels), self.premium * t
        kappa = Exponent(*model, cap=1.25 * (u + rise))
        # By Chernoff's bound, the surplus gains more than this with a probability of exp(-21).
        likely = 51 / kappa.inverse(30 / t)
        return Exponent(*model, cap=1.25 * (u + likely)) if likely < rise else kappa

    def _refined(
        self, kappa: Exponent, u: Array, t: Array, budget: int
    ) -> tuple[Array, Array, Array]:
        """Values, errors, and whether each point has had all that this budget can give it."""
        care, lines = 0, Contours(kappa, u, t, 0)
        if (nothing := lines.log_bound(u, t) < math.log(UNDERFLOW) - 20)[0]:
            return np.zeros(u.size), np.zeros(u.size), nothing
        while True:
            found = lines.invert(u, t)
            time, surplus = lines.time, lines.surplus
            slowest = min(time.frequency, surplus.frequency if surplus else math.inf)
            tilt = max(lines.decay, time.real)
            ripple = self._ripples.error(u, t, found.density, RESOLVED * slowest, tilt)
            error = found.surplus_error + found.time_error + found.floor + ripple
            error = np.where(np.isfinite(error + found.value), error, np.inf)
            allowed = _AIM * found.value + UNDERFLOW
            final = error <= allowed
            # Finer lines are no help to a follower that lies too far from the saddlepoint.
            helped = ~final & (found.floor < allowed / 4)
            helped[0] = not final[0]
            if not helped.any():
                return found.value, error, final

            if helped[0] and found.floor[0] > max(allowed[0], error[0]) / 4:
                if care == 2:
                    final[0] = True
                    return found.value, error, final
                care += 1
                lines = Contours(kappa, u, t, care)
                continue
            rough_time, rough_surplus, rippled = (
                (part > np.maximum(allowed, error) / 4)[helped].any()
                for part in (found.time_error, found.surplus_error, ripple)
            )
            if rough_time or (rippled and time.frequency == slowest):
                lines.time = replace(time, frequency=2 * time.frequency)
            if surplus and (rough_surplus or (rippled and surplus.frequency == slowest)):
                lines.surplus = replace(surplus, frequency=2 * surplus.frequency)
            counts = lines.time.count, lines.surplus.count if lines.surplus else 1
            stuck = (lines.time, lines.surplus) == (time, surplus)
            if stuck or math.prod(counts) > budget or max(counts) * u.size > budget // 2:
                return found.value, error, final | helped
            if max(counts) > budget >> 7:
                return found.value, error, final | helped

    # Seal's formulas.

    def _cells(self, step: float, u: Array, t: Array) -> float:
        """About the work for one point."""
        steps = float((u + self.premium * t).max()) / step + 1
        return steps * (self.rate * float(t.max()) + 30) if steps <= _MOST_STEPS else math.inf

    def _by_seal(self, u: Array, t: Array) -> tuple[Array, Array]:
        """Points of a like reach share a grid."""
        value, error = np.zeros(u.size), np.full(u.size, np.inf)
        reach = u + self.premium * t
        octaves = (
            np.zeros(u.size) if self._lattice else np.floor(np.log2(reach / reach.max() / 2) / 2)
        )
        for octave in np.unique(octaves):
            members = np.flatnonzero(octaves == octave)
            for at in np.array_split(members, math.ceil(members.size / 128)):
                if self._lattice and self._cells(self._lattice[0], u[at], t[at]) <= _MOST_CELLS:
                    value[at], error[at] = self._on_grid(self._lattice[0], u[at], t[at])
                else:
                    value[at], error[at] = self._on_finer_grids(u[at], t[at])
        return value, error

    def _on_finer_grids(self, u: Array, t: Array) -> tuple[Array, Array]:
        reach = float((u + self.premium * t).max())
        step = min(reach / 512, self._ripples.typical / 8)
        if (atoms := self.claims._atoms(reach)).any():
            # The corners of the heaviest atom stay sharp if it lies on the grid.
            atoms = atoms[atoms > 0]
            heaviest = float(atoms[np.argmax(self.claims.pmf(atoms))])
            step = heaviest / math.ceil(heaviest / step) if heaviest > step / 8 else step
        value, change = np.full(u.size, np.nan), np.full(u.size, np.nan)
        error, at = np.full(u.size, np.inf), np.arange(u.size)
        if self._cells(step / 4, u, t) > _MOST_CELLS / 30:
            return np.zeros(u.size), error
        while at.size and self._cells(step, u[at], t[at]) <= _MOST_CELLS / 30:
            finer, noise = self._on_grid(step, u[at], t[at])
            # Two changes, since one may be small by chance.
            latest = np.abs(finer - value[at])
            error[at] = np.nan_to_num(np.maximum(latest, change[at] / 2) + noise, nan=np.inf)
            value[at], change[at] = finer, latest
            at, step = at[error[at] > _AIM * finer + UNDERFLOW], step / 2
        return value, error

    def _on_grid(self, step: float, u: Array, t: Array) -> tuple[Array, Array]:
        """Claims move to the grid at random, so as to keep their mean."""
        levels = np.arange(int((u + self.premium * t).max() / step) + 3.0)
        if self._lattice and step == self._lattice[0]:
            tail = self._lattice[1].sf(levels[:-1])
        else:
            tail = np.exp(self.claims._log_areas(step * levels)) / step
        return lattice_ruin(
            tail, self.rate * step / self.premium, u / step, self.premium * t / step
        )
