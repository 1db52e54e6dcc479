"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import integrate, optimize, stats

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen


def test_poisson_counts_and_waits(variant):
    rate, hours, silent = variant.drawn
    wait = stats.expon(scale=24 / rate)
    third = stats.gamma(3, scale=24 / rate)
    assert variant.answers == approx([wait.sf(silent + hours) / wait.sf(silent), third.sf(hours)])


def test_name_the_arrival_process(variant):
    counts = np.array([mark._columns["y"] for mark in variant.problem.chart._marks])
    spread, bent = counts[:, -1].std(), counts[:, 50].mean() < 0.38 * counts[:, -1].mean()
    kind = "Renewal" if spread < 2.5 else "Mixed" if spread > 25 else "Homogeneous"
    assert chosen(variant, 0).startswith("Inhomogeneous" if bent else kind)


def test_false_claim_about_arrivals(variant):
    clock = rt.RenewalProcess(waits=rt.Discrete([1], [1]))
    mixed = rt.MixedPoissonProcess(mixing=rt.Exponential(theta=1))
    season = rt.InhomogeneousPoissonProcess(mean_function=lambda t: t + np.sin(t)).count(1)
    holds = {
        "below its mean": clock.count(5).var() < clock.mean(5),
        "seasonal": season.var() == approx(season.mean()),
        "proportional": mixed.count(3).mean() == approx(3 * mixed.count(1).mean()),
        "gamma": rt.PoissonProcess(rate=1).count(2).sf(2) == approx(stats.gamma(3).cdf(2)),
        "expect more": rt.RenewalProcess(waits=rt.Gamma(alpha=0.5, theta=2)).mean(3) > 3,
        "independent": mixed.count(2).var() == approx(2 * mixed.count(1).var()),
        "Every renewal": clock.mean(0.5) == approx(0.5),
        "all waits": clock.mean(100.7) - clock.mean(100.2) == approx(0.5, abs=0.1),
    }
    check_statements(variant, holds)


def test_derive_poisson_process_moments(variant):
    rate, s, t = variant.drawn
    k = np.arange(200)
    joint = np.outer(stats.poisson(rate * s).pmf(k), stats.poisson(rate * (t - s)).pmf(k))
    early, late = k[:, None], k[:, None] + k
    covariance = np.sum(joint * early * late) - np.sum(joint * early) * np.sum(joint * late)
    assert variant.answers[1:] == approx([np.sum(joint * early**2), covariance])


def test_operational_time_of_growth(variant):
    a, b, arrival = variant.drawn

    def expected(start, end):
        return integrate.quad(lambda t: a + b * t, start, end)[0]

    when = optimize.brentq(lambda t: expected(0, t) - arrival, 0, 50)
    assert variant.answers == approx([expected(1, 2), when])


def test_quiet_year_under_mixed_arrivals(variant):
    low, high, share, years = variant.drawn
    count = rt.MixedPoissonProcess(mixing=rt.Discrete([low, high], [1 - share, share])).count
    assert variant.answers == approx([count(years).var(), count(2).pmf(0) / count(1).pmf(0)])


def test_renewal_function_by_hand(variant):
    process = rt.RenewalProcess(waits=rt.Discrete([1, 2, 3], variant.drawn[0]))
    rate = (process.mean(400) - process.mean(100)) / 300
    assert variant.answers == approx([*process.mean([1, 2, 3]), rate], rel=1e-5)


def test_renewal_budget_by_normal_limit(variant):
    wait, ratio, days, mean, sd = variant.drawn
    count = rt.RenewalProcess(waits=rt.Gamma(alpha=ratio**-2, theta=wait * ratio**2)).count(days)
    total = rt.Compound(count, rt.Gamma(alpha=(mean / sd) ** 2, theta=sd**2 / mean))
    assert variant.answers == approx([count.var(), total.ppf(0.975)], rel=0.02)


def test_key_renewal_for_an_old_machine(variant):
    life, cover = variant.drawn
    times = np.random.default_rng(1).uniform(0, life, 10**6).cumsum()
    starts = np.arange(100, times[-1] - cover, 7.0)
    counts = np.searchsorted(times, starts + cover) - np.searchsorted(times, starts)
    assert variant.answers[::2] == approx([counts.mean(), np.mean(counts == 0)], rel=0.01)


def test_proper_and_defective_renewal_equations(variant):
    q, theta, t = variant.drawn
    n = np.arange(1, 300)
    sums = stats.gamma(n, scale=theta)
    assert variant.answers == approx([sums.pdf(t).sum(), (1 - q) * q**n @ sums.sf(t)])
