"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import integrate, stats

import risktheory as rt
from tests.exercises.all_families import check_statements


def model(claims, loading=0.2):
    return rt.CramerLundberg(claims=claims, rate=1, loading=loading)


def test_ruin_without_capital(variant):
    alpha, theta, rho, y = variant.drawn
    claims = stats.lomax(alpha, scale=theta)
    areas = [integrate.quad(claims.sf, start, np.inf)[0] for start in (0, y)]
    assert variant.answers == approx(np.array(areas) / ((1 + rho) * claims.mean()))


def test_reading_a_ruin_curve(variant):
    rho, far, level = variant.drawn
    loading, mean = variant.answers
    insurer = model(rt.Exponential(theta=mean), loading)
    assert insurer.ruin_probability([0, far]) == approx([1 / (1 + rho), level])


def test_false_claim_about_ladders(variant):
    plain, heavy = model(rt.Exponential(theta=1)), model(rt.Lomax(alpha=2, theta=1))
    mixed = model(rt.Mixture([rt.Exponential(theta=1), rt.Exponential(theta=5)], [0.9, 0.1]))
    height = rt.Discrete([1], [1]).equilibrium()
    holds = {
        "atom": plain.maximal_loss().cdf(0) > 0,
        "loading alone": mixed.ruin_probability(0) == approx(plain.ruin_probability(0)),
        "uniform": height.cdf([0.2, 0.7]) == approx([0.2, 0.7]),
        "infinite variance": heavy.maximal_loss().mean() == np.inf,
        "every capital": plain.deficit(0).mean() == approx(plain.deficit(9).mean()),
        "never smaller": height.mean() >= 1,
        "heavier tails": heavy.ruin_probability(0) > 1.0001 * plain.ruin_probability(0),
        "always lowers": mixed.deficit(9).mean() < mixed.deficit(0).mean(),
    }
    check_statements(variant, holds)


def test_staircase_of_record_lows(variant):
    top, rho, k = variant.drawn
    claims = stats.uniform(0, top)
    height = integrate.quad(lambda y: y * claims.sf(y), 0, top)[0] / claims.mean()
    records = stats.nbinom(1, rho / (1 + rho))
    assert variant.answers == approx([records.sf(k - 1), height, records.mean() * height])


def test_ruin_bracket_by_hand(variant):
    theta, rho = variant.drawn
    masses = np.diff([*stats.lomax(1, scale=theta).cdf([0, 1, 2]), 1])
    bounds = [
        rt.Compound(rt.Geometric(beta=1 / rho), rt.Discrete(values, masses)).sf(1)
        for values in ([1, 2, 3], [0, 1, 2])
    ]
    assert variant.answers == approx(bounds)
    assert bounds[1] < model(rt.Lomax(alpha=2, theta=theta), rho).ruin_probability(1) < bounds[0]


def test_phases_of_a_ladder_height(variant):
    first, second, p, rho = variant.drawn
    rates = np.array([[-1 / first, p / first], [0, -1 / second]])
    claims = rt.PhaseType([1, 0], rates)
    start = np.linalg.solve(-rates.T, [1, 0]) / claims.mean()
    matrix = rates - np.outer(rates.sum(axis=1), start) / (1 + rho)
    assert np.linalg.eigvals(matrix).max() == approx(-model(claims, rho).adjustment_coefficient())
    deficit = claims.moment(2) / (2 * claims.mean())
    assert variant.answers == approx([start[1], matrix[0, 1], deficit])


def test_ruin_by_partial_fractions(variant):
    beta, lam, gap = variant.drawn
    claims, u = rt.Gamma(alpha=2, theta=1 / beta), np.array([0, 0.2, 0.5, 1, 4])
    insurer = rt.CramerLundberg(claims=claims, rate=lam, premium=round(2 * lam / beta + gap, 1))
    slow, fast, a, b = variant.answers
    assert a * np.exp(-slow * u) + b * np.exp(-fast * u) == approx(insurer.ruin_probability(u))


def test_ruin_with_a_fixed_benefit(variant):
    size, rho, extra = variant.drawn
    exact = model(rt.Discrete([size], [1]), rho).ruin_probability([size, size * (1 + extra)])
    assert variant.answers == approx(exact, rel=1e-5)


def test_deficit_from_the_renewal_equation(variant):
    mean, rho, capital, depth = variant.drawn
    insurer = model(rt.Exponential(theta=mean), rho)
    start = insurer.ruin_probability(0) * insurer.deficit(0).sf(depth * mean)
    given_ruin = insurer.deficit(capital * mean).sf(depth * mean)
    assert variant.answers == approx([start, insurer.adjustment_coefficient(), given_ruin])
