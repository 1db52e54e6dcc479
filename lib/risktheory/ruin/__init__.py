"""The surplus of an insurer over time, and the chance that it turns negative."""

from risktheory.ruin.cramer_lundberg import CramerLundberg

__all__ = ["CramerLundberg"]
