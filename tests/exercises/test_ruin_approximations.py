"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import optimize, stats

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen


def model(claims, loading=0.2, rate=1):
    return rt.CramerLundberg(claims=claims, rate=rate, loading=loading)


def two_kinds(mean):
    return rt.Mixture([rt.Exponential(theta=1), rt.Exponential(theta=mean)], [0.8, 0.2])


def test_extrapolating_with_cramer(variant):
    u, first, factor, level = variant.drawn
    slope, intercept = np.polyfit([u, 2 * u], np.log([first, first / factor]), 1)
    assert variant.answers == approx([-slope, (np.log(level) - intercept) / slope])


def test_false_claim_about_ruin_formulas(variant):
    mixed, busy = model(two_kinds(5)), model(two_kinds(5), rate=100)

    def ratio(insurer, method, u):
        return insurer.approximate_ruin(u, method) / insurer.ruin_probability(u)

    area = -1 / np.log(mixed.approximate_ruin(1, "brownian"))
    holds = {
        "never exceeds": mixed.approximate_ruin(0, "cramer") <= 1,
        "zero capital": ratio(mixed, "tijms", 0) == approx(1),
        "is exact": ratio(model(rt.Exponential(theta=2)), "de_vylder", 9) == approx(1),
        "falls faster": mixed.approximate_ruin(9, "brownian") < mixed.lundberg_bound(9),
        "The area": area == approx(mixed.maximal_loss().mean()),
        "upper bound": ratio(mixed, "cramer", 1) >= 1,
        "more claims": ratio(busy, "brownian", 9) != approx(ratio(mixed, "brownian", 9)),
        "vanishes": ratio(mixed, "de_vylder", 5000) == approx(1, abs=0.05),
    }
    check_statements(variant, holds)


def test_cramer_constant_by_hand(variant):
    beta, w, u = variant.drawn
    loading, value = variant.answers
    claims = rt.Mixture([rt.Gamma(alpha=k, theta=1 / beta) for k in (1, 2)], [w, 1 - w])
    insurer = model(claims, loading)
    assert insurer.adjustment_coefficient() == approx(1)
    assert value == approx(insurer.ruin_probability(20) * np.exp(20 - u))


def test_tijms_second_term(variant):
    gamma, theta, rho = variant.drawn
    insurer = model(rt.Gamma(alpha=2, theta=theta) if gamma else two_kinds(theta), rho)
    (weight, scale), u = variant.answers[:2], np.array([0, 1, 3])
    missing = insurer.ruin_probability(u) - insurer.approximate_ruin(u, "cramer")
    assert weight * np.exp(-u / scale) == approx(missing)
    assert "every capital" in chosen(variant, 1)


def test_de_vylder_from_yearly_figures(variant):
    margin, sd, skew = variant.drawn
    mean, loading, capital = variant.answers
    claims = rt.Exponential(theta=mean)
    year = rt.Compound(rt.Poisson(lam=margin / (loading * mean)), claims)
    assert [year.std(), year.skewness()] == approx([sd, skew])
    assert model(claims, loading).ruin_probability(capital) == approx(0.01)


def test_brownian_ruin_within_a_horizon(variant):
    lam, rho, u, t = variant.drawn
    drift, variance = rho * lam * 2, lam * (2**2 + 3**2)
    # Given ruin, its time is inverse Gaussian.
    shape = u**2 / variance
    time = stats.invgauss(u / drift / shape, scale=shape)
    ever = model(rt.Gamma(alpha=4 / 9, theta=4.5), rho, lam).approximate_ruin(u, "brownian")
    assert variant.answers == approx([ever, ever * time.cdf(t)])


def test_where_brownian_ruin_fails(variant):
    shape, level, factor = variant.drawn

    def bounds(rho):
        insurer = model(rt.Gamma(alpha=shape, theta=1), rho)
        u = optimize.brentq(lambda u: insurer.approximate_ruin(u, "brownian") - level, 1, 1e4)
        return insurer.ruin_bounds(u)

    [first] = variant.answers
    assert bounds(first - 0.04)[1] <= factor * level < bounds(first)[0]


def test_ruin_as_claims_shrink(variant):
    drift, variance, a, u = variant.drawn
    rate, c, exact, limit = variant.answers
    claims = rt.Exponential(theta=a)
    year = rt.Compound(rt.Poisson(lam=rate), claims)
    assert [c - year.mean(), year.var()] == approx([drift, variance])
    insurer = rt.CramerLundberg(claims=claims, rate=rate, premium=c)
    assert exact == approx(insurer.ruin_probability(u))
    assert limit == approx(insurer.approximate_ruin(u, "brownian"))
