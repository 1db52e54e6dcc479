"""The surplus of an insurer over time, and the chance that it turns negative."""

from risktheory.ruin.arrivals import (
    InhomogeneousPoissonProcess,
    MixedPoissonProcess,
    PoissonProcess,
    RenewalProcess,
)
from risktheory.ruin.cramer_lundberg import CramerLundberg
from risktheory.ruin.discrete_time import DiscreteTimeModel
from risktheory.ruin.estimates import Estimate
from risktheory.ruin.retention import BestRetention
from risktheory.ruin.simulation import RuinSimulation, SurplusPath, simulate_ruin, surplus_path

__all__ = [
    "BestRetention",
    "CramerLundberg",
    "DiscreteTimeModel",
    "Estimate",
    "InhomogeneousPoissonProcess",
    "MixedPoissonProcess",
    "PoissonProcess",
    "RenewalProcess",
    "RuinSimulation",
    "SurplusPath",
    "simulate_ruin",
    "surplus_path",
]
