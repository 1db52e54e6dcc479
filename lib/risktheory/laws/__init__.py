"""Probability laws on the non-negative half-line."""

from risktheory.laws.base import Law
from risktheory.laws.continuous_mixture import ContinuousMixture
from risktheory.laws.discrete import Discrete
from risktheory.laws.errors import AccuracyWarning
from risktheory.laws.mixture import Mixture
from risktheory.laws.tail_classes import TailClass, tail_class

__all__ = [
    "AccuracyWarning",
    "ContinuousMixture",
    "Discrete",
    "Law",
    "Mixture",
    "TailClass",
    "tail_class",
]
