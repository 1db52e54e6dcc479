"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import stats
from scipy.integrate import quad

import risktheory as rt


def test_lognormal_in_another_currency(variant):
    n, rate, mu, sigma = variant.drawn
    law = rt.fit(rt.Lognormal, np.exp(mu + sigma * np.resize([-1, 1], n)) / rate).law
    assert variant.answers == approx([law.mu, law.sigma, law.mean()])


def test_table_against_bootstrap(variant):
    n, scaled, resamples, reached = variant.drawn
    critical, p_value = variant.answers[:2]
    assert stats.kstwobign.sf(critical * n**0.5) == approx(0.05, rel=1e-3)
    distances = np.where(np.arange(resamples) < reached, 2, 0)
    assert p_value == approx(np.mean(np.append(distances, scaled) >= scaled))
    assert p_value < 0.05 < stats.kstwo(n).sf(scaled / n**0.5)


def test_read_weibull_paper(variant):
    slope, centre = variant.drawn
    law, logs = stats.weibull_min(variant.answers[0], scale=variant.answers[1]), np.array([6, 11])
    assert np.log(-law.logsf(np.exp(logs))) == approx(slope * (logs - centre))


def test_pareto_fit_without_a_mean(variant):
    least, times, cap = variant.drawn
    law = rt.fit(rt.Pareto, [least, least * times**2]).law
    assert variant.answers == approx([law.alpha, law.limited_mean(cap)])
    assert law.mean() == np.inf


def test_claims_without_the_franchise(variant):
    mu, sigma, threshold, n = variant.drawn
    law = stats.lognorm(sigma, scale=np.exp(mu))
    small = quad(lambda x: x * law.pdf(x), 0, threshold)[0]
    more = n / law.sf(threshold) - n
    assert variant.answers == approx([more, 100 * small / (law.mean() - small)])
