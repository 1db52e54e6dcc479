"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import integrate, stats

import risktheory as rt
from risktheory.deviations.weighted import effective_runs
from risktheory.ruin.estimates import Tally
from tests.exercises.all_families import check_statements


def tilted_moment(n, x, t, power):
    """A moment of the score for n exponential claims, by quadrature."""
    true, tilted = stats.gamma(n), stats.gamma(n, scale=1 / (1 - t))
    s = np.linspace(x, x + 80, 4001)
    return integrate.simpson((true.pdf(s) / tilted.pdf(s)) ** power * tilted.pdf(s), x=s)


def relative_error(n, x, t):
    return np.sqrt((tilted_moment(n, x, t, 2) / tilted_moment(n, x, t, 1) ** 2 - 1) / 1e5)


def test_price_of_plain_simulation(variant):
    runs, hits, target = variant.drawn
    error, needed, bound = variant.answers
    assert error == approx(stats.binom(runs, hits / runs).std() / hits)
    law = stats.binom(round(needed), hits / runs)
    assert law.std() / law.mean() == approx(target, rel=1e-4)
    assert stats.binom(runs, bound).pmf(0) == approx(0.05, rel=0.01)


def test_effective_runs_by_hand(variant):
    small, large = variant.drawn
    scores = 1e-9 * np.repeat([1, large, 0], [small, 1, 999 - small])
    assert variant.answers[0] == approx(effective_runs(Tally.of(scores, np.zeros(1000, int), 1)))


def test_false_claim_about_rare_events(variant):
    claim, count = rt.Exponential(theta=1), rt.Poisson(lam=1)
    model = rt.CramerLundberg(claims=claim, rate=1, loading=1)
    errors = [stats.binom(m, 0.01).std() / m for m in (100, 200)]
    holds = {
        "still gives": tilted_moment(5, 15, 0.9, 1) == approx(stats.gamma(5).sf(15)),
        "Lundberg": rt.simulate_ultimate_ruin(model, 4, seed=1).value < model.lundberg_bound(4),
        "lognormal": rt.Lognormal(mu=0, sigma=1).mgf(1e-6) == np.inf,
        "exceed 1": claim.pdf(0.1) > rt.esscher(claim, 0.5).pdf(0.1),
        "more runs hit": relative_error(5, 15, 0.95) < relative_error(5, 15, 0.7),
        "twice": errors[1] == approx(errors[0] / 2),
        "however rare": stats.binom(100, 1e-9).mean() / 100 == approx(1e-9, abs=0, rel=1e-9),
        "unchanged": rt.esscher(rt.Compound(count, claim), 0.5).count == count,
    }
    check_statements(variant, holds)


def test_tilted_year_score(variant):
    lam, theta, k, beyond = variant.drawn
    total, x = rt.Compound(rt.Poisson(lam=lam), rt.Exponential(theta=theta)), lam * theta * k**2
    t = rt.saddlepoint(total, x)
    log_score = np.log(total.mgf(t)) - t * (x + beyond)
    assert variant.answers == approx([t, rt.esscher(total, t).count.mean(), log_score])


def test_least_sufficient_tilt(variant):
    n, a = variant.drawn
    enough, saddlepoint = variant.answers
    assert relative_error(n, n * a, enough) <= 0.02 < relative_error(n, n * a, enough - 0.05)
    assert saddlepoint == approx(rt.saddlepoint(rt.Exponential(theta=1), a))


def test_asmussen_kroese_by_hand(variant):
    x, a, b, gap = variant.drawn
    third = np.arange(100) + 0.5
    masses = -np.diff(stats.lomax(2).sf(np.append(np.arange(100), np.inf)))
    scores = [3 * masses[(third > y) & (a + y + third > x)].sum() for y in (b, x - gap)]
    assert variant.answers == approx(scores)


def test_ties_at_the_limit(variant):
    q, limit = variant.drawn
    exact = rt.Sum(rt.Discrete([1, limit], [1 - q, q]), 3).sf(2 * limit)
    assert variant.answers[2] == approx(exact)


def test_siegmund_error_derived(variant):
    theta, rho = variant.drawn
    model = rt.CramerLundberg(claims=rt.Exponential(theta=theta), rate=1, loading=rho)
    value, error = rt.simulate_ultimate_ruin(model, 10, paths=100_000, seed=1)
    assert variant.answers[0] == approx(
        rt.esscher(model.claims, model.adjustment_coefficient()).mean()
    )
    assert variant.answers[2] == approx(error / value * 100_000**0.5, rel=0.02)
