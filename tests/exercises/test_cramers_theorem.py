"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx

import risktheory as rt
from tests.exercises.all_families import check_statements

EXPONENTIAL, LOGNORMAL = rt.Exponential(theta=1), rt.Lognormal(mu=0, sigma=1)


def test_chernoff_for_gamma_claims(variant):
    alpha, theta, ratio, n = variant.drawn
    total = rt.Sum(rt.Gamma(alpha=alpha, theta=theta), n)
    x = ratio * total.mean()
    expected = [rt.saddlepoint(total, x), rt.approximate_sf(total, x, "chernoff")]
    assert variant.answers == approx(expected, rel=1e-8, abs=0)


def test_false_claim_about_rates(variant):
    rate = rt.rate_function(EXPONENTIAL, 2)
    holds = {
        "single": EXPONENTIAL.sf(2) <= np.exp(-rate),
        "Lognormal": rt.rate_function(LOGNORMAL, 1) > 0,
        "at the mean is": rt.rate_function(EXPONENTIAL, 1) == 0,
        "infinite": rt.rate_function(EXPONENTIAL, -1) == np.inf,
        "Doubling": rt.rate_function(EXPONENTIAL.scaled(2), 4) == approx(rate),
        "ratio": rt.Gamma(alpha=1000, theta=1).logsf(2000) + 1000 * rate > -1,
        "same mean": rt.rate_function(rt.Poisson(lam=1), 2) == approx(rate),
        "finite variance": rt.rate_function(LOGNORMAL, 5) > 0,
    }
    check_statements(variant, holds)


def test_rate_at_a_policy_limit(variant):
    theta, deductible, limit = variant.drawn
    paid = rt.Exponential(theta=theta).layer(deductible, limit)
    assert variant.answers == approx(rt.rate_function(paid, [0, limit]))


def test_rate_from_a_slope(variant):
    [x] = variant.drawn
    near, far = (rt.Gamma(alpha=n, theta=1).logsf(n * x) for n in (1000, 2000))
    slope = (near - far) / 1000
    assert variant.answers == approx([slope, np.log(1000) / slope], rel=0.01)


def test_best_chernoff_exponent(variant):
    large, chance, x = variant.drawn
    t = np.arange(13) / 10
    gaps = t * x - np.log(rt.Discrete([1, large], [1 - chance, chance]).mgf(t))
    assert variant.answers == approx([t[gaps.argmax()], gaps.max()])


def test_lives_for_a_guarantee(variant):
    q, factor, digits = variant.drawn
    rate = rt.rate_function(rt.Binomial(m=1, q=q), q * factor)
    assert variant.answers == approx([rate, np.log(10.0**digits) / rate])


def test_derive_geometric_rate(variant):
    beta, x = variant.drawn
    law = rt.Geometric(beta=beta)
    near, far = rt.rate_function(law, [x, 1e9])
    assert variant.answers == approx([np.exp(rt.saddlepoint(law, x)), near, far / 1e9])


def test_cheapest_bad_year(variant):
    lam, ratio = variant.drawn
    count = rt.Poisson(lam=lam)
    laws = [count, rt.Sum(EXPONENTIAL, lam), rt.Compound(count, EXPONENTIAL)]
    assert variant.answers == approx([rt.rate_function(law, lam * ratio) for law in laws])
