"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import stats
from scipy.integrate import quad

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen


def test_lognormal_from_moments(variant):
    mean, sd, x = variant.drawn
    sigma, mu, share = variant.answers
    law = stats.lognorm(sigma, scale=np.exp(mu))
    assert [law.mean(), law.std(), law.sf(x)] == approx([mean, sd, share])


def test_weibull_in_other_letters(variant):
    power, c = variant.drawn
    theta, mean, _ = variant.answers
    assert stats.weibull_min(1 / power, scale=theta).sf(7) == approx(np.exp(-c * 7 ** (1 / power)))
    assert mean == approx(quad(lambda y: power * y ** (power - 1) * np.exp(-c * y), 0, np.inf)[0])


def test_tail_index_from_a_plot(variant):
    data = variant.data["chart"]["marks"][0]["data"]
    alpha = -np.polyfit(np.log(data["x"]), np.log(data["y"]), 1)[0]
    assert variant.answers[0] == approx(alpha, rel=1e-4)
    finite = np.isfinite(stats.pareto(alpha).stats("mv")).sum()
    assert chosen(variant, 1).startswith(["Neither", "The mean", "Both"][finite])


def test_false_claim_about_sizes(variant):
    lognormal, lomax = rt.Lognormal(mu=0, sigma=1), rt.Lomax(alpha=3, theta=1)
    check_statements(
        variant,
        {
            "Every light": np.isfinite(stats.invgauss(5).var()),
            "Inflation": lognormal.scaled(2).sigma == 1,
            "limited": rt.Lomax(alpha=0.5, theta=1).limited_mean(9) < 9,
            "is Lomax": lomax.sf(5) / lomax.sf(2) == approx(stats.lomax(3, scale=3).sf(3)),
            "skewness": stats.gamma(2, scale=9).stats("s") == stats.gamma(2).stats("s"),
            "all moments": np.isfinite(lognormal.mgf(1e-9)),
            "Weibull": rt.Weibull(tau=2, theta=1).mgf(1) == np.inf,
            "falls": lomax.mean_excess(2) < lomax.mean_excess(1),
        },
    )


def test_sum_of_gamma_bills(variant):
    rate, first, second = variant.drawn
    bills = np.array([stats.gamma(a, scale=1 / rate).stats("mvs") for a in (first, second, 1)])
    mean, variance = bills[:, :2].sum(axis=0)
    skewness = bills[:, 2] @ bills[:, 1] ** 1.5 / variance**1.5
    assert variant.answers == approx([mean**2 / variance, variance**0.5, skewness])


def test_pareto_from_quantiles(variant):
    median, ratio = variant.drawn
    alpha, minimum, mean = variant.answers
    law = stats.pareto(alpha, scale=minimum)
    assert [*law.ppf([0.5, 0.95]), law.mean()] == approx([median, median * ratio, mean])


def test_increased_limit_factor(variant):
    alpha, theta, basic, factor = variant.drawn
    law = stats.lomax(alpha, scale=theta)
    low, high = (law.expect(ub=d) + d * law.sf(d) for d in (basic, factor * basic))
    assert variant.answers == approx([low, high / low])


def test_limit_for_a_share(variant):
    sigma, share, median = variant.drawn
    law, limits = stats.lognorm(sigma, scale=median), variant.problem.parts[0].slider.positions
    enough = [d for d in limits if quad(law.sf, 0, d)[0] >= share * law.mean()]
    assert variant.answers == [min(enough)]


def test_loggamma_moments_by_transform(variant):
    alpha, rate = variant.drawn
    log = stats.gamma(alpha, scale=1 / rate)
    first, second = (quad(lambda y, k=k: np.exp(k * y + log.logpdf(y)), 0, 200)[0] for k in (1, 2))
    mean, variance, order = variant.answers
    assert [mean, variance] == approx([first, second - first**2])
    assert order == approx(log.logpdf(1e6) - log.logpdf(1e6 + 1), rel=1e-5)
