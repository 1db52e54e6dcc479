"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import stats

import risktheory as rt
from tests.exercises.all_families import check_statements


def test_tilt_three_sizes(variant):
    masses, z = variant.drawn
    tilted = rt.esscher(rt.Discrete([1, 2, 3], masses), np.log(z))
    assert variant.answers == approx([*tilted.pmf([1, 2]), tilted.mean()])


def test_false_claim_about_tilts(variant):
    coin = rt.Binomial(m=1, q=0.5)
    tilted = rt.esscher(coin, 3)
    holds = {
        "and then": rt.esscher(rt.esscher(coin, 1), 2).mean() == approx(tilted.mean()),
        "lognormal": rt.esscher(rt.Lognormal(mu=0, sigma=1), -1).mean() < 1,
        "raises the mean": tilted.mean() > coin.mean(),
        "is Poisson": isinstance(rt.esscher(rt.Poisson(lam=1), 1), rt.Poisson),
        "exceed 1": rt.approximate_sf(rt.Exponential(theta=1), 1.01, "bahadur-rao") > 1,
        "variance": tilted.var() > coin.var(),
        "count alone": rt.esscher(rt.Compound(rt.Poisson(lam=1), coin), 1).count.mean() == 1,
        "policy limit": tilted.sf(1) > 0,
    }
    check_statements(variant, holds)


def test_slide_to_the_saddlepoint(variant):
    lam, target = variant.drawn
    law, t = rt.Poisson(lam=lam), variant.answers[0]
    assert t == approx(rt.saddlepoint(law, target), abs=0.052)
    assert variant.answers[1] == approx(rt.esscher(law, t).pmf(target) / law.pmf(target))


def test_sharpen_chernoff(variant):
    n, theta, ratio = variant.drawn
    total, x = rt.Sum(rt.Exponential(theta=theta), n), n * theta * ratio
    t = rt.saddlepoint(total, x)
    distances = [(2 * rt.rate_function(total, x)) ** 0.5, t * rt.esscher(total, t).std()]
    tails = [rt.approximate_sf(total, x, name) for name in ("bahadur-rao", "lugannani-rice")]
    assert variant.answers == approx(distances + tails, rel=1e-7, abs=0)


def test_bahadur_rao_with_a_span(variant):
    lam, benefit, k = variant.drawn
    total, x = rt.Poisson(lam=lam).scaled(benefit), k * benefit
    expected = [rt.saddlepoint(total, x), rt.approximate_sf(total, x - 1, "bahadur-rao")]
    assert variant.answers == approx(expected, rel=1e-8, abs=0)


def test_reach_of_the_normal_tail(variant):
    skewness, n = variant.drawn
    z, left, more = variant.answers
    for claims, score, ratio in [(n, z, 1.1), (n, -z, left), (more, 1.5 * z, 1.1)]:
        total = stats.gamma(4 * claims / skewness**2)
        tail = (total.sf if score > 0 else total.cdf)(total.mean() + score * total.std())
        assert tail / stats.norm.sf(abs(score)) == approx(ratio, rel=0.025)


def test_tilted_poisson_year(variant):
    lam, alpha, theta, ratio = variant.drawn
    total = rt.Compound(rt.Poisson(lam=lam), rt.Gamma(alpha=alpha, theta=theta))
    tilted = rt.esscher(total, rt.saddlepoint(total, ratio * total.mean()))
    assert variant.answers == approx([tilted.count.mean(), tilted.claims.mean()])


def test_derive_poisson_cramer_series(variant):
    [mean] = variant.drawn
    assert variant.answers == approx(rt.cramer_series(rt.Poisson(lam=mean), 3))
