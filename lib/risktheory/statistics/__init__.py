"""Estimates and tests from observed claims."""

from risktheory.statistics.count_fits import fit_counts
from risktheory.statistics.frequency_table import FrequencyTable
from risktheory.statistics.peaks import GPDFit, fit_gpd
from risktheory.statistics.pearson import ChiSquareTest, chi_square
from risktheory.statistics.result import Fit
from risktheory.statistics.tail_index import hill

__all__ = [
    "ChiSquareTest",
    "Fit",
    "FrequencyTable",
    "GPDFit",
    "chi_square",
    "fit_counts",
    "fit_gpd",
    "hill",
]
