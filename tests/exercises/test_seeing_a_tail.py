"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import integrate, stats

import risktheory as rt
from risktheory.plots.chart import describe
from tests.exercises.all_families import FAMILIES, check_statements, chosen


def test_empirical_law_of_eight(variant):
    claims, p, k = variant.drawn
    law = rt.Empirical(claims)
    assert variant.answers == approx([law.ppf(p), law.mean_excess(law.isf((k + 0.5) / 8))])


def test_claims_to_see_a_tail(variant):
    rarity, n, error = variant.drawn
    none, needed = variant.answers
    assert none == approx(stats.binom.pmf(0, n, 1 / rarity))
    count = stats.binom(round(needed), 1 / rarity)
    assert count.std() / count.mean() == approx(error)


def test_name_the_mean_excess(variant):
    for one in [variant, *map(FAMILIES["name_the_mean_excess"]._variant, range(1, 20))]:
        y = np.array(describe(one.problem.chart)["marks"][0]["data"]["y"])
        seen = np.digitize(y[-1] / y[0], [0.15, 0.6, 1.5])
        assert chosen(one, 0).startswith(["Uniform", "Gamma", "Exponential", "Lomax"][seen])


def test_false_claim_about_tail_plots(variant):
    law = rt.Exponential(theta=1)
    samples = law.rvs(200 * 100, 1).reshape(200, 100)
    x, band, ordered = samples[0], rt.qq_curve(samples[0], law), np.sort(samples)
    relative = [np.std((samples > u).mean(axis=1)) / law.sf(u) for u in (1, 4)]

    def excess(claims):
        return rt.mean_excess_curve(claims, [1]).y[0]

    holds = {
        "rising": np.diff(rt.Gamma(alpha=0.5, theta=1).mean_excess([1, 2]))[0] > 0,
        "currency": rt.max_to_sum_curve(7 * x).y == approx(rt.max_to_sum_curve(x).y),
        "Weibull": np.corrcoef(np.log(band.x), np.log(band.y))[0, 1] > 0.97,
        "Dropping": excess(x[x > 0.5]) == approx(excess(x)),
        "policy limit": excess(np.minimum(x, 2)) < excess(x),
        "finite mean": np.isinf(excess(rt.Pareto(alpha=0.5, minimum=1).rvs(100, 1))),
        "wholly": ((band.low < ordered) & (ordered < band.high)).all(axis=1).mean() > 0.85,
        "relative": relative[1] < relative[0],
    }
    check_statements(variant, holds)


def test_qq_slopes_by_hand(variant):
    claims, q = np.array(variant.drawn), stats.expon.ppf([[0.2], [0.4], [0.6], [0.8]])
    [theta], [xi] = (np.linalg.lstsq(q, y)[0] for y in (claims - 10, np.log(claims / 10)))
    assert variant.answers == approx([theta, 1 / xi])


def test_read_a_qq_line(variant):
    slope, intercept = variant.drawn
    weibull = stats.weibull_min(variant.answers[0], scale=np.exp(intercept))
    p = np.array([0.2, 0.9])
    assert np.log(weibull.ppf(p)) == approx(intercept + slope * np.log(-np.log1p(-p)))
    lognormal = stats.lognorm(slope, scale=np.exp(intercept))
    assert variant.answers[1:] == approx([weibull.ppf(0.99), lognormal.ppf(0.99)])


def test_straighten_the_qq_plot(variant):
    alpha, slope = variant.answers
    points = describe(variant.problem.parts[0].chart(alpha))["marks"][0]["data"]
    assert points["x"] == approx(points["y"], rel=1e-4)
    assert slope == approx(np.diff(rt.Lomax(alpha=alpha, theta=3).mean_excess([4, 5]))[0])


def test_variance_of_one_claim(variant):
    n, mean, sd, largest = variant.drawn
    # Other claims with the stated moments; their signs do not matter to the squares.
    centre = (n * mean - largest) / (n - 1)
    spread = ((n * sd**2 - (largest - mean) ** 2) / (n - 1) - (centre - mean) ** 2) ** 0.5
    claims = np.append(centre + spread * stats.zscore(np.arange(n - 1)), largest)
    assert (claims.mean(), claims.std()) == approx((mean, sd))
    factor = (np.mean(claims[:-1] ** 2) / np.mean(claims**2)) ** 0.5
    assert variant.answers == approx([rt.max_to_sum_curve(np.abs(claims), 2).y[-1], factor])


def test_law_from_mean_excess(variant):
    c, root = variant.drawn
    shifted = rt.BenktanderII(alpha=1 / c, beta=0.5)
    fall = integrate.quad(lambda u: 1 / (c * (1 + u) ** 0.5), 0, root**2 - 1)[0]
    assert variant.answers[:2] == approx([fall, shifted.sf(root**2)])
    assert shifted.mgf(0.01) == np.inf
    assert chosen(variant, 2).startswith("Heavy")
