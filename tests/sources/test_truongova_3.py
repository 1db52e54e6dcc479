"""Truongová's chapter 3: mixtures. It prints no figures, only closed forms.

Example 3.4 and exercise 4 are proofs about characteristic functions, with no answer to compare.
"""

from math import exp, pi, sqrt

import numpy as np
from scipy.integrate import quad_vec
from scipy.special import binom, factorial, gamma

import risktheory as rt
from tests.sources.shared import K, S, T

LAM, ALPHA, BETA, MU, NU = 1.7, 2.5, 0.8, 1.3, 2.2
GAMMA, INVERSE_GAUSSIAN = rt.Gamma(alpha=ALPHA, theta=BETA), rt.InverseGaussian(mu=MU, theta=NU)
X = np.array([0.2, 1, 4])


def mixed(masses, density, end=np.inf):
    """Equation (3.3), by quadrature."""
    return quad_vec(lambda theta: masses(theta) * density(theta), 0, end, epsrel=1e-12)[0]


def poisson(mean):
    return exp(-mean) * mean**K / factorial(K)


def test_section_3_1(audit):
    law = rt.MixedPoisson(INVERSE_GAUSSIAN.scaled(LAM))
    audit.exact(mixed(lambda theta: poisson(LAM * theta), INVERSE_GAUSSIAN.pdf), law.pmf(K))
    audit.exact(INVERSE_GAUSSIAN.mgf(LAM * (S - 1)), law.pgf(S))
    audit.exact(LAM * MU, law.mean())
    audit.exact(LAM * MU + LAM**2 * INVERSE_GAUSSIAN.var(), law.var())
    printed = binom(K + ALPHA - 1, K) * (BETA / (1 + BETA)) ** K * (1 + BETA) ** -ALPHA
    audit.exact(printed, rt.MixedPoisson(GAMMA).pmf(K))


def test_table_3_1(audit):
    neyman = rt.Compound(rt.Poisson(lam=0.8), rt.Poisson(lam=LAM))
    audit.exact(neyman.pmf(K), rt.MixedPoisson(rt.Poisson(lam=0.8).scaled(LAM)).pmf(K))
    # Her parameters are chosen to give the mixing law a mean of 1.
    audit.exact(1, rt.InverseGaussian(mu=1, theta=NU).mean())
    audit.exact(1, rt.Lognormal(mu=-(0.7**2) / 2, sigma=0.7).mean())


def test_equations_3_13_and_3_14(audit):
    printed = np.sqrt(NU / (2 * pi * X**3)) * np.exp(-NU * (X - MU) ** 2 / (2 * X * MU**2))
    audit.exact(printed, INVERSE_GAUSSIAN.pdf(X))
    printed = np.exp(-((np.log(X) - MU) ** 2) / (2 * 0.7**2)) / (X * 0.7 * sqrt(2 * pi))
    audit.exact(printed, rt.Lognormal(mu=MU, sigma=0.7).pdf(X))


def test_example_3_1(audit):
    n = 6
    top = gamma(n + 1) * gamma(ALPHA + BETA) * gamma(K + ALPHA) * gamma(n - K + BETA)
    bottom = gamma(n - K + 1) * gamma(K + 1) * gamma(ALPHA) * gamma(BETA) * gamma(ALPHA + BETA + n)
    audit.exact(top / bottom, rt.BetaBinomial(m=n, a=ALPHA, b=BETA).pmf(K))


def test_example_3_2(audit):
    a, law = 0.6, rt.Weibull(tau=2, theta=1)
    integral = mixed(lambda x: exp(-LAM * a * x) * a**K * x**K, law.pdf)
    audit.exact(LAM**K / factorial(K) * integral, rt.MixedPoisson(law.scaled(LAM * a)).pmf(K))


def test_example_3_3(audit):
    law, beta = rt.MixedPoisson(INVERSE_GAUSSIAN), MU**2 / NU
    audit.exact(np.exp(NU / MU * (1 - np.sqrt(1 - 2 * MU**2 * T / NU))), INVERSE_GAUSSIAN.mgf(T))
    root, at_0 = np.sqrt(1 - 2 * beta * (S - 1)), sqrt(1 + 2 * beta)
    audit.exact(np.exp(-MU / beta * (root - 1)), law.pgf(S))
    etnb = rt.ETNB(r=-0.5, beta=2 * beta)
    audit.exact((root - at_0) / (1 - at_0), etnb.pgf(S))
    audit.exact(rt.Compound(rt.Poisson(lam=MU / beta * (at_0 - 1)), etnb).pmf(K), law.pmf(K))


def test_exercise_3_1(audit):
    m, b = 1.5, 3
    top = gamma(K + m) * gamma(ALPHA + b) * gamma(ALPHA + m) * gamma(K + b)
    printed = top / (gamma(K + 1) * gamma(m) * gamma(ALPHA) * gamma(b) * gamma(m + K + ALPHA + b))
    audit.exact(printed, rt.GeneralisedWaring(r=m, a=ALPHA, b=b).pmf(K))
    density = rt.Beta(a=ALPHA, b=b).pdf
    audit.exact(printed, mixed(lambda v: binom(K + m - 1, K) * v**m * (1 - v) ** K, density, 1))


def test_exercise_3_2(audit):
    mixing = rt.Lindley(theta=1 / ALPHA)
    audit.exact(ALPHA**2 / (ALPHA + 1) * (X + 1) * np.exp(-ALPHA * X), mixing.pdf(X))
    factor = ALPHA**2 / (factorial(K) * (ALPHA + 1) ** (K + 2))
    audit.exact(
        factor * (gamma(K + 1) + gamma(K + 2) / (ALPHA + 1)), rt.MixedPoisson(mixing).pmf(K)
    )


def test_exercise_3_3(audit):
    printed = rt.NegativeBinomial(r=ALPHA, beta=BETA * LAM)
    audit.exact(printed.pgf(S), GAMMA.mgf(LAM * (S - 1)))


def test_exercise_3_5(audit):
    audit.exact(rt.Gamma(alpha=ALPHA / 7, theta=BETA).mgf(T) ** 7, GAMMA.mgf(T))
