"""Truongová's chapter 2: the formulas and tables for compound counts."""

from math import exp, log

import numpy as np
from scipy.special import binom, factorial

import risktheory as rt
from tests.sources.by_hand import recursion
from tests.sources.shared import K, S, T, mean_and_variance, odds

LAM, M, N, V = 1.7, 2.5, 8, 0.35
BETA = odds(V)
POISSON, GEOMETRIC = rt.Poisson(lam=LAM), rt.Geometric(beta=BETA)
# The secondary law has a mass at 0, or several misprinted signs would go unseen.
SECONDARY = rt.Discrete([0, 1, 2, 3], [0.2, 0.4, 0.3, 0.1])
Q, PGF, MGF = SECONDARY.pmf(K), SECONDARY.pgf(S), SECONDARY.mgf(T)
MEAN, VAR, SECOND = SECONDARY.mean(), SECONDARY.var(), SECONDARY.moment(2)


def masses(g0, weight, extra=lambda k: 0):
    """The recursion g(k) = extra(k) + the sum of weight(j, k) g(k - j) over j from 1 to k."""
    return recursion(
        g0, len(K), lambda k, g: extra(k) + sum(weight(j, k) * g[k - j] for j in range(1, k + 1))
    )


def etnb_mass(j, m, v):
    """Equation (1.36) as table 2.2 has it; see the errata for the other spelling."""
    return binom(j + m - 1, j) * (1 - v) ** j / (v**-m - 1)


def test_theorems_2_2_to_2_4(audit):
    plain = rt.NegativeBinomial(r=M, beta=BETA)
    for count in (plain, plain.zero_modified(0.6)):
        a, b = count.ab()
        scale, surplus = 1 - a * Q[0], count.pmf(1) - (a + b) * count.pmf(0)
        printed = masses(
            count.pgf(Q[0]),
            lambda j, k, a=a, b=b, scale=scale: (a + j * b / k) * Q[j] / scale,
            lambda k, share=surplus / scale: share * Q[k],
        )
        audit.exact(printed, rt.Compound(count, SECONDARY).pmf(K))


def test_equations_2_7_to_2_9(audit):
    total = rt.Compound(GEOMETRIC, SECONDARY)
    audit.exact(MEAN * GEOMETRIC.mean(), total.mean())
    audit.exact(GEOMETRIC.mean() * VAR + GEOMETRIC.var() * MEAN**2, total.var())
    audit.exact(GEOMETRIC.mgf(np.log(MGF)), total.mgf(T))


def test_section_2_1(audit):
    total = rt.Compound(POISSON, SECONDARY)
    audit.exact(masses(exp(LAM * (Q[0] - 1)), lambda j, k: LAM / k * j * Q[j]), total.pmf(K))
    audit.exact(np.exp(LAM * (PGF - 1)), total.pgf(S))
    audit.exact(np.exp(LAM * (MGF - 1)), total.mgf(T))
    audit.exact((LAM * MEAN, LAM * SECOND), mean_and_variance(total))
    scale, total = log(1 + BETA), rt.Compound(POISSON, rt.Logarithmic(beta=BETA))
    audit.exact(rt.NegativeBinomial(r=LAM / scale, beta=BETA).pmf(K), total.pmf(K))
    printed = masses(exp(-LAM), lambda j, k: LAM / k * (BETA / (1 + BETA)) ** j / scale)
    audit.exact(printed, total.pmf(K))


def test_table_2_1(audit):
    def row(secondary, g0, term):
        audit.exact(
            masses(g0, lambda j, k: j * term(j) / k), rt.Compound(POISSON, secondary).pmf(K)
        )

    row(
        rt.Binomial(m=N, q=V),
        exp(LAM * ((1 - V) ** N - 1)),
        lambda j: LAM * binom(N, j) * V**j * (1 - V) ** (N - j),
    )
    row(
        rt.Poisson(lam=0.8),
        exp(LAM * (exp(-0.8) - 1)),
        lambda j: LAM * exp(-0.8) * 0.8**j / factorial(j),
    )
    row(rt.ETNB(r=-0.4, beta=BETA), exp(-LAM), lambda j: LAM * etnb_mass(j, -0.4, V))
    row(rt.ETNB(r=1, beta=BETA), exp(-LAM), lambda j: LAM * V * (1 - V) ** (j - 1))
    row(rt.ETNB(r=1, beta=BETA), exp(-LAM), lambda j: LAM * BETA ** (j - 1) / (1 + BETA) ** j)


def test_section_2_2(audit):
    total = rt.Compound(GEOMETRIC, SECONDARY)
    below = 1 - (1 - V) * Q[0]
    audit.exact(masses(V / below, lambda j, k: (1 - V) / below * Q[j]), total.pmf(K))
    below = 1 + BETA - BETA * Q[0]
    audit.exact(masses(1 / below, lambda j, k: BETA / below * Q[j]), total.pmf(K))
    for inner, outer in ((PGF, total.pgf(S)), (MGF, total.mgf(T))):
        audit.exact(V / (1 - inner * (1 - V)), outer)
        audit.exact(1 / (1 - BETA * (inner - 1)), outer)
    audit.exact(((1 - V) / V * MEAN, BETA * MEAN), [total.mean()] * 2)
    audit.exact((1 - V) / V * VAR + (1 - V) / V**2 * MEAN**2, total.var())
    audit.exact(BETA * VAR + BETA * (1 + BETA) * MEAN**2, total.var())


def test_table_2_2(audit):
    def row(secondary, g0, factor, term):
        total = rt.Compound(GEOMETRIC, secondary)
        audit.exact(masses(g0, lambda j, k: factor * term(j)), total.pmf(K))

    def poisson_term(j):
        return LAM**j / factorial(j)

    e, m, beta = exp(-LAM), -0.4, 0.7
    row(POISSON, V / (1 - e * (1 - V)), e * (1 - V) / (1 - e * (1 - V)), poisson_term)
    row(POISSON, 1 / (1 + BETA - BETA * e), BETA * e / (1 + BETA - BETA * e), poisson_term)
    etnb = rt.ETNB(r=m, beta=beta)
    row(etnb, V, 1 - V, lambda j: etnb_mass(j, m, 1 / (1 + beta)))
    row(
        etnb,
        1 / (1 + BETA),
        BETA / (1 + BETA),
        lambda j: binom(j + m - 1, j) / ((1 + beta) ** m - 1) * (beta / (1 + beta)) ** j,
    )


def test_table_2_3(audit):
    check_binomial_column(audit)
    check_negative_binomial_column(audit)


def check_binomial_column(audit):
    count = rt.Binomial(m=N, q=V)
    total, g0 = rt.Compound(count, SECONDARY), (1 + V * (Q[0] - 1)) ** N
    printed = (1 - V * (Q[0] - 1)) ** N
    audit.wrong_formula(("1-v(q_M(0)-1)", printed), ("1+v(q_M(0)-1)", g0), library=total.pmf(0))
    assert printed > 1
    audit.exact((-V / (1 - V), (N + 1) * V / (1 - V)), count.ab())
    factor = V / (1 - V + V * Q[0])
    audit.exact(masses(g0, lambda j, k: factor * (j * (N + 1) - k) / k * Q[j]), total.pmf(K))
    audit.exact((1 + V * (PGF - 1)) ** N, total.pgf(S))
    audit.exact((1 + V * (MGF - 1)) ** N, total.mgf(T))
    audit.exact((N * V * MEAN, N * V * SECOND - N * V**2 * MEAN**2), mean_and_variance(total))


def check_negative_binomial_column(audit):
    count = rt.NegativeBinomial(r=M, beta=BETA)
    total = rt.Compound(count, SECONDARY)
    for inner, outer in ((Q[0], total.pmf(0)), (PGF, total.pgf(S)), (MGF, total.mgf(T))):
        audit.exact((V / (1 - inner * (1 - V))) ** M, outer)
        audit.exact((1 - BETA * (inner - 1)) ** -M, outer)
    audit.exact((1 - V, (M - 1) * (1 - V)), count.ab())

    def recursed(factor, slope):
        g0 = (1 - BETA * (Q[0] - 1)) ** -M
        return masses(g0, lambda j, k: factor * (k + j * slope) / k * Q[j])

    audit.exact(recursed((1 - V) / (1 - (1 - V) * Q[0]), M - 1), total.pmf(K))
    factor = BETA / (1 + BETA - BETA * Q[0])
    audit.wrong_formula(
        (r"1+\beta+\beta q_M(0)", recursed(BETA / (1 + BETA + BETA * Q[0]), M - 1)),
        (r"1+\beta-\beta q_M(0)", recursed(factor, M - 1)),
        library=total.pmf(K),
    )
    audit.wrong_formula(
        ("k+j(m+1)", recursed(factor, M + 1)),
        ("k+j(m-1)", recursed(factor, M - 1)),
        library=total.pmf(K),
    )
    audit.exact((M * (1 - V) / V * MEAN, M * BETA * MEAN), [total.mean()] * 2)
    audit.exact(M * (1 - V) / V * (VAR + MEAN**2 / V), total.var())
    audit.exact(M * BETA * SECOND + M * BETA**2 * MEAN**2, total.var())
