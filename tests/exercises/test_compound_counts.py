"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx

from tests.exercises.all_families import chosen
from tests.exercises.brute_compounds import (
    binomial,
    compound,
    modified,
    moments,
    negative_binomial,
    poisson,
)


def test_storms_and_roofs(variant):
    r, beta, nu = variant.drawn
    g = compound(negative_binomial(r, beta), poisson(nu))
    assert variant.answers == approx([moments(g)[1], g[0]])


def test_false_claim_about_compound_counts(variant):
    two, busload = poisson(2), binomial(6, 0.9)
    g, swapped, neyman = compound(two, busload), compound(busload, two), compound(two, two)
    mean, variance, _ = moments(compound(binomial(4, 0.5), [0.5, 0.5]))
    holds = {
        "mean unchanged": moments(g)[0] == approx(moments(swapped)[0]),
        "variance unchanged": moments(g)[1] == approx(moments(swapped)[1]),
        "zero-truncated": compound(modified(two, 0), two)[0] > 0,
        "peaks": g[0] > g[1] < g[6] > g[8] < g[11],
        "below its mean": variance < mean,
        "g_3": compound(two, [*two[:4], two[4:].sum()])[3] == approx(neyman[3]),
        "no accident": neyman[0] == approx(two[0]),
        "both laws": neyman == approx(poisson(4)),
    }
    for option in variant._options[0]:
        [verdict] = [value for phrase, value in holds.items() if phrase in option]
        assert verdict == (option != chosen(variant, 0))


def test_binomial_bernoulli_sieves(variant):
    m, fails, covered = variant.drawn
    g = compound(binomial(m, fails), [1 - covered, covered])
    assert variant.answers == approx([moments(g)[0] / m, g[2]])


def test_sleeping_policies(variant):
    nu, zeros = variant.drawn
    mean, variance, _ = moments(modified(poisson(nu), zeros))
    assert variant.answers == approx([mean / nu, variance])


def test_taxi_passengers(variant):
    lam, m, q = variant.drawn
    assert variant.answers == approx(list(compound(poisson(lam), binomial(m, q))[:3]))


def test_recursion_with_nonzero_a(variant):
    is_binomial, size, chance, secondary = variant.drawn
    beta = chance / (1 - chance)
    primary = binomial(size, chance) if is_binomial else negative_binomial(size, beta)
    assert variant.answers == approx(list(compound(primary, secondary)[:3]))


def test_cluster_size_from_quiet_months(variant):
    mean, _ = variant.drawn
    nu, variance = variant.answers
    g = compound(poisson(mean / nu), poisson(nu))
    assert f"{g[0]:.0%} of its" in variant.form()
    assert variance == approx(moments(g)[1])


def test_zero_modified_primary_recursion(variant):
    lam, p0, f1 = variant.drawn
    primary = modified(poisson(lam), p0)
    pgf, g = np.polynomial.Polynomial(primary), compound(primary, [0, f1, 1 - f1])
    assert variant.answers == approx([pgf.deriv()(0.7) - lam * pgf(0.7), g[1], g[2]])


def test_two_term_poisson_geometric(variant):
    lam, beta = variant.drawn
    g = compound(poisson(lam), negative_binomial(1, beta))
    t, u, g3 = variant.answers
    assert g3 == approx(g[3])
    for k in range(2, 10):
        assert k * g[k] == approx((u + 2 * t * (k - 1)) * g[k - 1] - t**2 * (k - 2) * g[k - 2])
