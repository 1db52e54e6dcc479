"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import integrate, stats

import risktheory as rt
from risktheory.plots.chart import describe
from tests.exercises.all_families import check_statements


def test_growth_of_the_record(variant):
    alpha, n, factor = variant.drawn
    one, many = stats.pareto(alpha).cdf(variant.answers)
    assert one**n == approx(0.5)
    assert many ** (n * factor) == approx(0.5, abs=1e-3)


def test_raise_the_gpd_threshold(variant):
    xi, beta, u, step = variant.drawn
    law = stats.genpareto(xi, u, beta)
    mean = integrate.quad(law.sf, u + step, np.inf)[0] / law.sf(u + step)
    assert variant.answers == approx([law.sf(u + step) / law.pdf(u + step), mean])


def test_false_claim_about_extremes(variant):
    x = rt.Pareto(alpha=2, minimum=1).rvs(500, 1)
    fit, law = rt.fit_gpd(x, 2), rt.GPD(xi=0.6, beta=1)
    lognormal = rt.Lognormal(mu=0, sigma=1)
    holds = {
        "currency": rt.hill(7 * x, 50) == approx(rt.hill(x, 50)),
        "uniform": rt.hill(np.linspace(1, 2, 100), 10) > 0,
        "upper end": rt.GPD(xi=-0.5, beta=1).sf(2.1) == 0,
        "one constant": rt.fit_gpd(x + 5, 7).law.xi == approx(fit.law.xi),
        "no variance": law.mean() < law.var() == np.inf,
        "deductible": rt.hill(x - 1, 50) == approx(rt.hill(x, 50)),
        "Every heavy": lognormal.logsf(2e100) - lognormal.logsf(1e100) > -100,
        "centred": np.mean(fit.quantile_interval(0.999)) == approx(fit.quantile(0.999), rel=0.1),
    }
    check_statements(variant, holds)


def test_threshold_from_mean_excess(variant):
    start, xi = variant.answers
    curve = describe(variant.problem.parts[0].chart(start))["marks"][0]["data"]
    slopes = np.diff(curve["y"])
    [slope] = np.diff(rt.GPD(xi=xi, beta=1).mean_excess([0, 1]))
    assert slopes[int(start) :] == approx(slope)
    assert slopes[int(start) - 1] != approx(slope)


def test_pot_quantile_and_tvar(variant):
    n, k, u, xi, beta = variant.drawn
    law = rt.Spliced(rt.Uniform(low=0, high=u), rt.GPD(xi=xi, beta=beta), u, k / n)
    assert variant.answers == approx([law.isf(1 / 5000), law.tvar(1 - 1 / 5000)])


def test_hill_and_weissman_by_hand(variant):
    n, *top = variant.drawn
    fit = rt.fit_hill([1] * (n - 5) + top, 4)
    assert variant.answers[:2] == approx([fit.xi, fit.quantile(0.999)])
    assert fit.quantile(1 - variant.answers[2]) == approx(400)


def test_hill_interval_to_quantile(variant):
    k, xi, rarity = variant.drawn
    upper, factor = variant.answers
    assert stats.norm(upper, upper / k**0.5).cdf(xi) == approx(0.025, abs=1e-5)
    high, estimate = stats.pareto([1 / upper, 1 / xi]).isf(1 / rarity)
    assert factor == approx(high / estimate)


def test_pareto_likelihood_estimates(variant):
    n, least, excess = variant.drawn
    logs = round(n * (np.log(least) + excess), 1)
    claims = [least] + [np.exp((logs - np.log(least)) / (n - 1))] * (n - 1)
    alpha = stats.pareto.fit(claims, floc=0)[0]
    smallest = 1 + integrate.quad(lambda x: stats.pareto.sf(x, alpha) ** n, 1, np.inf)[0]
    assert variant.answers == approx([alpha, 1 / smallest])


def test_hill_bias_from_a_logarithm(variant):
    alpha, depth, percent = variant.drawn

    def average(log_u):
        def density(s):
            return (alpha * s - 1) * np.exp(-alpha * (s - log_u)) / log_u

        return integrate.quad(lambda s: (s - log_u) * density(s), log_u, np.inf)[0]

    assert variant.answers[0] == approx(average(depth))
    assert alpha * average(variant.answers[1]) == approx(1 + percent / 100)
