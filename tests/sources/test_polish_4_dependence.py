"""Sections 4.7 and 4.8 of the Polish notes: ruin when a rate is random."""

from itertools import product
from math import exp, gamma, inf, pi, sqrt

import mpmath as mp
import numpy as np
from scipy.optimize import brentq
from scipy.special import erf, erfc

import risktheory as rt
from tests.sources.ruin_by_hand import mixed_ruin
from tests.sources.test_basrak_1 import integral

ALPHA, BETA, LAM, THETA, C, U = 2.5, 1.4, 1.7, 1.3, 1.9, (0.4, 2, 5)


def upper(a, x):
    return float(mp.re(mp.gammainc(a, x)))


def gamma_rate(alpha, beta):
    def density(x):
        return beta**alpha / gamma(alpha) * x ** (alpha - 1) * exp(-beta * x)

    return rt.Gamma(alpha=alpha, theta=1 / beta), density


def levy_rate(alpha):
    def density(x):
        return alpha / (2 * sqrt(pi * x**3)) * exp(-(alpha**2) / (4 * x))

    return rt.Levy(theta=alpha**2 / 2), density


def ruin(u, rate, premium=1, **fixed):
    """The library's values, once quadrature has confirmed them."""
    law, density = rate
    model = rt.MixedCramerLundberg(
        **{"size_rate": law, "arrival_rate": law} | fixed, premium=premium
    )
    values = [model.ruin_probability(x) for x in u]
    by_quadrature = [mixed_ruin(x, density, premium=premium, **fixed) for x in u]
    np.testing.assert_allclose(values, by_quadrature, rtol=1e-9)
    return values


def independent_model(mean, rate):
    return rt.CramerLundberg(claims=rt.Exponential(theta=mean), rate=rate, premium=1)


def audit_lomax_mean(audit):
    law, _ = gamma_rate(ALPHA, BETA)
    audit.exact((1 + np.array(U) / BETA) ** -ALPHA, law.mgf(-np.array(U)))
    audit.wrong_formula(
        (r"\alpha\beta/(\alpha-1)", ALPHA * BETA / (ALPHA - 1)),
        (r"\beta/(\alpha-1)", BETA / (ALPHA - 1)),
        library=law.moment(-1),
    )
    audit.exact((1 / 6, 1 / 2), [rt.Lomax(alpha=3, theta=beta).mean() for beta in (1 / 3, 1)])


def test_section_4_7_1(audit):
    rate, edge = gamma_rate(ALPHA, BETA), LAM / C
    floor = 1 - upper(ALPHA, BETA * edge) / gamma(ALPHA)

    def printed(u):
        factor = edge * exp(edge * u) * BETA * (1 + u / BETA) ** (1 - ALPHA)
        return floor + factor * upper(ALPHA - 1, (BETA + u) * edge) / gamma(ALPHA)

    audit.exact([*map(printed, (0, *U)), floor], ruin((0, *U, inf), rate, C, arrival_rate=LAM))
    tails = rt.Lomax(alpha=ALPHA, theta=BETA).sf(U)
    audit.wrong_formula(
        (r"\alpha", rt.ClaytonCopula(delta=ALPHA).cdf(tails)),
        (r"1/\alpha", rt.ClaytonCopula(delta=1 / ALPHA).cdf(tails)),
        library=rate[0].mgf(-sum(U)),
    )
    audit_lomax_mean(audit)
    audit.evidence("0.4482 0.1161", ruin((0, 5), gamma_rate(3, 1), arrival_rate=1))

    third, plain = exp(-1 / 3), independent_model(0.5, 1)
    audit.exact((25 / 9 * third, (4 / 3 + 2) * exp(-7 / 3)), (upper(3, 1 / 3), upper(2, 7 / 3)))

    def example(u):
        return 1 - 25 / 18 * third + (4 / 3 + u) / (6 * (1 + 3 * u) ** 2) * third

    at_0, at_2, at_5 = ruin((0, 2, 5), gamma_rate(3, 1 / 3), arrival_rate=1)
    audit.exact((1 - 21 / 18 * third, example(2)), (at_0, at_2))
    crossing = brentq(lambda u: example(u) - plain.ruin_probability(u), 1, 9)
    audit.figures("0.5 0.2 4", (plain.ruin_probability(0), at_0, crossing))
    both = (plain.ruin_probability(5), at_5)
    audit.wrong_figures(
        "0.0035 0.0077", "0.0034 0.0078", library=both, independent=(exp(-5) / 2, example(5))
    )
    audit.evidence("0.003369 0.007772 0.164", (*both, at_0))


def test_section_4_7_2(audit):
    def printed(u, alpha, lam, c):
        root, z = sqrt(u * lam / c), alpha / (2 * sqrt(lam / c))
        terms = (
            exp((c * alpha + s * 2 * sqrt(u) * lam) ** 2 / (4 * c * lam))
            * (alpha * sqrt(u) - s)
            * erfc(root + s * z)
            for s in (-1, 1)
        )
        bracket = sum(terms) - 2 * alpha / sqrt(pi * lam / c)
        return erfc(z) + lam / (alpha**2 * c) * exp(-(z**2)) * bracket

    rate, edge = levy_rate(ALPHA), LAM / C
    z, psi = ALPHA / (2 * sqrt(edge)), ruin((*U, 0, inf), rate, C, arrival_rate=LAM)
    at_0 = erfc(z) - exp(-(z**2)) / (z * sqrt(pi)) + 2 * edge / ALPHA**2 * erf(z)
    audit.exact([*(printed(u, ALPHA, LAM, C) for u in U), at_0, erfc(z)], psi)
    audit.exact(erfc(z), upper(0.5, z**2) / sqrt(pi))
    u = U[0]
    rest = integral(lambda x: edge / x * exp(-x * u) * rate[1](x), edge, inf)
    audit.wrong_formula(
        (r"e^{\lambda c/u}", erfc(z) + exp(LAM * C / u) * rest),
        (r"e^{\lambda u/c}", erfc(z) + exp(LAM * u / C) * rest),
        library=psi[0],
    )
    tails = np.exp(-ALPHA * np.sqrt(U))
    audit.exact(tails, rate[0].mgf(-np.array(U)))
    audit.exact(rt.GumbelCopula(delta=2).cdf(tails), rate[0].mgf(-sum(U)))
    audit.wrong_formula(
        (r"1/\alpha^2", 1 / ALPHA**2),
        (r"2/\alpha^2", 2 / ALPHA**2),
        library=rt.Weibull(tau=0.5, theta=ALPHA**-2).mean(),
    )
    example, plain = ruin((0, 1), levy_rate(2), arrival_rate=1), independent_model(0.5, 1)
    audit.exact([printed(u, 2, 1, 1) for u in (0, 1)], example)
    assert list(plain.ruin_probability([0, 1]) > example) == [True, False]


def test_section_4_7_3(audit):
    def printed(u, alpha, beta, mean, c):
        bracket = alpha - upper(alpha + 1, (c * beta - u) / mean) / gamma(alpha)
        factor = mean * beta**alpha * exp(-u / mean) / c * (beta - u / c) ** (-1 - alpha)
        return factor * bracket + upper(alpha, beta * c / mean) / gamma(alpha)

    floor = upper(ALPHA, BETA * C * THETA) / gamma(ALPHA)
    audit.exact(
        [*(printed(u, ALPHA, BETA, 1 / THETA, C) for u in (0, 0.4, 2)), floor],
        ruin((0, 0.4, 2, inf), gamma_rate(ALPHA, BETA), C, size_rate=THETA),
    )
    audit_lomax_mean(audit)
    audit.evidence("0.7760 0.4673", ruin((0, 5), gamma_rate(3, 1), size_rate=3))

    def example(u, decay):
        x = 1 - 3 * u
        bracket = 3 - exp(-x) / 2 * (x**3 + 3 * x**2 + 6 * x + 6)
        return decay / 3**4 * (1 / 3 - u) ** -4 * bracket + 5 / (2 * exp(1))

    rate = gamma_rate(3, 1 / 3)
    psi = ruin((0, 5), rate, size_rate=3)
    audit.figures("0.9767 0.9304", psi)
    audit.figures("0.0045", independent_model(1 / 3, 2).ruin_probability(5))
    audit.exact(2 / 3, independent_model(1 / 3, 2).ruin_probability(0))
    audit.wrong_formula(
        ("1/EX=1/3", ruin((0, 5), rate, size_rate=1 / 3)),
        ("EX=1/3", psi),
        library=[example(u, exp(-3 * u)) for u in (0, 5)],
    )
    audit.wrong_formula(
        ("e^{-3}", example(5, exp(-3))), ("e^{-3u}", example(5, exp(-15))), library=psi[1]
    )


def test_section_4_7_4(audit):
    z = ALPHA / (2 * sqrt(C * THETA))

    def transient(u):
        turn, w = 1j * ALPHA * sqrt(u / C), 1j * sqrt(u * THETA)
        factor = ALPHA * 1j * np.exp(-turn - u * THETA) / (4 * THETA * sqrt(C * u))
        value = factor * (-1 + erf(z - w) + np.exp(2 * turn) * erfc(z + w))
        assert abs(value.imag) < 1e-12
        return value.real

    at_0 = -2 * z**2 * erfc(z) + ALPHA / sqrt(THETA * pi * C) * exp(-(z**2))
    rest = np.array([at_0, *map(transient, U), 0])
    audit.wrong_formula(
        (r"\operatorname{Erfc}", rest + erfc(z)),
        (r"\operatorname{Erf}", rest + erf(z)),
        library=ruin((0, *U, inf), levy_rate(ALPHA), C, size_rate=THETA),
    )
    z, last = 1 / sqrt(3), 2 / sqrt(3 * pi) * exp(-1 / 3)
    psi = ruin((0, inf), levy_rate(2), size_rate=3)
    audit.wrong_figures(
        "0.6042 0.4122",
        "0.7764 0.5858",
        library=psi,
        independent=(erf(z) - 2 / 3 * erfc(z) + last, erf(z)),
    )
    audit.evidence("0.6049 0.4142", (erfc(z) / 3 + last, erfc(z)))
    assert psi[0] > independent_model(1 / 3, 2).ruin_probability(0)


def test_example_4_8_3(audit):
    """The random rate is 1 or 2, the fixed rate is 4, and the two streams are equally busy."""

    def tau_by_pairs(w):
        def sign(first, second):
            chances = product(((first, w), (4, 1 - w)), ((second, w), (4, 1 - w)))
            return sum(p * q * (b - a) / (a + b) for (a, p), (b, q) in chances)

        return np.mean([sign(*pair) ** 2 for pair in product((1, 2), repeat=2)])

    # Tau is 4 E[S(Z1, Z2)] - 1, for the joint survival function S.
    laws = [
        rt.Mixture([rt.Exponential(theta=1 / rate), rt.Exponential(theta=1 / 4)], [0.5, 0.5])
        for rate in (1, 2)
    ]
    above = [
        integral(lambda x, a=a, b=b: a.sf(x) * b.pdf(x), 0, 40) for a, b in product(laws, repeat=2)
    ]
    printed, tau = tau_by_pairs(1) / 4, 4 * np.mean(np.square(above)) - 1
    audit.wrong_formula(
        (r"(\lambda/(\lambda+\lambda'))^2\tau_0", printed),
        (r"E[g(\Theta,\Theta')^2]", tau_by_pairs(0.5)),
        library=tau,
    )
    audit.evidence("0.01125 0.01389", (tau, printed))
