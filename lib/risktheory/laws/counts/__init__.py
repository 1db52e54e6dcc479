"""Laws of the number of claims."""

from risktheory.laws.counts.beta_mixed import BetaBinomial, GeneralisedWaring
from risktheory.laws.counts.binomial import Binomial
from risktheory.laws.counts.etnb import ETNB, Logarithmic
from risktheory.laws.counts.mixed_poisson import MixedPoisson
from risktheory.laws.counts.negative_binomial import Geometric, NegativeBinomial
from risktheory.laws.counts.poisson import Poisson

__all__ = [
    "ETNB",
    "BetaBinomial",
    "Binomial",
    "GeneralisedWaring",
    "Geometric",
    "Logarithmic",
    "MixedPoisson",
    "NegativeBinomial",
    "Poisson",
]
