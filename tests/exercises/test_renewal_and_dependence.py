"""One variant of each family, by a route that its solution does not take."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
from pytest import approx
from scipy import integrate, optimize, stats

import risktheory as rt
from tests.exercises.all_families import chosen

UNIT, FIXED = rt.Exponential(theta=1), rt.Discrete([1], [1])


def test_two_floods_by_copula(variant):
    p, q, (tau, _) = variant.drawn
    delta = 1 / (1 - float(Fraction(tau)))

    def first_floods_given(v):
        x, y = -math.log(1 - p), -math.log(v)
        norm = (x**delta + y**delta) ** (1 / delta)
        return 1 - math.exp(-norm) * (y / norm) ** (delta - 1) / v

    both = integrate.quad(first_floods_given, 1 - q, 1)[0]
    assert variant.answers == approx([min(p, q), delta, both])


def test_false_claim_about_dependence(variant):
    regular = rt.SparreAndersen(claims=UNIT, waits=FIXED, loading=0.25)
    heavy = rt.SparreAndersen(claims=UNIT, waits=rt.Lomax(alpha=2, theta=1), loading=0.25)
    factor = rt.Gamma(alpha=3, theta=0.5)
    mixed = rt.MixedCramerLundberg(size_rate=factor, arrival_rate=1, premium=1.25)
    clayton, gumbel = rt.ClaytonCopula(delta=2), rt.GumbelCopula(delta=2)
    pairs = clayton.rvs(50, 1).T
    box = sum((-1) ** v.count(0.5) * max(sum(v) - 2, 0) for v in product((0.5, 1), repeat=3))
    holds = {
        "fixed waits": regular.ruin_probability(5) < 0.8 * math.exp(-1),
        "logarithms": stats.kendalltau(*pairs)[0] == stats.kendalltau(*np.log(pairs))[0],
        "Lomax waits": heavy.adjustment_coefficient() > 0,
        "zero capital": mixed.ruin_probability(0) < 0.8,
        "every renewal": regular.ruin_probability(0) == approx(0.8),
        "as rare": mixed.ruin_probability(1e9) < 1e-3,
        "same tail": clayton.tail_dependence() == gumbel.tail_dependence(),
        "is a copula": box >= 0,
    }
    for option in variant._options[0]:
        [verdict] = [value for phrase, value in holds.items() if phrase in option]
        assert verdict == (option != chosen(variant, 0))


def test_two_stage_waits(variant):
    theta, loading, stage = variant.drawn
    waits = rt.Gamma(alpha=2, theta=stage)
    model = rt.SparreAndersen(claims=UNIT.scaled(theta), waits=waits, loading=loading)
    assert variant.answers == approx([model.adjustment_coefficient(), model.capital(0.01)])


def test_waits_from_ruin_curve(variant):
    start, theta = variant.drawn
    mean, premium = variant.answers
    model = rt.SparreAndersen(claims=UNIT.scaled(mean), waits=FIXED, premium=premium)
    drawn = start * np.exp(-(1 - start) / theta * np.array([0, 20]))
    assert model.ruin_probability([0, 20]) == approx(drawn)


def test_two_worlds_of_claims(variant):
    cheap, dear, p, premium, u = variant.drawn
    tails = stats.expon(scale=[cheap, dear]).sf(10)
    posterior = tails * [1 - p, p] / (tails @ [1 - p, p])
    factor = rt.Discrete([1 / cheap, 1 / dear], [1 - p, p])
    model = rt.MixedCramerLundberg(size_rate=factor, arrival_rate=1, premium=premium)
    assert variant.answers == approx([posterior @ tails, model.ruin_probability(u)])


def test_premium_for_unknown_rate(variant):
    alpha, u, target = variant.drawn
    rate = stats.gamma(alpha, scale=1 / alpha)

    def ruin(c):
        return rate.sf(c) + rate.expect(lambda x: x / c * np.exp((x / c - 1) * u), ub=c)

    premium, wait = variant.answers
    assert ruin(premium) <= target < ruin(premium - 0.1)
    assert wait == approx(rate.expect(lambda x: 1 / x))


def test_levy_floors(variant):
    mean, premium = variant.drawn
    sizes, arrivals = stats.levy(scale=1 / mean), stats.levy(scale=1)
    assert sizes.expect(lambda y: 1 / y) == approx(mean)
    assert variant.answers == approx([sizes.cdf(1 / (premium * mean)), arrivals.sf(premium)])


def test_two_factors_and_dilution(variant):
    dear, busy, premium, steady = variant.drawn
    ranks = (np.arange(100) + 0.5) / 100
    sizes, arrivals = np.where(ranks < dear, 1 / 3, 1 / 2), np.where(ranks < 1 - busy, 1, 2)
    costs = [arrivals[:, None] / sizes, arrivals / sizes, arrivals[::-1] / sizes]
    floors = [np.mean(cost >= premium) for cost in costs]
    assert variant.answers == approx([*floors, costs[0].max() + steady - premium])


def test_clayton_ruin_by_hand(variant):
    beta, premium, share = variant.drawn
    factor = rt.Gamma(alpha=2, theta=1 / beta)
    ruin = rt.MixedCramerLundberg(
        size_rate=factor, arrival_rate=1, premium=premium
    ).ruin_probability
    floor = ruin(math.inf)
    capital = optimize.brentq(lambda u: ruin(u) - (1 + share) * floor, 0, 1e4)
    # Given the factors of two pairs, the first has the larger claim with a beta probability.
    tau = stats.beta(2, 2).expect(lambda p: (2 * p - 1) ** 2)
    assert variant.answers == approx([tau, floor, (ruin(7) - floor) * (beta + 7), capital])
