"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import stats
from scipy.optimize import brentq, minimize_scalar

from tests.exercises.all_families import chosen


def maximum(loglik, low, high):
    return minimize_scalar(lambda x: -loglik(x), bounds=(low, high), options={"xatol": 1e-10}).x


def test_mean_with_a_totals_row(variant):
    rows, mean, zeros = variant.drawn
    total, size = variant.answers
    claims = [size] * (rows - 1 - zeros) + [0] * zeros
    assert sum(claims) == approx(total)
    assert np.mean([*claims, total]) == approx(mean)


def test_rate_from_exposure_and_delay(variant):
    first, growth, reported, *noise = variant.drawn
    seen = (first + growth * np.arange(3)) * [1, 1, reported]
    counts = np.round(0.04 * seen) + noise
    rate = maximum(lambda r: stats.poisson.logpmf(counts, r * seen).sum(), 0.01, 0.1)
    assert variant.answers == approx([rate, rate * (first + 3 * growth)], rel=1e-5)


def test_inflation_from_medians(variant):
    percent, latest, age = variant.drawn
    oldest = latest / (1 + percent / 100) ** 9
    rate, price = brentq(lambda r: oldest * (1 + r) ** 9 - latest, 0, 1), 100
    for _ in range(-age, 1):
        price += rate * price
    assert variant.answers == approx([rate, price])


def test_inflation_above_a_reporting_level(variant):
    alpha, percent, years, count = variant.drawn
    now, later = (stats.pareto(alpha, scale=0.1 * (1 + percent / 100) ** t) for t in (0, years))
    assert variant.answers[0] == approx(count * later.sf(1) / now.sf(1))
    assert later.expect(lb=1, conditional=True) == approx(
        now.expect(lb=1, conditional=True), rel=1e-4
    )
    assert "same" in chosen(variant, 1)


def test_exponential_fit_to_a_cut_file(variant):
    deductible, limit, exact, capped, mean = variant.drawn

    def loglik(theta):
        law = stats.expon(scale=theta)
        seen = exact * law.logpdf(mean) + capped * law.logsf(limit)
        return seen - (exact + capped) * law.logsf(deductible)

    law = stats.expon(scale=maximum(loglik, 1, 50))
    missing = (exact + capped) * law.cdf(deductible) / law.sf(deductible)
    assert variant.answers == approx([law.mean(), missing], rel=1e-5)
