"""What scaled, shifted and windowed laws share: their points are images of another law's."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from risktheory.laws.arrays import Array
from risktheory.laws.base import Law


class Image(Law):
    law: Law

    @abstractmethod
    def _outer(self, x: Array) -> Array:
        """Where each point of the inner law lands. It never decreases."""

    @cached_property
    def _ends(self) -> tuple[float, float]:
        low, high = self._outer(np.array(self.law.support()))
        return float(low), float(high)

    def _support(self) -> tuple[float, float]:
        return self._ends

    def _has_density(self) -> bool:
        return self.law._has_density()
