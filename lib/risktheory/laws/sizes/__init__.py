"""Laws of the size of a claim."""

from risktheory.laws.sizes.exponential import Exponential
from risktheory.laws.sizes.gamma import Gamma
from risktheory.laws.sizes.lognormal import Lognormal
from risktheory.laws.sizes.lomax import Lomax

__all__ = ["Exponential", "Gamma", "Lognormal", "Lomax"]
