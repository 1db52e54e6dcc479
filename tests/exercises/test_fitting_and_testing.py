"""One variant of each family, by a route that its solution does not take."""

from functools import cache

import numpy as np
from pytest import approx
from scipy import stats

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen


def test_exponential_from_payments(variant):
    deductible, most, exact, capped, average = variant.drawn
    losses = deductible + np.repeat([average, most], [exact, capped])
    law = rt.fit(rt.Exponential, losses, deductible=deductible, limit=deductible + most).law
    hidden = stats.nbinom(losses.size, law.sf(deductible)).mean()
    assert variant.answers == approx([law.theta, hidden])


def test_lomax_by_two_moments(variant):
    mean, ratio = variant.drawn
    law = stats.lomax(variant.answers[0], scale=variant.answers[1])
    assert (law.mean(), law.std()) == approx((mean, mean * ratio))


@cache
def facts():
    claims = rt.Lognormal(mu=8, sigma=1).rvs(100, 0)
    stretched = np.where(claims == claims.max(), 2 * claims, claims)

    def same(name, family, other, **options):
        laws = (rt.fit(family, sample, **options).law for sample in (claims, other))
        return np.isclose(*(getattr(law, name) for law in laws))

    def mean(amounts, **terms):
        return rt.fit(rt.Exponential, amounts, **terms).law.theta

    samples = stats.expon.rvs(size=(200, 30), random_state=0)
    p_values = [stats.kstest(sample / sample.mean(), "expon").pvalue for sample in samples]
    return {
        "Weibull shape": same("tau", rt.Weibull, claims / 30),
        "loggamma": same("rate", rt.Loggamma, claims / 30),
        "Doubling": same("tau", rt.Weibull, stretched, method="quantiles"),
        "Treating": mean(np.minimum(claims, 5000)) < mean(claims, limit=5000),
        "Leaving out": np.isclose(mean(claims[claims < 5000]), mean(claims, limit=5000)),
        "Pareto minimum": np.isclose(stats.pareto.fit(claims, floc=0)[2], claims.min()),
        "fail to have": bool(rt.compare_fits([1, 2, 3], [rt.Lomax]).failures),
        "too often": np.mean(np.less(p_values, 0.05)) > 0.05,
    }


def test_false_fitting_statement(variant):
    check_statements(variant, facts())


def test_weibull_below_a_retention(variant):
    low, median, retention, _ = variant.drawn
    payments = [low, median, retention]
    law = rt.fit(rt.Weibull, payments, "quantiles", limit=retention, levels=[0.25, 0.5]).law
    assert variant.answers == approx([law.tau, law.sf(100)])


def test_product_limit_by_hand(variant):
    middle, small, plain = variant.drawn
    a, b, c, d, e = sorted(middle)
    claims = [(0, x) for x in (small, a, b, d)] + [(10, x) for x in (c, e, *[50] * plain)]
    factors = [1 - 1 / sum(low < y <= x for low, x in claims) for y in (small, a, c)]
    assert variant.answers == approx(np.cumprod(factors))


def test_kolmogorov_distance_by_hand(variant):
    *claims, theta = variant.drawn
    test = stats.kstest(claims, stats.expon(scale=theta).cdf)
    assert variant.answers[0] == approx(test.statistic)
    assert (test.pvalue < 0.05) == (chosen(variant, 1) == "Reject the law.")


def test_closest_exponential_by_slider(variant):
    scale, shape = variant.drawn
    claims = stats.weibull_min(shape, scale=scale).ppf(np.arange(1, 24, 2) / 24).round(1)
    best = min(range(2, 25, 2), key=lambda t: stats.kstest(claims / t, "expon").statistic)
    assert variant.answers == approx([best, claims.mean() / best])
    assert claims.mean() > best


def test_pearson_above_a_deductible(variant):
    *counts, d = variant.drawn
    tails = stats.expon(scale=d / np.log(2)).sf(d * np.array([1, 2, 3, 4, np.inf]))
    expected = -sum(counts) * np.diff(tails) / tails[0]
    assert variant.answers == approx([expected[0], *stats.chisquare(counts, expected, ddof=1)])


def test_pareto_index_from_a_layer(variant):
    retention, times, exact, capped, level = variant.drawn
    typical = np.exp(round(exact * level, 1) / exact)
    losses = retention * np.repeat([typical, times], [exact, capped])
    fit = rt.fit(rt.Pareto, losses, deductible=retention, limit=retention * times, minimum=0.3)
    assert variant.answers == approx([fit.law.alpha, fit.standard_errors["alpha"]], rel=1e-5)
