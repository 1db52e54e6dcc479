"""Truongová's chapter 5: the closed forms. Also a law that her table 1.2 leaves out."""

from math import exp, log, pi, sqrt

import numpy as np
from scipy.special import binom, gammainc, ndtr

import risktheory as rt
from tests.sources.by_hand import poisson_masses, recursion
from tests.sources.ruin_by_hand import derivative
from tests.sources.shared import K, S, mean_and_variance
from tests.sources.test_basrak_1 import integral

LAM, THETA, SCALE, U = 1.7, 0.3, 0.8, np.array([0, 0.7, 3, 12])
CLAIMS = rt.Gamma(alpha=2, theta=SCALE)
MODEL = rt.CramerLundberg(claims=CLAIMS, rate=LAM, loading=THETA)
MU, SECOND, C, PSI = CLAIMS.mean(), CLAIMS.moment(2), MODEL.premium, MODEL.ruin_probability


def test_table_1_2(audit):
    """Sibuya's law, with m = -1/2: its generating function is 1 - sqrt(1 - s)."""
    masses = recursion(0.5, len(K), lambda i, p: p[-1] * (1 - 1.5 / (i + 1)))
    audit.exact(masses, abs(binom(0.5, K + 1)))
    less_one = rt.GeneralisedWaring(r=1, a=0.5, b=0.5)
    audit.exact(masses, less_one.pmf(K))
    assert less_one.mean() == np.inf


def test_definition_5_13(audit):
    """The chance of two claims is o(h) by her (5.16), and falls faster than h."""
    h = np.array([1e-1, 1e-2, 1e-3])
    ratios = [rt.Poisson(lam=LAM * step).sf(1) for step in h] / h
    assert (ratios[1:] < ratios[:-1] / 5).all()


def test_poisson_process(audit):
    count = rt.PoissonProcess(rate=LAM).count(2)
    audit.exact(poisson_masses(2 * LAM)[: len(K)], count.pmf(K))
    audit.exact(np.exp(2 * LAM * (S - 1)), count.pgf(S))
    audit.exact(rt.Exponential(theta=1 / LAM).sf(2), count.pmf(0))
    audit.exact((2 * LAM * MU, 2 * LAM * SECOND), mean_and_variance(rt.Compound(count, CLAIMS)))


def test_order_of_the_four_probabilities():
    yearly = rt.DiscreteTimeModel(
        claims=rt.Compound(rt.Poisson(lam=1), rt.Discrete([1], [1])), premium=2
    )
    always = rt.CramerLundberg(claims=rt.Discrete([1], [1]), rate=1, premium=2)
    for middle in (yearly.ruin_probability(1), always.ruin_probability(1, 3)):
        assert yearly.ruin_probability(1, 3) < middle < always.ruin_probability(1)


def test_lundberg(audit):
    kappa = MODEL.adjustment_coefficient()
    audit.exact(((1 + THETA) * LAM * MU, 1 + (1 + THETA) * MU * kappa), (C, CLAIMS.mgf(kappa)))
    assert kappa < 2 * THETA * MU / SECOND
    assert (PSI(U) < np.exp(-kappa * U)).all()
    u, xi = 12, 0.01
    loading = u * (CLAIMS.mgf(-log(xi) / u) - 1) / (-MU * log(xi)) - 1
    audit.exact(xi, rt.CramerLundberg(claims=CLAIMS, rate=LAM, loading=loading).lundberg_bound(u))
    audit.exact(xi, MODEL.lundberg_bound(-log(xi) / kappa))


def test_deficit(audit):
    y, u = 1.1, 2

    def g(surplus):
        return PSI(surplus) * MODEL.deficit(surplus).cdf(y)

    x, weights = np.polynomial.legendre.leggauss(14)
    survived = weights @ [g(u - point) * CLAIMS.pdf(point) for point in x + 1]
    audit.exact(LAM / C * (g(u) - survived - CLAIMS.cdf(u + y) + CLAIMS.cdf(u)), derivative(g, u))
    audit.exact(LAM / C * integral(CLAIMS.sf, 0, y), g(0))
    audit.exact(CLAIMS.sf(y) / MU, MODEL.deficit(0).pdf(y))


def test_survival_equation(audit):
    audit.exact(THETA / (1 + THETA), 1 - PSI(0))
    survived = integral(lambda x: (1 - PSI(2 - x)) * CLAIMS.pdf(x), 0, 2)
    audit.exact(LAM / C * (1 - PSI(2) - survived), -derivative(PSI, 2))


def test_maximal_loss(audit):
    """A ladder height has one phase or two, with equal chances."""

    def convolution_tail(k):
        j = np.arange(k + 1)
        return binom(k, j) / 2.0**k @ (1 - gammainc(k + j[:, None], U / SCALE))

    series = sum(THETA / (1 + THETA) ** (k + 1) * convolution_tail(k) for k in range(1, 150))
    audit.exact(series, PSI(U))
    audit.exact(SECOND / (2 * MU * THETA), MODEL.maximal_loss().mean())


def test_cramer_and_tijms(audit):
    kappa = MODEL.adjustment_coefficient()
    constant = MU * THETA / (2 * SCALE / (1 - SCALE * kappa) ** 3 - MU * (1 + THETA))
    audit.exact(constant, PSI(40) * exp(40 * kappa))
    weight = 1 / (1 + THETA) - constant
    epsilon = (SECOND / (2 * MU * THETA) - constant / kappa) / weight
    audit.exact(weight * np.exp(-U / epsilon) + constant * np.exp(-kappa * U), PSI(U))


def test_where_tijms_is_exact(audit):
    """Her family (a) has a rising hazard rate here, and family (b) a falling one."""
    for other, sign in ((CLAIMS, -1), (rt.Exponential(theta=3), 1)):
        claims = rt.Mixture([rt.Exponential(theta=SCALE), other], [0.4, 0.6])
        model = rt.CramerLundberg(claims=claims, rate=LAM, loading=THETA)
        tijms, cramer = (model.approximate_ruin(U, method) for method in ("tijms", "cramer"))
        audit.exact(tijms, model.ruin_probability(U))
        assert (np.sign(tijms - cramer) == sign).all()


def test_brownian_motion(audit):
    u, tau, drift, variance = 3, 5, THETA * LAM * MU, LAM * SECOND
    audit.exact(drift + variance * MU / SECOND, C)
    ever, spread = exp(-2 * THETA * MU * u / SECOND), sqrt(variance * tau)
    within = ndtr(-(u + drift * tau) / spread) + ever * ndtr(-(u - drift * tau) / spread)

    def first_passage(t):
        return (
            u * exp(-((u + drift * t) ** 2) / (2 * variance * t)) / sqrt(2 * pi * variance * t**3)
        )

    for printed, horizon in ((within, tau), (ever, np.inf)):
        audit.exact(printed, integral(first_passage, 0, horizon))
        audit.exact(printed, MODEL.approximate_ruin(u, "brownian", horizon))
