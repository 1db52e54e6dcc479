"""One variant of each family, by a route that its solution does not take."""

import mpmath
import numpy as np
from pytest import approx
from scipy import stats

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen

LOMAX = rt.Lomax(alpha=3, theta=2)


def test_size_of_the_jump(variant):
    n, theta, multiple = variant.drawn
    total = rt.Sum(rt.Lomax(alpha=3, theta=theta), n)
    funds = multiple * total.mean()
    assert variant.answers[1] == approx(rt.big_jump_sf(total, funds))
    assert variant.answers[1] == approx(total.sf(funds), rel=0.2)


def test_false_claim_about_big_jumps(variant):
    total, weibull = rt.Sum(LOMAX, 10), rt.Sum(rt.Weibull(tau=0.6, theta=1), 100, rtol=1e-2)
    gap, many = weibull.mean() + 6 * weibull.std(), rt.Sum(rt.Lognormal(mu=0, sigma=1), 10_000)
    lower = max(stats.norm.sf(6), rt.big_jump_sf(weibull, gap))
    poisson = rt.Compound(rt.Poisson(lam=10), LOMAX)
    check_statements(
        variant,
        {
            "With Weibull": lower < weibull.sf(gap) / 10,
            "Far enough": poisson.sf(1e4) / total.sf(1e4) == approx(1, abs=0.01),
            "largest claim": total.sf(30) >= 1 - LOMAX.cdf(30) ** 10,
            "lognormal": many.sf(many.mean()) == approx(0.5, abs=0.01),
            "index 1.5": np.isinf(stats.pareto(1.5).var()),
            "upper bound": total.sf(30) <= 10 * LOMAX.sf(30),
            "finite variance": total.sf(10 + 8 * total.std()) < 2 * stats.norm.sf(8),
            "Exponential": stats.gamma(2).sf(50) < 3 * stats.expon.sf(50),
        },
    )


def test_bell_or_jump(variant):
    n, z = variant.drawn
    total = rt.Sum(LOMAX, n, rtol=1e-3)
    x = n + z * total.std()
    assert variant.answers[:2] == approx([stats.norm.sf(z), rt.big_jump_sf(total, x)])
    errors = np.abs(np.log(np.array(variant.answers[:2]) / total.sf(x)))
    assert chosen(variant, 2).startswith("Many") == (errors[0] < errors[1])


def test_where_the_jump_sets_in(variant):
    alpha, n, level = variant.drawn
    claim, z = stats.lomax(alpha), np.arange(4, 31, 2)
    y = z * claim.std() * n**0.5
    exact = rt.Sum(rt.Lomax(alpha=alpha, theta=1), n).sf(n * claim.mean() + y)
    assert variant.answers[0] == z[n * claim.sf(claim.mean() + y) >= level * exact][0]


def test_single_loss_capital(variant):
    r, beta, alpha = variant.drawn
    total = rt.Compound(rt.NegativeBinomial(r=r, beta=beta), rt.Pareto(alpha=alpha, minimum=1))
    assert rt.big_jump_sf(total, variant.answers[1]) == approx(1e-3)
    assert variant.answers[1] == approx(total.isf(1e-3), rel=0.03)


def test_portfolio_from_its_tail(variant):
    tail = variant.data["chart"]["marks"][0]["data"]["y"]
    alpha = np.log10(tail[-3] / tail[-1]) / 2
    assert variant.answers[:2] == approx([alpha, tail[-1] * 1e10**alpha], rel=0.02)


def test_weibull_zone_exponents(variant):
    tau, b = variant.drawn
    claim = rt.Weibull(tau=tau, theta=1)
    powers = np.log10(np.array(rt.zone_thresholds(claim, 10**6)) / claim.std()) / 6
    assert variant.answers[:2] == approx(powers)
    assert ["normal", "gap", "big-jump"][np.searchsorted(powers, b)] in chosen(variant, 2)


def test_help_from_the_other_claims(variant):
    alpha, z = variant.drawn
    coefficient = float(mpmath.taylor(lambda w: (1 - w) ** -alpha, 0, 2)[2])
    assert variant.answers == approx([coefficient, 100 * coefficient / z**2])
