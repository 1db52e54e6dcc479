"""Truongová's chapter 2: examples and exercises. Exercises 1 to 4 are proofs, with no answer."""

from fractions import Fraction
from math import exp, factorial, log

import numpy as np
from mpmath import binomial

import risktheory as rt
from tests.sources.audit import rounded
from tests.sources.by_hand import (
    binomial_masses,
    convolved,
    fractions,
    poisson_masses,
    recursion,
    rounded_poisson_panjer,
)
from tests.sources.shared import K, S, mean_and_variance, odds, pooled

LAM, M, N, V = 1.7, 2.5, 8, 0.35
BETA = odds(V)
POISSON, GEOMETRIC = rt.Poisson(lam=LAM), rt.Geometric(beta=BETA)
ETNB = rt.ETNB(r=-0.5, beta=1)


def test_example_2_1(audit):
    bernoulli = rt.Binomial(m=1, q=(1 - 0.6) / (1 - exp(-LAM)))
    audit.exact(rt.Compound(bernoulli, POISSON).pmf(K), POISSON.zero_modified(0.6).pmf(K))


def test_example_2_2(audit):
    total, hers = rt.Compound(rt.Poisson(lam=3), ETNB), rounded_poisson_panjer(3, ETNB.pmf(K[:4]))
    audit.figures("0.049787 0.127488 0.179163 0.184114", total.pmf(K[:4]), hers)


def test_example_2_3(audit):
    total = rt.Compound(rt.Poisson(lam=3), rt.Binomial(m=6, q=1 / 3))
    audit.figures("0.064789 0.051191", total.pmf([0, 1]))
    q = binomial_masses(6, Fraction(1, 3))
    g = convolved(poisson_masses(3), q, 3)
    audit.wrong_figures("0.048663", "0.084212", library=total.pmf(2), independent=g[2])
    audit.evidence("0.048663", 1.5 * (q[1] * g[1] + 2 * 15 * (1 / 3) ** 2 * (2 / 3) ** 6 * g[0]))


def test_example_2_4(audit):
    mu, inner = LAM / (1 - (1 + BETA) ** -M), (1 - BETA * (S - 1)) ** -M
    audit.wrong_formula(
        (r"\exp\{\mu G-1\}", np.exp(mu * inner - 1)),
        (r"\exp\{\mu(G-1)\}", np.exp(mu * (inner - 1))),
        library=rt.Compound(POISSON, rt.ETNB(r=M, beta=BETA)).pgf(S),
    )
    # With m = -1/2 and beta = 1 the same form holds, but its mu is no Poisson mean.
    mu = LAM / (1 - 2**0.5)
    assert mu < 0
    audit.exact(np.exp(mu * ((2 - S) ** 0.5 - 1)), rt.Compound(POISSON, ETNB).pgf(S))


def test_example_2_5(audit):
    total, mean = rt.Compound(POISSON, rt.Binomial(m=N, q=V)), LAM * N * V
    audit.exact((mean, mean * (1 + (N - 1) * V)), mean_and_variance(total))
    m = -0.4
    total = rt.Compound(POISSON, rt.ETNB(r=m, beta=BETA))
    mean = LAM * m * BETA / (1 - (1 + BETA) ** -m)
    audit.exact((mean, mean * (1 + BETA * (m + 1))), mean_and_variance(total))


def test_example_2_6(audit):
    printed = ETNB.moment(3) / (LAM**0.5 * ETNB.moment(2) ** 1.5)
    audit.exact(printed, rt.Compound(POISSON, ETNB).skewness())


def test_example_2_7(audit):
    secondary, _ = pooled([2, 3], [[0.2, 0.7, 0.1], [0, 0.25, 0.6, 0.15]])
    audit.figures("0.08 0.43 0.40 0.09", secondary.pmf([1, 2, 3, 4]))


def test_example_2_8(audit):
    m, beta, k = np.array([1.5, 0.4]), np.array([0.5, 2]), np.arange(1, 200)
    lam = m @ np.log(1 + beta)
    q = m @ (beta / (1 + beta))[:, None] ** k / (k * lam)
    parts = [rt.NegativeBinomial(r=r, beta=b).pmf(K) for r, b in zip(m, beta, strict=True)]
    total = rt.Compound(rt.Poisson(lam=lam), rt.Discrete(k, q))
    audit.exact(total.pmf(K), np.convolve(*parts)[: len(K)])
    parts = [rt.NegativeBinomial(r=r, beta=BETA).pmf(K) for r in m]
    audit.exact(rt.NegativeBinomial(r=m.sum(), beta=BETA).pmf(K), np.convolve(*parts)[: len(K)])


def test_exercise_2_5(audit):
    total = rt.Compound(POISSON, rt.Poisson(lam=0.8))
    audit.exact(np.exp(LAM * (np.exp(0.8 * (S - 1)) - 1)), total.pgf(S))


def test_exercise_2_6(audit):
    total = rt.Compound(rt.Poisson(lam=7.5), ETNB.zero_modified(0.6))
    hers = rounded_poisson_panjer(7.5, [0.6, *(0.4 * rounded(q) for q in ETNB.pmf([1, 2, 3]))])
    audit.figures("0.049787 0.127487 0.179161 0.184112", total.pmf(K[:4]), hers)


def test_exercise_2_7(audit):
    total = rt.Compound(rt.Poisson(lam=1.5), rt.Logarithmic(beta=odds(0.4)))
    audit.figures("0.223130 0.219163 0.173382 0.126119 0.087723", total.pmf(K[:5]))


def test_exercise_2_8(audit):
    printed = rt.NegativeBinomial(r=-LAM / log(V), beta=BETA)
    audit.exact(printed.pmf(K), rt.Compound(POISSON, rt.Logarithmic(beta=BETA)).pmf(K))


def test_exercise_2_9(audit):
    rows = ["0.1 0.35 0.2 0.2 0.15 0", "0 0.25 0.4 0.25 0.1 0", "0.05 0.2 0.35 0.15 0.15 0.1"]
    table, k = np.array([fractions(row) for row in rows]), K[1:]
    secondary, total = pooled([2, 1, 3], table.astype(float))
    # She prints these as recurring decimals.
    audit.exact(fractions("7/120 31/120 37/120 11/60 17/120 1/20"), secondary.pmf(k))
    q = np.dot([2, 1, 3], table) / 6
    audit.wrong_formula(("g_S(k)", total.pmf(k)), ("q_S(k)", q), library=secondary.pmf(k))
    for g1 in (total.pmf(1), convolved(poisson_masses(6), [0, *q], 2)[1]):
        audit.evidence("0.000868", g1)


def test_exercise_2_10(audit):
    parts = [rt.Compound(rt.Poisson(lam=lam), ETNB).pgf(S) for lam in (0.5, 1, 2)]
    audit.exact(np.exp((ETNB.pgf(S) - 1) * 3.5), np.prod(parts, axis=0))


def test_exercise_2_11(audit):
    def answer(count, secondary, mean, *dispersions):
        for dispersion in dispersions:
            audit.exact((mean, mean * dispersion), mean_and_variance(rt.Compound(count, secondary)))

    answer(POISSON, rt.Poisson(lam=0.8), LAM * 0.8, 1 + 0.8)
    answer(POISSON, rt.ETNB(r=1, beta=BETA), LAM * (1 + BETA), 1 + 2 * BETA)
    answer(GEOMETRIC, POISSON, LAM * BETA, 1 + LAM / V, 1 + LAM * (1 + BETA))
    m, beta = -0.4, 0.7
    p0 = (1 + beta) ** -m
    mean, within = m * beta / (1 - p0), (1 + beta - p0 * (m * beta + beta + 1)) / (1 - p0)
    dispersions = within + mean / V, within + mean * (1 + BETA)
    answer(GEOMETRIC, rt.ETNB(r=m, beta=beta), BETA * mean, *dispersions)


def test_exercise_2_12(audit):
    total = rt.Compound(rt.Geometric(beta=odds(0.35)), rt.Poisson(lam=0.7).zero_truncated())
    q = [0] + [0.7**j / factorial(j) / (exp(0.7) - 1) for j in (1, 2, 3)]
    audit.figures("0.350000", total.pmf(0))
    printed = "0.203352 0.189322 0.167956"
    audit.wrong_figures(
        printed,
        "0.157090 0.125487 0.093828",
        library=total.pmf([1, 2, 3]),
        independent=convolved([0.35 * 0.65**n for n in range(4)], q, 4)[1:],
    )
    factor = 0.65 / (1 - 0.65 * 0.35)

    def step(k, g):
        return rounded(factor * sum(rounded(q[j]) * g[k - j] for j in range(1, k + 1)))

    audit.evidence(printed, recursion(0.35, 4, step)[1:])


def test_exercise_2_13(audit):
    p0 = 0.6
    inner = p0 + p0 * BETA - 1
    total = rt.Compound(rt.Geometric(beta=(BETA - inner) / inner), rt.Geometric(beta=inner))
    audit.exact(GEOMETRIC.zero_modified(p0).pmf(K), total.pmf(K))


def test_exercise_2_14(audit):
    total = rt.Compound(rt.NegativeBinomial(r=1.5, beta=odds(0.6)), rt.Binomial(m=4, q=0.3))
    audit.figures("0.540758 0.147734 0.128606", total.pmf([0, 1, 2]))
    count = [binomial(n + 0.5, n) * 0.6**1.5 * 0.4**n for n in range(60)]
    audit.wrong_figures(
        "0.077464 0.044397",
        "0.077525 0.044410",
        library=total.pmf([3, 4]),
        independent=convolved(count, binomial_masses(4, 0.3), 5)[3:],
    )


def test_exercise_2_15(audit):
    count = rt.NegativeBinomial(r=N, beta=V / (1 - V))
    printed = rt.Compound(count, rt.Geometric(beta=0.7 * (1 - V)))
    audit.exact(printed.pmf(K), rt.Compound(rt.Binomial(m=N, q=V), rt.Geometric(beta=0.7)).pmf(K))


def test_exercise_2_16(audit):
    audit.wrong_formula(
        ("(1-v_1v_2(s-1))^n", (1 - V * 0.6 * (S - 1)) ** N),
        ("(1+v_1v_2(s-1))^n", (1 + V * 0.6 * (S - 1)) ** N),
        library=rt.Compound(rt.Binomial(m=N, q=V), rt.Binomial(m=1, q=0.6)).pgf(S),
    )


def test_exercise_2_17(audit):
    total = rt.Compound(rt.NegativeBinomial(r=M, beta=BETA), POISSON)
    mean = LAM * M * (1 - V) / V
    audit.exact((mean, mean + LAM**2 * M * (1 - V) / V**2), mean_and_variance(total))
    mean = LAM * M * BETA
    audit.exact((mean, mean + LAM**2 * M * BETA * (1 + BETA)), mean_and_variance(total))
    audit.exact((1 - BETA * (np.exp(LAM * (S - 1)) - 1)) ** -M, total.pgf(S))
