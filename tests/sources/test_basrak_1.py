"""Part 1 of Basrak's lecture notes. It has no worked figures, so these are its formulas."""

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import binom, gamma

import risktheory as rt
from tests.sources.by_hand import recursion
from tests.sources.shared import K, S, T, mean_and_variance

LAM, N, P, ALPHA, BETA, KAPPA = 1.7, 8, 0.35, 2.5, 1.25, 3.0
Q = 1 - P
POISSON, BINOMIAL = rt.Poisson(lam=LAM), rt.Binomial(m=N, q=P)
NEGATIVE_BINOMIAL = rt.NegativeBinomial(r=N, beta=Q / P)
CLAIMS, PARETO = rt.Gamma(alpha=ALPHA, theta=1 / BETA), rt.Lomax(alpha=ALPHA, theta=KAPPA)
M1, M2, M3 = (CLAIMS.moment(k) for k in (1, 2, 3))
MGF, X = CLAIMS.mgf(T), np.array([0.5, 2, 9])


def integral(integrand, low, high):
    return quad(integrand, low, high, epsabs=1e-13, epsrel=1e-12)[0]


def test_claim_counts(audit):
    audit.exact(np.exp(LAM * (np.exp(T) - 1)), POISSON.mgf(T))
    audit.exact(POISSON.mgf(np.log(S)), POISSON.pgf(S))
    audit.exact(binom(N, K) * P**K * Q ** (N - K), BINOMIAL.pmf(K))
    audit.exact((N * P, N * P * Q), mean_and_variance(BINOMIAL))
    audit.exact((Q + P * np.exp(T)) ** N, BINOMIAL.mgf(T))
    audit.exact(binom(N + K - 1, K) * P**N * Q**K, NEGATIVE_BINOMIAL.pmf(K))
    audit.exact((N * Q / P, N * Q / P**2), mean_and_variance(NEGATIVE_BINOMIAL))
    audit.exact(P**N * (1 - Q * np.exp(T)) ** -N, NEGATIVE_BINOMIAL.mgf(T))


def test_central_moments(audit):
    """The derivatives of the log of a compound Poisson mgf are the rate times the raw moments."""
    total = rt.Compound(POISSON, CLAIMS)
    raw = [1, *(total.moment(k) for k in range(1, 5))]
    for order, printed in enumerate(
        (LAM * M2, LAM * M3, LAM * CLAIMS.moment(4) + 3 * (LAM * M2) ** 2), start=2
    ):
        terms = (binom(order, k) * raw[k] * (-raw[1]) ** (order - k) for k in range(order + 1))
        audit.exact(printed, sum(terms))


def test_compound_poisson(audit):
    total = rt.Compound(POISSON, CLAIMS)
    audit.exact((LAM * M1, LAM * M2), mean_and_variance(total))
    audit.exact(np.exp(LAM * (MGF - 1)), total.mgf(T))
    audit.exact(LAM * M3 / (LAM * M2) ** 1.5, total.skewness())


def test_compound_binomial(audit):
    total = rt.Compound(BINOMIAL, CLAIMS)
    audit.exact((N * P * M1, N * P * CLAIMS.var() + N * P * Q * M1**2), mean_and_variance(total))
    audit.exact((P * MGF + Q) ** N, total.mgf(T))
    third = N * P * M3 - 3 * N * P**2 * M2 * M1 + 2 * N * P**3 * M1**3
    audit.exact(third / (N * P * M2 - N * P**2 * M1**2) ** 1.5, total.skewness())
    assert rt.Compound(rt.Binomial(m=N, q=0.51), rt.Discrete([3], [1])).skewness() < 0


def test_compound_negative_binomial(audit):
    total = rt.Compound(NEGATIVE_BINOMIAL, CLAIMS)
    audit.exact(N * Q / P * M1, total.mean())
    audit.exact(N * Q / P * M2 + N * Q**2 / P**2 * M1**2, total.var())
    audit.exact(P**N / (1 - Q * MGF) ** N, total.mgf(T))
    third = 3 * N * Q**2 * M1 * M2 / P**2 + 2 * N * Q**3 * M1**3 / P**3 + N * Q * M3 / P
    audit.exact(third, total.skewness() * total.std() ** 3)


def test_renewal_limits(audit):
    """With Erlang waits of two unit phases, N(t) is half a Poisson count, rounded down."""
    wait, k = rt.Gamma(alpha=2, theta=1), np.arange(400)
    counts = [rt.Discrete(k // 2, rt.Poisson(lam=t).pmf(k)) for t in (60, 61)]
    counted, totalled = (
        np.diff([mean_and_variance(law) for law in laws], axis=0)
        for laws in (counts, [rt.Compound(count, CLAIMS) for count in counts])
    )
    lam = 1 / wait.mean()
    audit.exact((lam, wait.var() / wait.mean() ** 3), counted)
    audit.exact((lam * M1, lam * (CLAIMS.var() + wait.var() * lam**2 * M1**2)), totalled)


def test_claim_sizes(audit):
    audit.exact((KAPPA / (KAPPA + X)) ** ALPHA, PARETO.sf(X))
    audit.exact(rt.Pareto(alpha=ALPHA, minimum=1).sf(X / KAPPA + 1), PARETO.sf(X))
    audit.exact(np.exp(-0.4 * X**0.5), rt.Weibull(tau=0.5, theta=0.4**-2).sf(X))
    audit.exact(BETA**ALPHA / gamma(ALPHA) * X ** (ALPHA - 1) * np.exp(-BETA * X), CLAIMS.pdf(X))
    audit.exact((ALPHA / BETA, ALPHA / BETA**2), mean_and_variance(CLAIMS))
    mixed = rt.ContinuousMixture(lambda rate: rt.Exponential(theta=1 / rate), CLAIMS)
    audit.exact(BETA**ALPHA * ALPHA / (X + BETA) ** (ALPHA + 1), mixed.pdf(X))
    burr = rt.Burr(alpha=ALPHA, gamma=2, theta=KAPPA**0.5)
    audit.exact((KAPPA / (KAPPA + X**2)) ** ALPHA, burr.sf(X))


def test_mean_excess_table(audit):
    """The library has no normal law, so that row is left out."""
    audit.exact(1 / LAM, rt.Exponential(theta=1 / LAM).mean_excess(9))
    audit.exact((KAPPA + X) / (ALPHA - 1), PARETO.mean_excess(X))
    # Two rows are asymptotic: the error relative to the last printed term must fall towards 0.
    y = np.array([1e2, 1e3, 1e4])
    gamma_ratio = (BETA * CLAIMS.mean_excess(y) - 1) / ((ALPHA - 1) / (BETA * y))
    y = np.exp([5.0, 50, 500])
    lognormal_ratio = rt.Lognormal(mu=0.4, sigma=0.7).mean_excess(y) / y * (np.log(y) - 0.4) / 0.49
    for ratio in (gamma_ratio, lognormal_ratio):
        errors = abs(ratio - 1)
        assert (errors[1:] < errors[:-1] / 5).all()


def test_panjer_recursion(audit):
    f = [0, 0.5, 0.3, 0.2, 0, 0, 0]

    def masses(count, lag):
        a, b = count.ab()
        return recursion(
            count.pmf(0),
            len(K),
            lambda k, g: sum((a + b * j / k) * f[j] * g[k - lag(j)] for j in range(1, k + 1)),
        )

    audit.wrong_formula(
        ("g_{k-1}", masses(NEGATIVE_BINOMIAL, lambda j: 1)),
        ("g_{k-j}", masses(NEGATIVE_BINOMIAL, lambda j: j)),
        library=rt.convolution(NEGATIVE_BINOMIAL, f, len(K)),
    )
    for count in (POISSON, BINOMIAL):
        assert count.ab()[0] <= 0
        audit.exact(masses(count, lambda j: j), rt.convolution(count, f, len(K)))


def test_excess_of_loss(audit):
    m, k, f = 4, 1.3, PARETO.pdf

    def saved(retention):
        return integral(lambda z: z * f(z + retention), 0, np.inf)

    audit.exact(integral(lambda x: x * f(x), 0, m) + m * PARETO.sf(m), PARETO.limited_mean(m))
    audit.exact(PARETO.mean() - saved(m), PARETO.limited_mean(m))
    audit.exact(saved(m), PARETO.stop_loss(m))
    inflated = PARETO.scaled(k).limited_mean(m)
    audit.exact(integral(lambda x: k * x * f(x), 0, m / k) + m * PARETO.sf(m / k), inflated)
    audit.exact(k * (PARETO.mean() - saved(m / k)), inflated)


def test_adjustment_coefficient(audit):
    model = rt.CramerLundberg(claims=CLAIMS, rate=LAM, loading=0.2)
    xi, c = model.adjustment_coefficient(), 1.2 * LAM * M1
    audit.exact(LAM + c * xi, LAM * CLAIMS.mgf(xi))
    audit.exact(1 + 1.2 * M1 * xi, CLAIMS.mgf(xi))
    assert xi < 2 * (c - LAM * M1) / (LAM * M2)
    assert (model.ruin_probability(X) < np.exp(-xi * X)).all()


def test_exponential_ruin(audit):
    a, theta = 0.6, 0.2
    c = (1 + theta) * LAM / a
    model = rt.CramerLundberg(claims=rt.Exponential(theta=1 / a), rate=LAM, premium=c)
    audit.exact(a - LAM / c, model.adjustment_coefficient())
    printed = np.exp(-theta * X * a / (1 + theta)) / (1 + theta)
    audit.exact(LAM / (a * c) * np.exp(-(a - LAM / c) * X), printed)
    # The library works on a grid here, and promises five digits.
    np.testing.assert_allclose(model.ruin_probability(X), printed, rtol=1e-5)


def test_quota_share(audit):
    own, ceded = 0.2, 0.5

    def premium(claims, loading):
        return rt.CramerLundberg(claims=claims, rate=LAM, loading=loading).premium

    def net_premium(share):
        return premium(CLAIMS, own) - premium(CLAIMS.scaled(1 - share), ceded)

    audit.exact((1 + own - (1 + ceded) * 0.3) * LAM * M1, net_premium(0.7))
    audit.wrong_formula(
        (r"(\theta'-\theta)(1+\theta)", (ceded - own) * (1 + own)),
        (r"(\theta'-\theta)/(1+\theta')", (ceded - own) / (1 + ceded)),
        library=brentq(net_premium, 0.01, 0.99),
    )
    break_even = brentq(lambda share: net_premium(share) - share * LAM * M1, 0.01, 0.99)
    audit.exact(1 - own / ceded, break_even)
