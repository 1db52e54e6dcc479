"""Tail approximations against their formulas in mpmath, and against exact tails."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import risktheory as rt

EXPONENTIAL = rt.Exponential(theta=1)


def lugannani_rice(t, rate, u):
    w = mp.sign(t) * mp.sqrt(2 * rate)
    return float(mp.log(mp.ncdf(-w) + mp.npdf(w) * (1 / u - 1 / w)))


@pytest.mark.parametrize("n", [1, 30, 10**5])
@pytest.mark.parametrize("offset", [-0.02, -1e-4, -1e-9, 1e-13, 1e-6, 2e-4, 4e-4, 1e-2, 2, 1e3])
def test_lugannani_rice_through_the_mean(n, offset):
    x = n * (1 + offset)
    with mp.workdps(80):
        a = mp.mpf(x) / n
        expected = lugannani_rice(a - 1, n * (a - 1 - mp.log(a)), (a - 1) * mp.sqrt(n))
    assert rt.approximate_logsf(rt.Sum(EXPONENTIAL, n), x) == pytest.approx(expected, rel=1e-8)


def test_lugannani_rice_at_the_mean():
    expected = 0.5 - 2 / (6 * math.sqrt(2 * math.pi * 9))
    assert rt.approximate_sf(rt.Sum(EXPONENTIAL, 9), 9) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("lam", [3, 20.4, 20.499, 20.5 + 1e-9, 40])
def test_lugannani_rice_on_a_lattice(lam):
    with mp.workdps(60):
        t = mp.log(20.5 / mp.mpf(lam))
        expected = lugannani_rice(t, 20.5 * t - 20.5 + lam, 2 * mp.sinh(t / 2) * mp.sqrt(20.5))
    found = rt.approximate_logsf(rt.Poisson(lam=lam), [20, 20.9])
    np.testing.assert_allclose(found, expected, rtol=1e-8)


@pytest.mark.parametrize(
    "total",
    [
        rt.Sum(rt.Gamma(alpha=2, theta=3), 400),
        rt.Sum(rt.Uniform(low=0, high=1), 400),
        rt.Sum(rt.Binomial(m=1, q=0.3), 2000),
        rt.Sum(rt.Discrete([0.1, 0.7], [0.6, 0.4]), 1001),  # a span of 0.6, which misses 0
        rt.Compound(rt.Poisson(lam=900), rt.Discrete([2, 6], [0.5, 0.5])),
        rt.Compound(rt.Poisson(lam=900), EXPONENTIAL),
    ],
    ids=str,
)
def test_near_the_exact_tail(total):
    x = total.mean() + total.std() * np.array([10, 10.03, 14])
    exact = total.logsf(x)
    assert (rt.approximate_logsf(total, x, "chernoff") > exact).all()
    np.testing.assert_allclose(rt.approximate_logsf(total, x, "bahadur-rao"), exact, atol=0.02)
    np.testing.assert_allclose(rt.approximate_logsf(total, x), exact, atol=1e-3)


def test_bahadur_rao_formula():
    expected = -50 * (2 - math.log(3)) - math.log(2 * math.sqrt(100 * math.pi))
    found = rt.approximate_logsf(rt.Sum(EXPONENTIAL, 50), 150, "bahadur-rao")
    assert found == pytest.approx(expected, rel=1e-12)


def test_ends():
    coins = rt.Sum(rt.Binomial(m=1, q=0.5), 10)
    np.testing.assert_allclose(rt.approximate_sf(coins, [-1, 9, 10], "bahadur-rao"), [1, 2**-10, 0])
    np.testing.assert_allclose(rt.approximate_sf(coins, [2, 10, 11], "chernoff"), [1, 2**-10, 0])
    total = rt.Compound(rt.Poisson(lam=2), EXPONENTIAL)
    assert rt.approximate_sf(total, 0) == pytest.approx(-math.expm1(-2))


def test_cramer_series():
    k = np.arange(6)
    for law in (EXPONENTIAL, rt.Weibull(tau=1, theta=5)):
        np.testing.assert_allclose(rt.cramer_series(law, 6), (-1.0) ** k / (k + 3), rtol=1e-9)
    poisson = (-1.0) ** k / ((k + 2) * (k + 3))
    np.testing.assert_allclose(rt.cramer_series(rt.Poisson(lam=1), 6), poisson, rtol=1e-9)
    found = rt.approximate_sf(rt.Sum(EXPONENTIAL, 100), [80, 130], "cramer series")
    left = stats.norm.cdf(-2) * math.exp(-0.8 * (1 / 3 + 0.05))
    right = stats.norm.sf(3) * math.exp(2.7 * (1 / 3 - 0.075))
    np.testing.assert_allclose(found, [1 - left, right], rtol=1e-12)


@pytest.mark.parametrize(
    ("law", "x", "method", "cause"),
    [
        (rt.Sum(rt.Lomax(alpha=3, theta=1), 5), 9, "chernoff", "light tail"),
        (EXPONENTIAL, 0.5, "bahadur-rao", "above the mean"),
        (rt.esscher(rt.Lomax(alpha=3, theta=1), -1), 5, "lugannani-rice", "mgf ends first"),
        (rt.Gamma(alpha=0.01, theta=1), 0.01, "lugannani-rice", "too far from normal"),
        (EXPONENTIAL, 2, "normal", "one of"),
    ],
)
def test_a_method_that_does_not_apply_says_why(law, x, method, cause):
    with pytest.raises(ValueError, match=cause):
        rt.approximate_sf(law, x, method)
