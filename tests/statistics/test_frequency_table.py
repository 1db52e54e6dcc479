"""Frequency tables and Pearson's test."""

import math

import numpy as np
import pytest
from scipy import stats

import risktheory as rt

MOTOR = rt.FrequencyTable([7840, 1317, 239, 42, 14, 4, 4, 1, 0], open_ended=True)


def test_moments_and_ratios():
    claims = np.repeat(np.arange(9), MOTOR.frequencies)
    assert (MOTOR.mean(), MOTOR.var()) == pytest.approx((claims.mean(), claims.var()))
    k, ratios, _ = MOTOR.ratios()
    assert k.tolist() == [1, 2, 3, 4, 5, 6, 7]
    np.testing.assert_allclose(ratios, [0.167985, 0.362946, 0.527197, 4 / 3, 10 / 7, 6, 1.75], 3e-6)


def test_the_ratios_standard_errors_match_simulation():
    draws = np.random.default_rng(1).multinomial(5000, [0.6, 0.3, 0.1], size=4000)
    ratios = [1, 2] * draws[:, 1:] / draws[:, :-1]
    errors = rt.FrequencyTable([3000, 1500, 500]).ratios().standard_errors
    np.testing.assert_allclose(errors, ratios.std(axis=0), rtol=0.04)


@pytest.mark.parametrize("frequencies", [[], [0, 0], [3, -1], [2.5], [[1, 2]], [math.inf], "many"])
def test_a_bad_table_is_refused(frequencies):
    with pytest.raises(ValueError, match="frequencies"):
        rt.FrequencyTable(frequencies)


def test_chi_square_pools_the_tail():
    fit = rt.fit_counts(rt.Poisson, MOTOR)
    test = rt.chi_square(fit, MOTOR)
    assert [(cell.label, cell.observed) for cell in test.cells] == [
        ("0", 7840),
        ("1", 1317),
        ("2", 239),
        ("3+", 65),
    ]
    law = stats.poisson(MOTOR.mean())
    expected = 9461 * np.append(law.pmf([0, 1, 2]), law.sf(2))
    statistic, p_value = stats.chisquare([7840, 1317, 239, 65], expected, ddof=1)
    assert (test.statistic, test.degrees_of_freedom) == (pytest.approx(statistic), 2)
    assert test.p_value == pytest.approx(p_value, rel=1e-6, abs=0)
    assert rt.chi_square(law, MOTOR).degrees_of_freedom == 3


def test_chi_square_pools_both_ends():
    law = rt.Poisson(lam=8).zero_truncated()
    cells = rt.chi_square(law, rt.FrequencyTable(np.bincount(law.rvs(200, rng=3)))).cells
    assert (cells[0].label, cells[-1].last) == ("1-3", math.inf)
    assert min(cell.expected for cell in cells) >= 5
    assert sum(cell.observed for cell in cells) == 200
    assert sum(cell.expected for cell in cells) == pytest.approx(200)


@pytest.mark.parametrize(
    ("law", "least", "message"),
    [
        (rt.Poisson(lam=0.2), 5000, "No degree of freedom"),
        (rt.Binomial(m=3, q=0.07), 5, "4 claims"),
        (rt.Gamma(alpha=1, theta=1), 5, "is for counts"),
        (rt.Poisson(lam=0.2), -1, "least_expected"),
    ],
)
def test_chi_square_refusals(law, least, message):
    with pytest.raises(ValueError, match=message):
        rt.chi_square(law, MOTOR, least)
