"""The total of a random or fixed number of claims."""

from risktheory.aggregate.approximations import Approximation, approximate
from risktheory.aggregate.compound import Compound, Sum
from risktheory.aggregate.discretisation import discretise
from risktheory.aggregate.individual import individual_model
from risktheory.aggregate.moments import Moments
from risktheory.aggregate.ordered_treaties import Ecomor, LargestClaims
from risktheory.aggregate.premiums import premium
from risktheory.aggregate.textbook import convolution, fft_compound, panjer
from risktheory.aggregate.treaties import ExcessOfLoss, QuotaShare, Split, StopLoss

__all__ = [
    "Approximation",
    "Compound",
    "Ecomor",
    "ExcessOfLoss",
    "LargestClaims",
    "Moments",
    "QuotaShare",
    "Split",
    "StopLoss",
    "Sum",
    "approximate",
    "convolution",
    "discretise",
    "fft_compound",
    "individual_model",
    "panjer",
    "premium",
]
