"""Truongová's chapter 5: the worked examples and the answers to the exercises."""

from fractions import Fraction
from math import exp, log

import numpy as np

import risktheory as rt
from tests.sources.audit import rounded
from tests.sources.by_hand import fractions
from tests.sources.ruin_by_hand import derivative, ruin_over_all_paths
from tests.sources.test_basrak_1 import integral

U, MU, THETA = np.array([0, 0.7, 3, 12]), 1.6, 0.3


def classical(claims, loading):
    return rt.CramerLundberg(claims=claims, rate=1, loading=loading)


def exponentials(rates, weights):
    return rt.Mixture([rt.Exponential(theta=1 / rate) for rate in rates], weights)


def yearly(values, masses, **terms):
    return rt.DiscreteTimeModel(claims=rt.Discrete(values, np.array(masses, dtype=float)), **terms)


EXPONENTIAL = classical(rt.Exponential(theta=MU), THETA)


def test_example_5_1(audit):
    claims, masses = np.array([0, 6]), np.array([0.6, 0.4])
    first = 2 + 3 - claims
    audit.figures("5 -1 3 -3", (first, 3 - claims))
    audit.figures("8 2 -1 -1", first[:, None] + np.outer(first >= 0, 3 - claims))
    audit.figures("0.36 0.24 0.24 0.16", np.outer(masses, masses))
    audit.figures("0.6", 1 - yearly(claims, masses, premium=3).ruin_probability(2, horizon=2))


def test_example_5_2(audit):
    claims, masses = [0, 2, 4, 6], fractions("0.4 0.3 0.2 0.1")
    model = yearly(claims, masses, premium=2.5, interest=0.1, rebate=0.5)

    def ends(start):
        return (start + 2.5) * 1.1 - np.array([0.5, 2, 4, 6])

    first = ends(2)
    audit.figures("4.45 2.95 0.95 -1.05", first)
    audit.figures(
        "5.495 3.995 1.995 -0.005 3.295 1.795 -0.205 -2.205", [ends(u) for u in first[1:3]]
    )
    audit.figures(
        "0.16 0.12 0.08 0.04 0.12 0.09 0.06 0.03 0.08 0.06 0.04 0.02", np.outer(masses[:3], masses)
    )
    audit.figures("0.1 0.19", [model.ruin_probability(2, horizon=n) for n in (1, 2)])
    # The library shows no surpluses, so the second route is exact arithmetic.
    premium, growth, rebate = fractions("2.5 1.1 0.5")
    start = (2 + premium) * growth - rebate
    audit.wrong_figures(
        "4.95 7.695 6.195 4.195 2.195",
        "4.45 7.145 5.645 3.645 1.645",
        library=(first[0], *ends(first[0])),
        independent=(start, *((start + premium) * growth - (x or rebate) for x in claims)),
    )
    chances = dict(zip(claims, masses, strict=True))
    assert ruin_over_all_paths(2, premium, growth, chances, 2, rebate) == Fraction("0.19")


def test_example_5_3(audit):
    """Exercise 5.2 as well."""
    count, k = rt.Poisson(lam=1.7 * 3), np.arange(80)
    audit.exact((5.1, 5.1), (k @ count.pmf(k), (k - 5.1) ** 2 @ count.pmf(k)))


def test_example_5_4(audit):
    audit.exact(THETA / ((1 + THETA) * MU), EXPONENTIAL.adjustment_coefficient())


def test_example_5_5(audit):
    claims = rt.Discrete([1, 2], [0.6, 0.4])
    model = rt.CramerLundberg(claims=claims, rate=4, premium=7)
    audit.figures("1.4 2.2 0.25", (claims.mean(), claims.moment(2), model.loading))

    def newton(keep):
        t, shown = keep(2 * model.loading * claims.mean() / claims.moment(2)), []
        for _ in range(4):
            value = keep(1 + 1.75 * t - claims.mgf(t))
            slope = keep(1.75 - 0.6 * exp(t) - 0.8 * exp(2 * t))
            shown += [t, value, slope]
            t = keep(t - value / slope)
        return *shown[:7], shown[9], t

    audit.figures(
        "0.318182 -0.023796 -0.586454 0.277606 -0.003093 -0.435828 0.270509 0.270290 0.270290",
        newton(float),
        newton(rounded),
    )
    kappa = model.adjustment_coefficient()
    audit.figures("0.270290", kappa)
    audit.wrong_formula(("1+1.75", 2.75), ("1+1.75t", 1 + 1.75 * kappa), library=claims.mgf(kappa))


def test_example_5_6(audit):
    model = classical(rt.Exponential(theta=0.5), 1)
    audit.exact(1, model.adjustment_coefficient())
    audit.figures("4.605170", -log(0.01) / model.adjustment_coefficient())


def test_example_5_7(audit):
    survival = 1 - np.exp(-THETA * U / ((1 + THETA) * MU)) / (1 + THETA)
    audit.exact(survival, 1 - EXPONENTIAL.ruin_probability(U))
    slope = -derivative(EXPONENTIAL.ruin_probability, 1) * exp(THETA / ((1 + THETA) * MU))
    audit.exact(THETA / ((1 + THETA) ** 2 * MU), slope)


def test_example_5_8(audit):
    model = classical(rt.Gamma(alpha=2, theta=0.8), THETA)
    psi, tail = model.ruin_probability, model.claims.sf
    renewal = integral(lambda x: psi(3 - x) * tail(x), 0, 3) + integral(tail, 3, np.inf)
    audit.exact(renewal / model.premium, psi(3))


def test_example_5_9(audit):
    kappa, u = EXPONENTIAL.adjustment_coefficient(), U[1:]
    audit.exact(MU * (1 + THETA) ** 2, derivative(EXPONENTIAL.claims.mgf, kappa))
    constant, psi = 1 / (1 + THETA), EXPONENTIAL.approximate_ruin(u, "cramer")
    audit.wrong_formula(
        (r"Ce^{\kappa u}", constant * np.exp(kappa * u)),
        (r"Ce^{-\kappa u}", constant * np.exp(-kappa * u)),
        library=psi,
    )
    audit.wrong_formula(
        (r"(1+\theta)u", constant * np.exp(-THETA * u / ((1 + THETA) * u))),
        (r"(1+\theta)\mu", constant * np.exp(-THETA * u / ((1 + THETA) * MU))),
        library=psi,
    )


def test_exercise_5_1(audit):
    claims, masses = range(0, 25, 5), fractions("0.4 0.3 0.15 0.1 0.05")
    model = yearly(claims, masses, premium=6, interest=0.12)
    chances = dict(zip(claims, masses, strict=True))
    audit.wrong_figures(
        "0.485750",
        "0.425000",
        library=model.ruin_probability(2, horizon=3),
        independent=ruin_over_all_paths(2, 6, Fraction("1.12"), chances, 3),
    )
    audit.evidence("125 0.300 0.365", (5**3, *(model.ruin_probability(2, n) for n in (1, 2))))


def test_exercise_5_3(audit):
    model = classical(rt.Gamma(alpha=2, theta=MU), 0.32)
    audit.exact(1 / (6 * MU), model.adjustment_coefficient())


def test_exercise_5_4(audit):
    audit.figures("0.285714", classical(rt.Exponential(theta=1), 0.4).adjustment_coefficient())


def test_exercise_5_5(audit):
    claims = exponentials([2, 3], [0.5, 0.5])
    audit.exact(np.exp(-2 * U[1:]) + 1.5 * np.exp(-3 * U[1:]), claims.pdf(U[1:]))
    audit.exact(1, rt.CramerLundberg(claims=claims, rate=4, premium=3).adjustment_coefficient())


def test_exercise_5_6(audit):
    claims = rt.Gamma(alpha=2, theta=1)
    total = rt.Compound(rt.Poisson(lam=1.7), claims)
    audit.exact(3 * total.mean(), total.var())
    audit.exact(2 * THETA / 3, -log(classical(claims, THETA).approximate_ruin(1, "brownian")))


def test_exercise_5_7(audit):
    claims = rt.Mixture([rt.Gamma(alpha=k, theta=1 / 3) for k in (1, 2)], [1 / 3, 2 / 3])
    audit.exact((1 + 6 * U[1:]) * np.exp(-3 * U[1:]), claims.pdf(U[1:]))
    audit.exact(16 / 27 * np.exp(-U), classical(claims, 0.8).approximate_ruin(U, "cramer"))


def test_exercise_5_8(audit):
    model = classical(rt.Gamma(alpha=2, theta=MU), 2)
    printed = 2 / 5 * np.exp(-U / (2 * MU)) - np.exp(-4 * U / (3 * MU)) / 15
    audit.exact(printed, model.approximate_ruin(U, "tijms"))


def test_exercise_5_9(audit):
    claims = exponentials([3, 5], [1 / 3, 2 / 3])
    audit.exact(np.exp(-3 * U[1:]) + 10 / 3 * np.exp(-5 * U[1:]), claims.pdf(U[1:]))
    printed = np.exp(-4 * U) / 45 + 32 / 45 * np.exp(-U)
    audit.exact(printed, classical(claims, 4 / 11).approximate_ruin(U, "tijms"))
