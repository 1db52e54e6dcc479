"""Estimates and tests from observed claims."""

from risktheory.statistics.peaks import GPDFit, fit_gpd
from risktheory.statistics.result import Fit
from risktheory.statistics.tail_index import hill

__all__ = ["Fit", "GPDFit", "fit_gpd", "hill"]
