"""Fuchsová's section 3.1: the theorems of Cramér and Petrov. She prints no coefficients."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import risktheory as rt


@pytest.mark.parametrize("a", [0.1, 0.5])
def test_cramers_theorem_on_both_sides(a):
    n, rate = 10**6, rt.rate_function(rt.Binomial(m=1, q=0.3), a)
    total = rt.Binomial(m=n, q=0.3)
    log_tail = total.logsf(a * n) if a > 0.3 else total.logcdf(a * n - 1)
    assert log_tail / n == pytest.approx(-rate, rel=2e-4)


def test_theorem_3_1_3(audit):
    total, rate = rt.Binomial(m=50, q=0.5), rt.rate_function(rt.Binomial(m=1, q=0.5), 1)
    audit.wrong_formula(
        ("P(S_n > an)", total.sf(50) ** (1 / 50)),
        (r"P(S_n \ge an)", total.sf(49) ** (1 / 50)),
        library=np.exp(-rate),
    )


@pytest.mark.parametrize("n", [10**4, 10**6, 10**8])
@pytest.mark.parametrize("side", [1, -1])
def test_petrovs_theorem(n, side):
    z, total = n**0.3, rt.Gamma(alpha=n, theta=1)
    exact = (total.logsf if side > 0 else total.logcdf)(n + side * z * n**0.5)
    series = np.polyval(rt.cramer_series(rt.Exponential(theta=1), 6)[::-1], side * z / n**0.5)
    error = exact - stats.norm.logsf(z) - side * z**3 / n**0.5 * series
    assert abs(error) < (z + 1) / n**0.5


def test_the_series_depends_only_on_the_cumulants():
    # Half-normal claims, against the usual formulas for the first three coefficients.
    with mp.workdps(30):
        k = list(mp.diffs(lambda t: t * t / 2 + mp.log(mp.erfc(-t / mp.sqrt(2))), 0, 5))
        g3, g4, g5 = (float(k[j] / k[2] ** (j / 2)) for j in (3, 4, 5))
    expected = [g3 / 6, (g4 - 3 * g3**2) / 24, (g5 - 10 * g4 * g3 + 15 * g3**3) / 120]
    np.testing.assert_allclose(rt.cramer_series(stats.halfnorm(), 3), expected, rtol=1e-9)
