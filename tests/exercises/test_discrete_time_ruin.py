"""One variant of each family, by a route that its solution does not take."""

import math

import mpmath
import numpy as np
from pytest import approx, raises

import risktheory as rt
from tests.exercises.all_families import check_statements
from tests.ruin.test_discrete_time import by_fractions


def yearly(values, masses, premium, **terms):
    return rt.DiscreteTimeModel(claims=rt.Discrete(values, masses), premium=premium, **terms)


def test_survival_with_frozen_paths(variant):
    c, p, u = variant.drawn
    two, three = (by_fractions([0, 2 * c], [1 - p, p], u, years, c) for years in (2, 3))
    assert variant.answers == approx([1 - two, three])


def test_false_claim_about_yearly_ruin(variant):
    halves = [0.5, 0.5]
    model, year = yearly([0, 2], halves, 1), rt.Binomial(m=12, q=0.5).scaled(2)
    psi = model.ruin_probability(1, 12)
    with raises(ValueError, match="heavy") as refusal:
        rt.DiscreteTimeModel(claims=rt.Lognormal(mu=0, sigma=1), premium=2).adjustment_coefficient()
    holds = {
        "longer": model.ruin_probability(1, 13) >= psi,
        "Monthly": psi >= rt.DiscreteTimeModel(claims=year, premium=12).ruin_probability(1, 1),
        "Doubling": yearly([0, 4], halves, 2).ruin_probability(2, 12) == approx(psi),
        "Interest on": yearly([0, 2], halves, 1, interest=0.1).ruin_probability(1, 12) <= psi,
        "without any": yearly([0, 2], halves, 1.5).ruin_probability(0) < 1,
        "no loading": model.ruin_probability(1000) < 1,
        "U(t)": year.sf(13) == approx(psi),
        "guarantee": refusal.value is None,
    }
    check_statements(variant, holds)


def test_order_of_audited_ruin(variant):
    # A hundred equally likely histories, of which each event takes the first few.
    events = [set(range(size)) for size in variant.drawn[0]]
    audited, ever = set.intersection(*events), set.union(*events)
    assert variant.answers == approx([1 - len(audited) / 100, len(ever - audited) / 100])


def test_two_years_with_a_rebate(variant):
    u, c, i, rebate, middle, large, chances = variant.drawn
    quiet = [u * (1 + i) ** n + (c * (1 + i) - rebate) * ((1 + i) ** n - 1) / i for n in (1, 2)]
    psi = by_fractions([0, middle, large], sorted(chances, reverse=True), u, 2, c, i, rebate)
    assert variant.answers == approx([*quiet, psi])


def test_three_years_by_first_step(variant):
    p, i, u, c, loss = variant.drawn
    in_hand = round((u + c) * (1 + i), 9)
    law = [0, min(loss, math.ceil(in_hand) - 1)], [1 - p, p]
    after_bad = by_fractions(*law, round(in_hand - law[0][1], 9), 2, c, i)
    assert variant.answers == approx([after_bad, by_fractions(*law, u, 3, c, i)])


def test_yearly_coefficient_from_moments(variant):
    mean, sd, loading, q, beta = variant.drawn
    size = rt.Gamma(alpha=(mean / sd) ** 2, theta=sd**2 / mean)
    counts = rt.Poisson(lam=7), rt.Binomial(m=30, q=q), rt.NegativeBinomial(r=3, beta=beta)
    totals = [rt.Compound(count, size) for count in counts]
    roots = [np.roots([total.var() / 2, -loading * total.mean(), 0]).max() for total in totals]
    assert variant.answers == approx([*roots, math.log(100) / min(roots)])


def test_yearly_capital_against_lundberg(variant):
    large, p, level = variant.drawn
    psi = yearly([0, large], [1 - p, p], 2).ruin_probability(np.arange(31), 500)
    root = mpmath.findroot(
        lambda r: 1 - p + p * mpmath.exp(large * r) - mpmath.exp(2 * r), (0.01, 2), solver="bisect"
    )
    assert variant.answers == approx([np.argmax(psi <= level), -math.log(level) / float(root)])


def test_ruin_in_equal_steps(variant):
    c, p, steps = variant.drawn
    model = yearly([0, 2 * c], [1 - p, p], c)
    expected = [model.adjustment_coefficient(), model.ruin_probability(steps * c)]
    assert variant.answers == approx(expected)


def test_yearly_maximum_by_records(variant):
    model = yearly([0, 1, 2, 3], [1 - sum(variant.drawn), *variant.drawn], 1)
    assert variant.answers == approx(list(model.ruin_probability([0, 1])))


def test_derive_exponential_yearly_ruin(variant):
    theta, share, multiple = variant.drawn
    model = rt.DiscreteTimeModel(claims=rt.Exponential(theta=theta), premium=variant.answers[0])
    assert model.adjustment_coefficient() == approx(share / theta)
    assert variant.answers[2] == approx(model.ruin_probability(theta * multiple), rel=1e-5)
