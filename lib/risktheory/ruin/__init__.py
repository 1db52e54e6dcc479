"""The surplus of an insurer over time, and the chance that it turns negative."""

from risktheory.ruin.arrivals import (
    InhomogeneousPoissonProcess,
    MixedPoissonProcess,
    PoissonProcess,
    RenewalProcess,
)
from risktheory.ruin.copulas import ClaytonCopula, GumbelCopula
from risktheory.ruin.cramer_lundberg import CramerLundberg
from risktheory.ruin.discrete_time import DiscreteTimeModel
from risktheory.ruin.estimates import Estimate
from risktheory.ruin.mixed_cramer_lundberg import MixedCramerLundberg
from risktheory.ruin.retention import BestRetention
from risktheory.ruin.simulation import RuinSimulation, SurplusPath, simulate_ruin, surplus_path
from risktheory.ruin.sparre_andersen import SparreAndersen

__all__ = [
    "BestRetention",
    "ClaytonCopula",
    "CramerLundberg",
    "DiscreteTimeModel",
    "Estimate",
    "GumbelCopula",
    "InhomogeneousPoissonProcess",
    "MixedCramerLundberg",
    "MixedPoissonProcess",
    "PoissonProcess",
    "RenewalProcess",
    "RuinSimulation",
    "SparreAndersen",
    "SurplusPath",
    "simulate_ruin",
    "surplus_path",
]
