"""Truongová's chapter 4: the formulas for claim sizes, totals, approximations and grids."""

from math import exp, log, pi, sqrt

import numpy as np
from scipy.integrate import quad
from scipy.special import gamma, gammainc, ndtr

import risktheory as rt
from tests.sources.by_hand import convolved
from tests.sources.shared import K, S, T

X, ORDERS = np.array([1.6, 3, 9]), np.arange(1, 4)
COUNT, CLAIMS = rt.NegativeBinomial(r=2.5, beta=1.4), rt.Gamma(alpha=2.5, theta=0.8)


def check_law(audit, law, *, pdf, cdf, moments, mean, variance, skewness):
    audit.exact(pdf, law.pdf(X))
    audit.exact(cdf, law.cdf(X))
    audit.exact(moments, [law.moment(k) for k in ORDERS])
    audit.exact(mean, law.mean())
    audit.exact(variance, law.var())
    audit.exact(skewness, law.skewness())


def test_section_4_1_1(audit):
    mu, sigma = 0.4, 0.7
    z, r = (np.log(X) - mu) / sigma, exp(sigma**2)
    check_law(
        audit,
        rt.Lognormal(mu=mu, sigma=sigma),
        pdf=np.exp(-(z**2) / 2) / (X * sigma * sqrt(2 * pi)),
        cdf=ndtr(z),
        moments=np.exp(ORDERS * mu + ORDERS**2 * sigma**2 / 2),
        mean=exp(mu + sigma**2 / 2),
        variance=exp(2 * mu + sigma**2) * (r - 1),
        skewness=sqrt(r - 1) * (r + 2),
    )


def test_section_4_1_2(audit):
    lam = 0.6
    check_law(
        audit,
        rt.Exponential(theta=1 / lam),
        pdf=lam * np.exp(-lam * X),
        cdf=1 - np.exp(-lam * X),
        moments=gamma(ORDERS + 1) / lam**ORDERS,
        mean=1 / lam,
        variance=1 / lam**2,
        skewness=2,
    )


def test_section_4_1_3(audit):
    alpha, beta = 2.5, 0.8
    check_law(
        audit,
        rt.Gamma(alpha=alpha, theta=beta),
        pdf=X ** (alpha - 1) * np.exp(-X / beta) / (gamma(alpha) * beta**alpha),
        cdf=gammainc(alpha, X / beta),
        moments=beta**ORDERS * gamma(ORDERS + alpha) / gamma(alpha),
        mean=alpha * beta,
        variance=alpha * beta**2,
        skewness=2 / sqrt(alpha),
    )


def test_section_4_1_4(audit):
    alpha, lam = 1.5, 4.5
    check_law(
        audit,
        rt.Pareto(alpha=lam, minimum=alpha),
        pdf=alpha**lam * lam / X ** (lam + 1),
        cdf=1 - (alpha / X) ** lam,
        moments=alpha**ORDERS * lam / (lam - ORDERS),
        mean=alpha * lam / (lam - 1),
        variance=alpha**2 * lam / ((lam - 1) ** 2 * (lam - 2)),
        skewness=2 * (lam + 1) / (lam - 3) * sqrt((lam - 2) / lam),
    )


def test_section_4_1_5(audit):
    beta, delta = 2.5, 0.8
    power, (g1, g2, g3) = (X / beta) ** delta, gamma(ORDERS / delta + 1)
    check_law(
        audit,
        rt.Weibull(tau=delta, theta=beta),
        pdf=delta * power * np.exp(-power) / X,
        cdf=1 - np.exp(-power),
        moments=beta**ORDERS * gamma(ORDERS / delta + 1),
        mean=beta * g1,
        variance=beta**2 * (g2 - g1**2),
        skewness=(g3 - 3 * g2 * g1 + 2 * g1**3) / (g2 - g1**2) ** 1.5,
    )


def test_section_4_2_1(audit):
    q = [0.2, 0.4, 0.3, 0.1]
    claims = rt.Discrete(range(4), q)
    total = rt.Compound(COUNT, claims)
    audit.exact(convolved(COUNT.pmf(range(60)), q, len(K)), total.pmf(K))
    audit.exact(COUNT.pgf(claims.pgf(S)), total.pgf(S))
    audit.exact(COUNT.pgf(CLAIMS.mgf(T)), rt.Compound(COUNT, CLAIMS).mgf(T))


def test_section_4_2_2(audit):
    total = rt.Compound(COUNT, CLAIMS)
    audit.exact(COUNT.mean() * CLAIMS.mean(), total.mean())
    audit.exact(COUNT.mean() * CLAIMS.var() + CLAIMS.mean() ** 2 * COUNT.var(), total.var())


def test_section_4_2_3(audit):
    total = rt.Compound(COUNT, CLAIMS)
    z, skew = (X - total.mean()) / total.std(), total.skewness()
    audit.exact(ndtr(z), rt.approximate(total, "normal").cdf(X))
    printed = gammainc(4 / skew**2, 4 / skew**2 + 2 / skew * z)
    audit.exact(printed, rt.approximate(total, "translated gamma").cdf(X))
    half = 1 + skew**2 / 2
    r = np.cbrt(half + sqrt(half**2 - 1)) + np.cbrt(half - sqrt(half**2 - 1)) - 1
    sigma = sqrt(log(r))
    printed = ndtr(sigma / 2 + np.log(z * sqrt(r - 1) + 1) / sigma)
    audit.exact(printed, rt.approximate(total, "translated lognormal").cdf(X))
    unshifted = rt.Lognormal(mu=log(sqrt(1 / (r * (r - 1)))), sigma=sigma)
    audit.exact((sqrt(1 / (r - 1)), 1), (unshifted.mean(), unshifted.var()))


def test_equation_4_73(audit):
    """The recursions (4.70) to (4.72) are those of chapter 2. This is their continuous form."""
    (a, b), n = COUNT.ab(), np.arange(1, 60)
    shapes, theta, weights = CLAIMS.alpha * n, CLAIMS.theta, COUNT.pmf(n)

    def density(x):
        return weights @ ((x / theta) ** (shapes - 1) * exp(-x / theta) / (gamma(shapes) * theta))

    def integrand(y):
        return (a + b * y / 3) * CLAIMS.pdf(y) * density(3 - y)

    audit.exact(COUNT.pmf(1) * CLAIMS.pdf(3) + quad(integrand, 0, 3, epsabs=1e-13)[0], density(3))


def test_section_4_2_5(audit):
    h = 0.5
    printed = np.diff(CLAIMS.cdf(K * h + h / 2), prepend=0)
    audit.exact(printed, rt.discretise(CLAIMS, h, len(K)))

    def share(j, k):
        """Equation (4.81), for two moments."""

        def integrand(x):
            factors = [(x - 2 * k * h - i * h) / ((j - i) * h) for i in range(3) if i != j]
            return np.prod(factors) * CLAIMS.pdf(x)

        return quad(integrand, 2 * k * h, 2 * (k + 1) * h, epsabs=1e-13)[0]

    printed = [share(0, 0), share(1, 0), share(2, 0) + share(0, 1), share(1, 1)]
    audit.exact(printed, rt.discretise(CLAIMS, h, 4, "moments", moments=2))
