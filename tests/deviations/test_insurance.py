"""Loadings and ceded tails, against closed forms and the exact totals."""

import math

import pytest
from pytest import approx
from scipy import stats

import risktheory as rt

LIGHT = rt.Sum(rt.Exponential(theta=1), 100)
HEAVY = rt.Sum(rt.Lomax(alpha=3, theta=2), 100)


@pytest.mark.parametrize("p", [0.3, 1e-3, 1e-100])
def test_light_loadings(p):
    rho = rt.approximate_loading(LIGHT, p, "chernoff")
    assert 100 * (rho - math.log1p(rho)) == approx(-math.log(p), rel=1e-9)
    assert stats.gamma(100).sf(100 * (1 + rho)) < p
    assert rt.approximate_loading(LIGHT, p, "normal") == approx(stats.norm.isf(p) / 10)


def test_chernoffs_loading_stops_at_the_largest_total():
    assert rt.approximate_loading(rt.Binomial(m=4, q=0.5), 1e-3, "chernoff") == 1
    assert rt.approximate_loading(rt.Discrete([3], [1]), 1e-3, "chernoff") == 0


def test_the_big_jump_loading():
    rho = rt.approximate_loading(HEAVY, 1e-7, "big jump")
    assert rho == approx((99 + 2 * 999) / 100 - 1)
    assert rho == approx(HEAVY.isf(1e-7) / 100 - 1, rel=1e-3)


@pytest.mark.parametrize(
    "treaty", [rt.QuotaShare(share=0.3), rt.StopLoss(retention=120), rt.ExcessOfLoss(retention=2)]
)
@pytest.mark.parametrize(
    ("total", "x", "method"), [(HEAVY, 2000, "big jump"), (LIGHT, 50, "lugannani-rice")]
)
def test_ceded_tails(total, treaty, x, method):
    exact = treaty.split(total).ceded.sf(x)
    assert rt.approximate_ceded_sf(total, treaty, x, method) / exact == approx(1, abs=3e-3)


def test_the_ends_of_a_cover():
    layer = rt.StopLoss(retention=199, limit=500)
    tail = rt.approximate_ceded_sf(HEAVY, layer, [-1, 98, 500], "big jump")
    assert tail == approx([1, 1e-4, 0])
    nothing = rt.approximate_ceded_sf(HEAVY, rt.QuotaShare(share=0), [-1, 0], "big jump")
    assert list(nothing) == [1, 0]


@pytest.mark.parametrize(
    ("claims", "method", "cause"),
    [
        (rt.Lomax(alpha=1.5, theta=1), "normal", "finite variance"),
        (rt.Lomax(alpha=1.5, theta=1), "chernoff", "light tail"),
        (rt.Lomax(alpha=0.5, theta=1), "big jump", "finite mean"),
        (rt.Exponential(theta=1), "big jump", "subexponential"),
        (rt.Exponential(theta=1), "guess", "method must"),
    ],
)
def test_a_refused_loading_says_why(claims, method, cause):
    with pytest.raises(ValueError, match=cause):
        rt.approximate_loading(rt.Sum(claims, 10), 0.01, method)


def test_a_refused_treaty_says_why():
    with pytest.raises(ValueError, match="never exceeds 5"):
        rt.approximate_ceded_sf(HEAVY, rt.ExcessOfLoss(retention=2, limit=5), 30, "big jump")
    with pytest.raises(ValueError, match="treaty must"):
        rt.approximate_ceded_sf(HEAVY, 0.3, 30, "big jump")
