"""Peaks over a threshold: the generalised Pareto law, fitted by maximum likelihood.

For a fixed ratio tau = xi / beta the best xi has a formula (Grimshaw's reduction), so the search
is in one dimension and needs no starting value. Excesses are measured in units of the largest.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from risktheory.laws.arrays import Array, Values, as_amounts, either, elementwise
from risktheory.laws.errors import require_between
from risktheory.laws.sizes.gpd import GPD
from risktheory.statistics.result import Fit

FEWEST_EXCEEDANCES = 3
SCAN_POINTS = 96
LOG_RATIO_SERIES = np.polynomial.Polynomial([(-1) ** n / (n + 1) for n in range(10)])
SERIES = [LOG_RATIO_SERIES.deriv(order) for order in range(3)]


@dataclass(frozen=True, kw_only=True)
class GPDFit(Fit):
    """The result of `fit_gpd`. Its `law` is that of the excess over `threshold`.

    `exceedances` is the number of claims above the threshold, and `exceedance_rate` their share.

    >>> from risktheory import datasets
    >>> fit_gpd(datasets.danish_fire().amounts, threshold=10).exceedances
    109
    """

    law: GPD
    threshold: float
    exceedances: int
    exceedance_rate: float

    def quantile(self, p: ArrayLike) -> Values:
        """The p-quantile of a claim, for a level p that lies above the threshold."""

        def formula(p: Array) -> Array:
            if (wrong := (p < 1 - self.exceedance_rate - 1e-15) | (p > 1)).any():
                raise ValueError(
                    f"The fit describes only claims above {self.threshold:g}, so p must be in "
                    f"[{1 - self.exceedance_rate:.6g}, 1], not {p[wrong][0]:g}."
                )
            excess = self.law.isf(np.minimum((1 - p) / self.exceedance_rate, 1))
            return np.asarray(self.threshold + excess)

        return elementwise(formula, p, "p")


def fit_gpd(amounts: ArrayLike, threshold: float) -> GPDFit:
    """Fit a generalised Pareto law to the excesses of the amounts that exceed `threshold`.

    The estimate is the highest local maximum of the likelihood with xi > -1. Standard errors come
    from the observed information, and the theory behind them needs xi > -1/2.

    >>> from risktheory import datasets
    >>> fit = fit_gpd(datasets.danish_fire().amounts, threshold=10)
    >>> round(fit.law.xi, 3), round(fit.standard_errors["xi"], 3), round(fit.quantile(0.999), 1)
    (0.497, 0.136, 94.3)
    """
    values = as_amounts(amounts, "amounts")
    require_between(0, math.inf, "[)", threshold=threshold)
    excesses = values[values > threshold] - threshold
    if excesses.size < FEWEST_EXCEEDANCES:
        raise ValueError(
            f"A fit needs at least {FEWEST_EXCEEDANCES} exceedances, but the threshold "
            f"{threshold:g} leaves {excesses.size}. Lower it."
        )
    unit = float(excesses.max())
    if not (peaks := local_maxima(excesses / unit)):
        raise ValueError(
            f"The likelihood of the {excesses.size} exceedances of {threshold:g} has no maximum: "
            "it rises to the boundary xi = -1, where the law ends at the largest claim. They are "
            "too few, or capped by a limit. Lower the threshold."
        )
    laws = [GPD(xi=peak.xi, beta=peak.beta * unit) for peak in peaks]
    law = max(laws, key=lambda law: law.logpdf(excesses).sum())
    return GPDFit(
        law=law,
        loglik=float(law.logpdf(excesses).sum()),
        standard_errors=standard_errors(law, excesses),
        threshold=float(threshold),
        exceedances=excesses.size,
        exceedance_rate=excesses.size / values.size,
    )


def log_ratio(u: Array, order: int) -> Array:
    """log(1 + u) / u or one of its first two derivatives, smooth through u = 0."""

    def direct(u: Array) -> Array:
        value = np.log1p(u) / u
        for n in range(1, order + 1):
            value = ((-1) ** (n - 1) / (1 + u) ** n - n * value) / u
        return value

    def series(u: Array) -> Array:
        return np.asarray(np.polynomial.polynomial.polyval(u, SERIES[order].coef))

    return either(np.abs(u) < 0.01, series, direct, u)


def local_maxima(y: Array) -> list[GPD]:
    from scipy.optimize import brentq

    def best_scale(tau: float) -> float:
        return float(y @ log_ratio(tau * y, 0)) / y.size

    def score(log1p_tau: float) -> float:
        tau = math.expm1(log1p_tau)
        scale_slope = float((y * y) @ log_ratio(tau * y, 1)) / y.size
        return -scale_slope / best_scale(tau) - float(np.mean(y / (1 + tau * y)))

    # Beyond the right end every excess is far into the power tail, and the likelihood falls.
    right = min(10 - math.log(y.min()), 300)
    grid = np.sinh(np.linspace(math.asinh(-30), math.asinh(right), SCAN_POINTS))
    scores = np.array([score(point) for point in grid])
    turns = np.flatnonzero((scores[:-1] > 0) & (scores[1:] <= 0))
    taus = [math.expm1(brentq(score, grid[i], grid[i + 1], xtol=1e-14)) for i in turns]
    peaks = [GPD(xi=tau * best_scale(tau), beta=best_scale(tau)) for tau in taus]
    return [peak for peak in peaks if peak.xi > -1]


def standard_errors(law: GPD, excesses: Array) -> dict[str, float]:
    """From the second derivatives of the log-likelihood in xi and log(beta)."""
    z = excesses / law.beta
    u = law.xi * z
    shape = np.sum(z * z * (2 * log_ratio(u, 1) + (1 + law.xi) * z * log_ratio(u, 2)))
    scale = (1 + law.xi) * np.sum(z / (1 + u) ** 2)
    cross = np.sum(z * (z - 1) / (1 + u) ** 2)
    determinant = shape * scale - cross * cross
    return {"xi": math.sqrt(scale / determinant), "beta": law.beta * math.sqrt(shape / determinant)}
