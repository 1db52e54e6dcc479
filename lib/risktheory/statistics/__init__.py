"""Estimates and tests from observed claims."""

from risktheory.statistics.comparison import FitComparison, compare_fits
from risktheory.statistics.count_fits import fit_counts
from risktheory.statistics.distances import DistanceTest, anderson_darling, kolmogorov_smirnov
from risktheory.statistics.frequency_table import FrequencyTable
from risktheory.statistics.peaks import GPDFit, fit_gpd
from risktheory.statistics.pearson import ChiSquareTest, chi_square
from risktheory.statistics.result import Fit
from risktheory.statistics.size_bins import binned_chi_square
from risktheory.statistics.size_fits import fit
from risktheory.statistics.tail_curves import (
    TailCurve,
    hill_curve,
    max_to_sum_curve,
    mean_excess_curve,
    qq_curve,
    stability_curve,
)
from risktheory.statistics.tail_index import HillFit, fit_hill, hill

__all__ = [
    "ChiSquareTest",
    "DistanceTest",
    "Fit",
    "FitComparison",
    "FrequencyTable",
    "GPDFit",
    "HillFit",
    "TailCurve",
    "anderson_darling",
    "binned_chi_square",
    "chi_square",
    "compare_fits",
    "fit",
    "fit_counts",
    "fit_gpd",
    "fit_hill",
    "hill",
    "hill_curve",
    "kolmogorov_smirnov",
    "max_to_sum_curve",
    "mean_excess_curve",
    "qq_curve",
    "stability_curve",
]
