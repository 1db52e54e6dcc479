"""One variant of each family, by a route that its solution does not take."""

import mpmath
import numpy as np
from pytest import approx
from scipy import stats
from scipy.integrate import quad

import risktheory as rt
from tests.exercises.all_families import check_statements


def insurer(claims, loading, rate=1):
    return rt.CramerLundberg(claims=claims, rate=rate, loading=loading)


def asymptote(claims, loading, u):
    return insurer(claims, loading).approximate_ruin(u, "subexponential")


def test_capital_from_the_heavy_asymptote(variant):
    alpha, theta, loading, u = variant.drawn
    ruin, capital = variant.answers
    claims = stats.lomax(alpha, scale=theta)
    assert asymptote(claims, loading, [u, capital]) == approx([ruin, 0.001], rel=1e-9)
    assert insurer(claims, loading).ruin_probability(u) == approx(ruin, rel=0.02)


def test_scaling_a_heavy_ruin_probability(variant):
    alpha, factor, loading = variant.drawn
    growth, raised = variant.answers
    claims = rt.Pareto(alpha=alpha, minimum=1)
    wanted = asymptote(claims, loading, 1e6) / factor
    reached = [asymptote(claims, loading, 1e6 * growth), asymptote(claims, raised, 1e6)]
    assert reached == approx([wanted, wanted], rel=1e-9)


def test_false_claim_about_heavy_ruin(variant):
    claims = rt.Lomax(alpha=3, theta=2)
    model, dearer = insurer(claims, 0.2), insurer(claims, 0.4)
    ruin = model.ruin_probability
    check_statements(
        variant,
        {
            "exceed 1": asymptote(claims, 0.2, 0) > 1,
            "no capital": ruin(0) == approx(1 / 1.2),
            "claim rate": insurer(claims, 0.2, rate=9).ruin_probability(50) == approx(ruin(50)),
            "Capping": insurer(claims.layer(limit=9), 0.2).adjustment_coefficient() > 0,
            "ladder heights": claims.var() < claims.equilibrium().var() == np.inf,
            "upper bound": ruin(100) <= asymptote(claims, 0.2, 100),
            "squares": dearer.ruin_probability(1e3) < 10 * ruin(1e3) ** 2,
            "deficit": model.deficit(300).sf(20) < model.deficit(30).sf(20),
        },
    )


def test_weibull_integrated_tail_ruin(variant):
    theta, root, loading = variant.drawn
    claims = stats.weibull_min(0.5, scale=theta)
    ladder = quad(claims.sf, theta * root**2, theta * 100**2, epsabs=0)[0] / claims.mean()
    assert variant.answers[:2] == approx([ladder, ladder / loading], rel=1e-6, abs=0)


def test_capital_where_the_asymptote_holds(variant):
    alpha, loading, allowed = variant.drawn
    theta, capitals = alpha - 1, variant.problem.parts[0].slider.positions

    def ratio(u):
        def transform(s):
            ladder = theta * mpmath.exp(s * theta) * mpmath.expint(alpha, s * theta)
            return (1 - ladder) / (s * (1 + loading - ladder))

        ruin = mpmath.invertlaplace(transform, u, method="dehoog")
        return ruin * loading * (1 + u / theta) ** theta

    place = capitals.index(variant.answers[0])
    assert ratio(capitals[place]) <= 1 + allowed < ratio(capitals[place - 1])


def test_second_order_heavy_ruin(variant):
    alpha, minimum, loading, multiple = variant.drawn
    claims, u = rt.Pareto(alpha=alpha, minimum=minimum), minimum * multiple
    share, capital = variant.answers
    exact = insurer(claims, loading).ruin_probability([u, capital])
    assert exact / asymptote(claims, loading, [u, capital]) - 1 == approx([share, 0.01], rel=0.2)


def test_time_of_the_ruinous_claim(variant):
    alpha, u, drift, years = variant.drawn

    def expected_by(t):
        return quad(lambda s: (1 + drift * s / u) ** -alpha, 0, t)[0]

    within, median = variant.answers
    shares = np.array([expected_by(years), expected_by(median)]) / expected_by(np.inf)
    assert shares == approx([within, 0.5])
