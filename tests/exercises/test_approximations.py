"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import stats
from scipy.optimize import brentq

import risktheory as rt
from tests.exercises.all_families import chosen

TABLES = 3e-4  # the statements round the normal quantiles to four digits


def poisson_gamma(lam, shape):
    return rt.Compound(rt.Poisson(lam=lam), rt.Gamma(alpha=shape, theta=1))


def test_two_moment_tail_estimates(variant):
    count, count_sd, size, size_sd, multiple = variant.drawn
    second = count * (size_sd**2 + size**2) + (count_sd**2 + count**2 - count) * size**2
    mean = count * size
    sd = (second - mean**2) ** 0.5
    sigma = brentq(lambda s: stats.lognorm(s).std() / stats.lognorm(s).mean() - sd / mean, 0.01, 2)
    lognormal = stats.lognorm(sigma)
    tails = stats.norm(mean, sd).sf(multiple * mean), lognormal.sf(multiple * lognormal.mean())
    assert variant.answers == approx([sd, *tails])


def test_normal_premium_with_uncertain_rate(variant):
    r, beta, top, level = variant.drawn
    total = rt.Compound(stats.nbinom(r, 1 / (1 + beta)), stats.uniform(0, top))
    assert variant.answers[0] == approx(rt.approximate(total, "normal").ppf(level), rel=TABLES)
    assert total.sf(variant.answers[0]) > 1 - level
    assert "higher" in chosen(variant, 1)


def test_false_claim_about_approximations(variant):
    total = poisson_gamma(5, 1)
    heavy = rt.Compound(rt.Poisson(lam=100), rt.Lomax(alpha=3.05, theta=1))
    shared = rt.Compound(rt.NegativeBinomial(r=4, beta=1e9), rt.Exponential(theta=1))
    power, lognormal = (rt.approximate(total, name) for name in ("normal power", "lognormal"))
    sigma = np.log(lognormal.ppf(stats.norm.cdf(1)) / lognormal.ppf(0.5))
    skewed, plain = (
        abs(rt.approximate(heavy, name).ppf(0.995) - heavy.ppf(0.995))
        for name in ("translated gamma", "normal")
    )
    no_third = rt.Lomax(alpha=2.5, theta=1)
    holds = {
        "negative total": rt.approximate(total, "translated gamma").cdf(0) > 0,
        "Edgeworth": rt.approximate(total, "edgeworth").cdf(np.linspace(-8, 0)).min() < 0,
        "agree": power.ppf(stats.norm.cdf(1)) == approx(total.mean() + total.std()),
        "median": power.ppf(0.5) < total.mean(),
        "but no": no_third.var() < no_third.skewness() == np.inf,
        "right skewness": stats.lognorm(sigma).stats("s") == approx(total.skewness()),
        "always": skewed < plain,
        "without end": shared.skewness() < 0.01,
    }
    for option in variant._options[0]:
        [verdict] = [value for phrase, value in holds.items() if phrase in option]
        assert verdict == (option != chosen(variant, 0))


def test_translated_gamma_by_hand(variant):
    theta, shift, steps = variant.drawn
    alpha, scale, k, tail = variant.answers
    law = stats.gamma(alpha, loc=k, scale=scale)
    mean, variance, skewness = law.stats("mvs")
    stated = f"mean {mean:g}, variance {variance:g} and third central moment "
    assert f"{stated}{skewness * variance**1.5:g}." in variant.form()
    assert tail == approx(law.sf(shift + steps * theta))


def test_normal_power_capital(variant):
    lam, large, share, level = variant.drawn
    total = rt.Compound(rt.Poisson(lam=lam), rt.Discrete([1, large], [1 - share, share]))
    funds, power = rt.approximate(total, "normal").ppf(level), rt.approximate(total, "normal power")
    expected = [total.skewness(), power.ppf(level) - funds, power.sf(funds)]
    assert variant.answers == approx(expected, rel=3 * TABLES)


def test_renewal_normal_estimate(variant):
    wait, shape, days, size, margin = variant.drawn
    n = np.arange(1, 1000)
    at_least = stats.gamma.cdf(days, n * shape, scale=wait / shape)
    count = rt.Discrete(np.arange(999), -np.diff(at_least, prepend=1))
    total = rt.Compound(count, rt.Gamma(alpha=4, theta=size / 4))
    assert variant.answers[0] == approx(total.var(), rel=0.01)
    assert variant.answers[1] == approx(
        stats.norm.sf(margin * total.mean() / total.std()), rel=0.05
    )


def test_portfolio_for_the_normal_law(variant):
    shape, level, factor = variant.drawn
    lam, skewness = variant.answers

    def shortfall(lam):
        n = np.arange(1, 3 * lam + 50)
        funds = stats.norm.ppf(level, lam * shape, (lam * shape * (shape + 1)) ** 0.5)
        return stats.poisson.pmf(n, lam) @ stats.gamma.sf(funds, n * shape)

    assert shortfall(lam) <= factor * (1 - level) < shortfall(lam / 2)
    assert skewness == approx(poisson_gamma(lam, shape).skewness())


def test_lognormal_premium_from_percentiles(variant):
    ratio, least, lam, level = variant.drawn
    alpha, sigma, price = variant.answers
    claims = stats.pareto(alpha, scale=least)
    assert claims.ppf(0.95) / claims.median() == approx(ratio)
    fitted = rt.approximate(rt.Compound(rt.Poisson(lam=lam), claims), "lognormal")
    assert fitted.cdf(fitted.ppf(0.5) * np.exp(sigma)) == approx(stats.norm.cdf(1))
    assert price == approx(fitted.ppf(level), rel=TABLES)


def test_translated_lognormal_by_hand(variant):
    mean, sd, skewness, level = variant.drawn
    unit = stats.lognorm(brentq(lambda s: stats.lognorm(s).stats("s") - skewness, 0.01, 2))
    scale = sd / unit.std()
    quantile = mean + scale * (unit.ppf(level) - unit.mean())
    expected = [unit.std() / unit.mean(), scale * unit.mean(), quantile]
    assert variant.answers == approx(expected, rel=TABLES)


def test_edgeworth_below_zero(variant):
    shape, depth = variant.drawn
    skewness, lam = variant.answers
    series = rt.approximate(rt.Moments(mean=0, variance=1, skewness=skewness), "edgeworth")
    assert series.cdf(-depth) == approx(0, abs=1e-12)
    assert poisson_gamma(lam, shape).skewness() == approx(skewness)
