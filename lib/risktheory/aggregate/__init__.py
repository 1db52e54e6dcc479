"""The total of a random or fixed number of claims."""

from risktheory.aggregate.compound import Compound, Sum
from risktheory.aggregate.discretisation import discretise
from risktheory.aggregate.individual import individual_model
from risktheory.aggregate.textbook import convolution, fft_compound, panjer

__all__ = [
    "Compound",
    "Sum",
    "convolution",
    "discretise",
    "fft_compound",
    "individual_model",
    "panjer",
]
