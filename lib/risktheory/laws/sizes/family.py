"""What the named families of claim sizes share."""

import dataclasses
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from risktheory.laws.arrays import Array
from risktheory.laws.base import Law
from risktheory.laws.errors import require_positive


@dataclass(frozen=True, kw_only=True)
class ClaimSize(Law):
    """A continuous family whose parameters are numbers, positive unless `_check` says otherwise."""

    def __post_init__(self) -> None:
        self._check()
        vars(self).update({name: float(value) for name, value in vars(self).items()})

    def _check(self) -> None:
        require_positive(**vars(self))

    def _scaled(self, c: float) -> Law:
        if "theta" in vars(self):  # the scale, or else the family overrides this method
            return type(self)(**{**self._parameters(), "theta": c * vars(self)["theta"]})
        return super()._scaled(c)

    def _parameters(self) -> dict[str, float]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}


class WithMeanExcess(Law):
    """A law with a formula for its mean excess, which gives the stop-loss transform."""

    @abstractmethod
    def _mean_excess(self, d: Array) -> Array: ...

    def _stop_loss(self, d: Array) -> Array:
        return np.exp(self._logsf(d) + np.log(self._mean_excess(d)))


class WithInverse(Law):
    """A law with a formula for the inverse of its log survival function."""

    @abstractmethod
    def _inverse_logsf(self, log_p: Array) -> Array: ...

    def _ppf(self, p: Array) -> Array:
        return self._inverse_logsf(np.log1p(-p))

    def _isf(self, p: Array) -> Array:
        return self._inverse_logsf(np.log(p))
