"""The surplus of an insurer over time, and the chance that it turns negative."""

from risktheory.ruin.cramer_lundberg import CramerLundberg
from risktheory.ruin.retention import BestRetention

__all__ = ["BestRetention", "CramerLundberg"]
