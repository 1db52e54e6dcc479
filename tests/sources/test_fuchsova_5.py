"""Fuchsová's chapter 5, recomputed. Her tables are simulations, so they agree up to their noise."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import risktheory as rt

PATHS, HORIZON = 10_000, 2000
TARGETS = np.array([0.05, 0.01, 0.001])
FIVE = {
    "Pareto": rt.Pareto(alpha=2.2765, minimum=1.9625),
    "lognormal": rt.Lognormal(mu=0.7771, sigma=0.9753),
    "loggamma": rt.Loggamma(alpha=2.9786, rate=1 / 0.3433),
    "Weibull": rt.Weibull(tau=0.8, theta=1 / 0.3237),
    "gamma": rt.Gamma(alpha=0.6294, theta=5.5611),
}


def insurer(claims, loading=0.1, rate=0.5):
    return rt.CramerLundberg(claims=claims, rate=rate, loading=loading)


def pareto(minimum=4):
    return rt.Pareto(alpha=3, minimum=minimum)


# The capitals for the three targets, the worst path, and survival from no capital.
COLUMNS = {
    "5.1 and 5.2, base": (insurer(pareto()), [126.39, 201.62, 376.86], 1588.2, 0.091),
    "5.1, minimum 5": (insurer(pareto(5)), [166.5, 264.81, 466.09], 855.69, 0.087),
    "5.1, minimum 6": (insurer(pareto(6)), [199.9, 321.45, 549.72], 1093.79, 0.0916),
    "5.2, loading 15%": (insurer(pareto(), 0.15), [88.63, 146.98, 294.25], 498.36, 0.13),
    "5.2, loading 20%": (insurer(pareto(), 0.2), [70.5, 120.74, 250.57], 840.02, 0.1688),
    "5.3, Pareto": (insurer(FIVE["Pareto"]), [127.81, 242.85, 611.32], 3686.96, 0.0923),
    "5.3, lognormal": (insurer(FIVE["lognormal"]), [150.93, 239.62, 361.51], 498.48, 0.0951),
    "5.3, loggamma": (insurer(FIVE["loggamma"]), [150.16, 272.74, 563.50], 1575.25, 0.0948),
    "5.3, Weibull": (insurer(FIVE["Weibull"]), [144.57, 220.89, 352.14], 487.30, 0.0954),
    "5.3, gamma": (insurer(FIVE["gamma"]), [144.99, 217.85, 345.71], 479.68, 0.0922),
}


def standard_errors_apart(share, exact):
    return np.abs(share - exact) / np.sqrt(share * (1 - share) / PATHS)


@pytest.mark.parametrize("column", COLUMNS)
def test_the_tables_agree_within_their_sampling_error(column):
    model, capitals, worst, survival = COLUMNS[column]
    from_zero, *at_capitals, at_worst = model.ruin_probability([0, *capitals, worst], HORIZON)
    assert standard_errors_apart(TARGETS, at_capitals).max() < 2
    assert standard_errors_apart(survival, 1 - from_zero) < 2
    assert 0.05 < (1 - at_worst) ** PATHS < 0.95


def test_table_5_1(audit):
    exact = [insurer(pareto(a)).capital(0.05, HORIZON) for a in (4, 5, 6)]
    assert np.divide(exact, [4, 5, 6]) == approx(exact[0] / 4, rel=1e-5)
    audit.evidence("129.8 162.3 194.7", exact)
    audit.evidence("5.37", 100 * insurer(pareto()).ruin_probability(126.39, HORIZON))


def test_section_5_1(audit):
    laws, model = [pareto(a) for a in (4, 5, 6)], insurer(pareto())
    audit.exact([6, 7.5, 9], [law.mean() for law in laws])
    audit.exact([12, 18.75, 27], [law.var() for law in laws])
    audit.exact(3.3, model.premium)
    u = np.array([5, 50, 500])
    audit.exact(stats.genpareto(1 / 3, loc=4, scale=4 / 3).sf(u), pareto().sf(u))
    audit.exact(u / (6 * 2) * (4 / u) ** 3, pareto().equilibrium().sf(u))
    audit.exact(u / (0.1 * 6 * 2) * (4 / u) ** 3, model.approximate_ruin(u, "subexponential"))

    income = model.premium * HORIZON
    by_takacs = rt.Compound(rt.Poisson(lam=1000), pareto()).limited_mean(income) / income
    audit.wrong_figures(
        "9",
        "91",
        library=round(100 * model.ruin_probability(0, HORIZON), 2),
        independent=round(100 * by_takacs, 2),
    )


def test_the_asymptote_crosses_where_figure_5_3_shows():
    model, u = insurer(pareto()), np.array([400, 550, 750, 1000])
    below = model.approximate_ruin(u, "subexponential") < model.ruin_probability(u, HORIZON)
    assert below.tolist() == [True, True, False, False]


def test_figure_5_4(audit):
    u = [0, 40, 60, 80, 150, 300]
    first, *others = (
        insurer(pareto(), rate=rate).ruin_probability(u, 1000 / rate) for rate in (0.5, 0.1, 1)
    )
    audit.exact([first, first], others)


def test_section_5_2(audit):
    mean, theta = 3.5, 3.5 / math.gamma(2.25)
    variance = rt.Weibull(tau=0.8, theta=theta).var()
    audit.figures("19.4639 0.3237", [variance, 1 / theta])
    spread = variance / mean**2
    index, log_variance = 1 + math.sqrt(1 + 1 / spread), math.log1p(spread)
    audit.figures("1.9625 2.2765", [mean * (index - 1) / index, index])
    audit.figures("0.7771 0.9753", [math.log(mean) - log_variance / 2, log_variance**0.5])
    audit.figures("0.6294 5.5611", [1 / spread, mean * spread])
    powers = math.log(variance + mean**2) / math.log(mean)
    scale = optimize.brentq(lambda b: math.log1p(-2 * b) / math.log1p(-b) - powers, 0.1, 0.49)
    audit.figures("2.9786 0.3433", [-math.log(mean) / math.log1p(-scale), scale])

    def mean_with(c):
        return integrate.quad(lambda x: math.exp(-c * x**0.8), 0, np.inf, epsabs=1e-12)[0]

    audit.wrong_figures(
        "0.3237",
        "0.4056",
        library=-rt.Weibull(tau=0.8, theta=theta).logsf(1),
        independent=optimize.brentq(lambda c: mean_with(c) - mean, 0.1, 1),
    )
    audit.evidence("4.64", mean_with(0.3237))


def test_the_tails_of_figure_5_7_have_her_order_only_at_middling_sizes():
    def order(x):
        return sorted(FIVE, key=lambda name: -FIVE[name].logsf(x))

    assert order(50) == ["loggamma", "lognormal", "Pareto", "Weibull", "gamma"]
    assert order(200) == ["Pareto", "loggamma", "lognormal", "Weibull", "gamma"]


def test_the_curves_of_figure_5_8_cross_as_she_says():
    ruin = {name: insurer(law).ruin_probability([50, 500], HORIZON) for name, law in FIVE.items()}
    assert min(ruin, key=lambda name: ruin[name][0]) == "Pareto"
    assert sorted(ruin, key=lambda name: -ruin[name][1])[:3] == ["Pareto", "loggamma", "lognormal"]
