"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import integrate, stats

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen


def test_false_claim_about_five_laws(variant):
    def insurer(claims, rate=0.5, loading=0.1):
        return rt.CramerLundberg(claims=claims, rate=rate, loading=loading)

    light = insurer(rt.Gamma(alpha=0.6294, theta=5.5611))
    heavy = insurer(rt.Pareto(alpha=2.2765, minimum=1.9625))
    mild, strict = heavy.capital([0.05, 0.001], 2000)
    worst = rt.simulate_ruin(light, horizon=2000, paths=100, seed=1, keep=True).maximal_losses.max()
    holds = {
        "heaviest": mild < light.capital(0.05, 2000),
        "no capital": heavy.ruin_probability(0) == approx(light.ruin_probability(0), rel=1e-5),
        "Doubling": insurer(heavy.claims.scaled(2)).capital(0.05, 2000) == approx(2 * mild, 1e-4),
        "half the horizon": insurer(heavy.claims, 1).capital(0.05, 1000) == approx(mild, 1e-4),
        "higher loading": insurer(heavy.claims, loading=0.2).capital(0.05, 2000) < mild,
        "impossible": light.ruin_probability(worst, 2000) == 0,
        "a fifth": strict < 1.2 * light.capital(0.001, 2000),
        "a tenth": strict > 0.9 * heavy.capital(0.001),
    }
    check_statements(variant, holds)


def test_pareto_with_given_moments(variant):
    mean, times = variant.drawn
    alpha, minimum, ratio = variant.answers
    heavy, light = stats.pareto(alpha, scale=minimum), stats.expon(scale=mean)
    assert heavy.stats() == approx(light.stats())
    assert ratio == approx(heavy.sf(times * mean) / light.sf(times * mean))


def test_audit_a_simulated_capital(variant):
    paths, target, errors = variant.drawn
    ruined = stats.binom(paths, target)
    true = round(target + errors * ruined.std() / paths, 4)
    assert variant.answers[0] == approx((true * paths - ruined.mean()) / ruined.std())
    plausible = stats.binomtest(round(target * paths), paths, true).pvalue > 0.01
    assert chosen(variant, 1).startswith("Sampling") == plausible


def test_worst_path_as_capital(variant):
    paths, target, confidence = variant.drawn
    short, needed = variant.answers
    # The true probability of ruin at the largest of n losses is the least of n uniforms.
    assert short == approx(stats.beta(1, paths).sf(target))
    assert stats.beta(1, needed).cdf(target) == approx(confidence)


def test_capital_error_under_a_power_tail(variant):
    index, paths, target = variant.drawn
    levels = stats.beta(paths * target, paths * (1 - target) + 1).rvs(200_000, random_state=1)
    light, heavy = (np.log(u).std() for u in (-np.log(levels), levels ** (-1 / index)))
    assert variant.answers == approx([light, heavy, (heavy / light) ** 2], rel=0.03)


def test_horizon_of_a_giant_claim(variant):
    lam, loading, u, years = variant.drawn
    claims = stats.pareto(3)
    drift = loading * lam * claims.mean()

    def risk(t):
        return integrate.quad(lambda s: lam * claims.sf(u + drift * s), 0, t, epsabs=0)[0]

    assert variant.answers[:2] == approx([drift, risk(years)])
    assert risk(variant.answers[2]) == approx(risk(np.inf) / 2)
