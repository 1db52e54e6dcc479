"""The data sets that ship with the course."""

from risktheory.data import datasets
from risktheory.data.claims import Claims

__all__ = ["Claims", "datasets"]
