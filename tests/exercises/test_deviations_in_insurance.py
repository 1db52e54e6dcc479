"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import optimize, stats

import risktheory as rt
from tests.exercises.all_families import check_statements

LOMAX = rt.Lomax(alpha=3, theta=2)
UNIT = rt.Exponential(theta=1)


def test_what_a_merger_buys(variant):
    k, alpha, p = variant.drawn
    rho = rt.approximate_loading(rt.Sum(UNIT, 50), p, "chernoff")
    light = rt.approximate_sf(rt.Sum(UNIT, 50 * k), 50 * k * (1 + rho), "chernoff")
    claim = stats.pareto(alpha)
    heavy = 50 * k * claim.sf(k * claim.isf(p / 50))
    assert variant.answers == approx([light, heavy], rel=1e-6, abs=0)


def test_false_claim_about_insured_deviations(variant):
    total = rt.Sum(UNIT, 50)
    enough = 50 * (1 + rt.approximate_loading(total, 0.01, "chernoff"))
    gamma = rt.Gamma(alpha=1 / 3, theta=3)
    check_statements(
        variant,
        {
            "capped": rt.rate_function(LOMAX.layer(limit=9), 1.5) > 0,
            "always enough": total.sf(enough) < 0.01,
            "Sharing": total.scaled(0.5).sf(30) == approx(total.sf(60), rel=1e-4),
            "variance principle": rt.Sum(UNIT, 100).var() == approx(2 * total.var()),
            "bounded total": rt.StopLoss(retention=9).split(LOMAX).retained.sf(9) == 0,
            "A quota": not rt.tail_class(LOMAX.scaled(0.1)).heavy,
            "high retention": rt.tail_class(LOMAX.layer(100)).index > 3,
            "fix the rate": rt.rate_function(gamma, 2) == approx(rt.rate_function(LOMAX, 2)),
        },
    )


def test_variance_principle_guarantee(variant):
    mean, c, target = variant.drawn
    claim = rt.Exponential(theta=mean)
    rate = rt.rate_function(claim, mean + c * claim.var())
    assert variant.answers[1] * rate == approx(target * np.log(10))


def test_loading_against_one_claim(variant):
    n, alpha = variant.drawn
    total = rt.Sum(rt.Pareto(alpha=alpha, minimum=1), n)
    assert variant.answers[1] == approx(total.isf(1e-5) / total.mean() - 1, rel=0.02)


def test_three_reinsurers_tails(variant):
    n, d, x, share = variant.drawn
    treaties = rt.QuotaShare(share=share), rt.StopLoss(retention=n + 29)
    exact = [
        treaty.split(rt.Sum(LOMAX, n)).ceded.sf(x)
        for treaty in (*treaties, rt.ExcessOfLoss(retention=d))
    ]
    assert variant.answers == approx(exact, rel=0.1)


def test_retention_that_protects(variant):
    funds, target = variant.drawn
    d = variant.answers[0]
    lower, higher = (rt.Sum(LOMAX.layer(limit=cap), 100).sf(funds) for cap in (d - 5, d))
    assert lower <= target < higher
    assert funds - 100 > d


def test_rate_of_a_ceded_total(variant):
    lam, d, k = variant.drawn
    total, treaty = rt.Compound(rt.Poisson(lam=lam), UNIT), rt.ExcessOfLoss(retention=d)
    mean = treaty.split(total).ceded.mean()
    bound = rt.approximate_ceded_sf(total, treaty, k * mean, "chernoff")
    assert variant.answers == approx([mean, bound], rel=1e-6, abs=0)


def test_cheapest_ruin_of_normal_years(variant):
    margin, sd, u = variant.drawn
    root = optimize.brentq(lambda t: sd**2 * t**2 / 2 - margin * t, 1e-6, 1)
    speed = sd**2 * root - margin
    assert variant.answers == approx([speed, root, u / speed])
