"""What an inversion cannot see: the ripples that claims on or near a lattice put into ruin."""

import numpy as np

from risktheory.laws.arrays import Array
from risktheory.laws.base import Law

_SAMPLE = 256
_SIDE = 128
_HARMONICS = 32


class Ripples:
    """The frequencies at which the claims' characteristic function comes back towards 1."""

    def __init__(self, claims: Law, rate: float, premium: float) -> None:
        self.claims, self.premium = claims, premium
        positive = claims.sf(0)
        self.rate = rate * positive
        sample = claims.isf(positive * (np.arange(_SAMPLE) + 0.5) / _SAMPLE)
        self.typical = float(sample[_SAMPLE // 4])
        step = 2 * np.pi * _HARMONICS / self.typical / _SIDE**2
        turns = np.exp(1j * step * np.outer([1, _SIDE], sample))
        fine, coarse = np.cumprod(np.repeat(turns[:, None], _SIDE, axis=1), axis=1)
        heights = ((coarse / turns[1]) @ fine.T).real.ravel() / _SAMPLE
        before, here, after = heights[:-2], heights[1:-1], heights[2:]
        peaks = np.flatnonzero((here > before) & (here >= after) & (here > 0.4))
        # The top of the parabola through each peak.
        rise = (after - before)[peaks] ** 2 / (8 * (2 * here - before - after)[peaks])
        self.frequencies, self.heights = step * (peaks + 2.0), np.minimum(here[peaks] + rise, 1)
        if (lattice := claims._lattice()) is not None:
            self.frequencies = np.append(self.frequencies, 2 * np.pi / lattice[0])
            self.heights = np.append(self.heights, 1.0)

    def error(self, u: Array, t: Array, density: Array, resolved: float, tilt: float) -> Array:
        """The largest ripple above a frequency, given the density of the time of ruin.

        That density is a sawtooth in u + premium * t, which fades as claims blur the lattice.
        A single claim that ruins leaves a second sawtooth, in u alone.
        """
        unseen = self.frequencies > resolved
        if not unseen.any():
            return np.zeros_like(u)
        frequency, height = self.frequencies[unseen, None], self.heights[unseen, None]
        claims = self.rate * t
        left = np.exp(claims * (height - 1)) * -np.expm1(-claims * height)
        left /= -np.expm1(-claims)
        teeth = np.minimum(3 * max(1 / self.typical, tilt) / frequency, 2)
        in_time = density / (self.premium * frequency) * teeth * left
        wave = 2 * np.pi / frequency
        near = self.claims.sf(u - wave) - self.claims.sf(u + wave)
        in_surplus = self.rate * np.minimum(t, 0.5 / (self.premium * frequency)) * near * height
        return np.asarray((in_time + in_surplus * (u > 0)).max(axis=0))
