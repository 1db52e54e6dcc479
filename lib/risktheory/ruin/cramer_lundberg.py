"""The classical surplus process: a steady premium income, less a compound Poisson outgo."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from risktheory.aggregate.compound import Compound
from risktheory.laws.arrays import Values, as_floats, elementwise
from risktheory.laws.base import Law, as_law
from risktheory.laws.counts import Geometric
from risktheory.laws.errors import require_between, require_positive
from risktheory.laws.printing import describe
from risktheory.ruin.adjustment import adjustment_coefficient


@dataclass(frozen=True, init=False, repr=False)
class CramerLundberg:
    """The surplus u + premium * t - S(t), with claims arriving as a Poisson process.

    Give either the `premium` for a unit of time or the safety `loading`, for which
    premium = (1 + loading) * rate * claims.mean(). Ruin is a surplus below 0.

    >>> from risktheory import Exponential
    >>> model = CramerLundberg(claims=Exponential(theta=1), rate=1, loading=0.25)
    >>> round(model.ruin_probability(10), 6), round(model.adjustment_coefficient(), 9)
    (0.108268, 0.2)
    """

    claims: Law
    rate: float
    premium: float
    loading: float

    def __init__(
        self,
        *,
        claims: Law,
        rate: float,
        loading: float | None = None,
        premium: float | None = None,
    ) -> None:
        claims = as_law(claims, "claims")
        require_positive(rate=rate)
        outgo = rate * claims.mean()
        if outgo == 0:
            raise ValueError(f"claims must sometimes be positive, but {claims} is always 0.")
        if premium is not None and loading is None:
            require_between(0, math.inf, "[)", premium=premium)
            loading = premium / outgo - 1
            # A premium that equals the outgo but for rounding earns nothing.
            loading *= abs(loading) > 1e-15
        elif loading is not None and premium is None:
            require_between(-1, math.inf, "[)", loading=loading)
            if outgo == math.inf:
                raise ValueError(f"{claims} has an infinite mean, so no loading gives a premium.")
            premium = (1 + loading) * outgo
        else:
            raise ValueError("Give either loading or premium, and not both.")
        vars(self).update(
            claims=claims, rate=float(rate), premium=float(premium), loading=float(loading) + 0.0
        )

    def __repr__(self) -> str:
        return describe(self).rpartition(", loading=")[0] + ")"

    @cached_property
    def _deepest_fall(self) -> Compound:
        """The most by which claims ever exceed premiums: the Pollaczek–Khinchine formula."""
        return Compound(Geometric(beta=1 / self.loading), self.claims.equilibrium())

    def ruin_probability(self, u: ArrayLike) -> Values:
        """The probability that a surplus starting at u ever falls below 0, to a relative 1e-5."""
        if self.loading <= 0:
            return elementwise(np.ones_like, u, "u")
        return self._deepest_fall.sf(as_floats(u, "u"))

    def ruin_bounds(self, u: ArrayLike) -> tuple[Values, Values]:
        """(lower, upper), which hold the probability of ruin."""
        if self.loading <= 0:
            return self.ruin_probability(u), self.ruin_probability(u)
        return self._deepest_fall.sf_bounds(as_floats(u, "u"))

    def capital(self, probability: ArrayLike) -> Values:
        """The least initial surplus for which ruin has at most this probability."""
        levels = as_floats(probability, "probability")
        if (wrong := (levels <= 0) | (levels >= 1)).any():
            raise ValueError(f"probability must be in (0, 1), not {levels[wrong].flat[0]}.")
        self._require_profit("No capital is enough")
        return self._deepest_fall.isf(levels)

    def adjustment_coefficient(self) -> float:
        """The R > 0 with rate * (mgf(R) - 1) = premium * R; ruin is at most exp(-R u)."""
        self._require_profit("There is no adjustment coefficient")
        return adjustment_coefficient(self.claims, self.loading)

    def _require_profit(self, consequence: str) -> None:
        if self.loading <= 0:
            raise ValueError(
                f"{consequence}: the premium, {self.premium:g}, does not exceed the expected "
                f"claims, {self.rate * self.claims.mean():g}, so ruin is certain."
            )
