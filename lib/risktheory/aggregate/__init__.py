"""The total of a random or fixed number of claims."""

from risktheory.aggregate.compound import Compound, Sum

__all__ = ["Compound", "Sum"]
