"""Truongová's chapter 1: counts. Exercises 1, 2 and 4 are proofs, with no answer to compare."""

from fractions import Fraction
from math import exp, log

import numpy as np
import pytest
from scipy.special import binom, factorial

import risktheory as rt
from tests.sources.audit import rounded
from tests.sources.by_hand import binomial_masses, rounded_ab
from tests.sources.shared import K, S, mean_and_variance, odds, sample_moments

LAM, M, N, V, P0 = 1.7, 2.5, 8, 0.35, 0.6
BETA = odds(V)
POISSON, GEOMETRIC = rt.Poisson(lam=LAM), rt.Geometric(beta=BETA)
NEGATIVE_BINOMIAL, BINOMIAL = rt.NegativeBinomial(r=M, beta=BETA), rt.Binomial(m=N, q=V)
LOGARITHMIC = rt.Logarithmic(beta=BETA)
# Each law with her p(0), a and b.
TABLE_1_1 = [
    (POISSON, exp(-LAM), 0, LAM),
    (BINOMIAL, (1 - V) ** N, -V / (1 - V), (N + 1) * V / (1 - V)),
    (NEGATIVE_BINOMIAL, V**M, 1 - V, (M - 1) * (1 - V)),
    (NEGATIVE_BINOMIAL, (1 + BETA) ** -M, BETA / (1 + BETA), (M - 1) * BETA / (1 + BETA)),
    (GEOMETRIC, V, 1 - V, 0),
    (GEOMETRIC, 1 / (1 + BETA), BETA / (1 + BETA), 0),
]


def test_section_1_1(audit):
    audit.exact(exp(-LAM) * LAM**K / factorial(K), POISSON.pmf(K))
    audit.exact(np.exp(LAM * (S - 1)), POISSON.pgf(S))
    audit.exact((LAM, LAM), mean_and_variance(POISSON))
    audit.exact(rt.Poisson(lam=0.3 * LAM).pmf(K), POISSON.thinned(0.3).pmf(K))


def test_section_1_2(audit):
    audit.exact(V * (1 - V) ** K, GEOMETRIC.pmf(K))
    audit.exact(BETA**K / (1 + BETA) ** (K + 1), GEOMETRIC.pmf(K))
    audit.exact(V / (1 - S * (1 - V)), GEOMETRIC.pgf(S))
    audit.exact(1 / (1 - BETA * (S - 1)), GEOMETRIC.pgf(S))
    audit.exact(((1 - V) / V, (1 - V) / V**2), mean_and_variance(GEOMETRIC))
    audit.exact((BETA, BETA * (1 + BETA)), mean_and_variance(GEOMETRIC))


def test_section_1_3(audit):
    law, ways = NEGATIVE_BINOMIAL, binom(K + M - 1, K)
    audit.exact(ways * V**M * (1 - V) ** K, law.pmf(K))
    audit.exact(ways * (1 + BETA) ** -M * (BETA / (1 + BETA)) ** K, law.pmf(K))
    audit.exact((V / (1 - S * (1 - V))) ** M, law.pgf(S))
    audit.exact((1 - BETA * (S - 1)) ** -M, law.pgf(S))
    audit.exact((M * (1 - V) / V, M * (1 - V) / V**2), mean_and_variance(law))
    audit.exact((M * BETA, M * BETA * (1 + BETA)), mean_and_variance(law))


def test_section_1_4(audit):
    audit.exact(binomial_masses(N, V), BINOMIAL.pmf(range(N + 1)))
    audit.exact((1 + V * (S - 1)) ** N, BINOMIAL.pgf(S))
    audit.exact((N * V, N * V * (1 - V)), mean_and_variance(BINOMIAL))


def test_table_1_1(audit):
    """Also the answer to exercise 6."""
    for law, *printed in TABLE_1_1:
        audit.exact(printed, (law.pmf(0), *law.ab()))


def test_section_1_6(audit):
    law, k = NEGATIVE_BINOMIAL, K[1:]
    modified, truncated, p0 = law.zero_modified(P0), law.zero_truncated(), V**M
    c = (1 - P0) / (1 - p0)
    audit.exact(c * law.pmf(k), modified.pmf(k))
    audit.exact(1 - c + c * law.pgf(S), modified.pgf(S))
    audit.exact(law.pmf(k) / (1 - p0), truncated.pmf(k))
    audit.exact((law.pgf(S) - p0) / (1 - p0), truncated.pgf(S))
    audit.exact((1 - P0) * truncated.pmf(k), modified.pmf(k))
    audit.exact(P0 + (1 - P0) * truncated.pgf(S), modified.pgf(S))
    audit.exact(-((1 - V) ** k) / (k * log(V)), LOGARITHMIC.pmf(k))
    audit.exact(BETA**k / (k * (1 + BETA) ** k * log(1 + BETA)), LOGARITHMIC.pmf(k))


def test_equations_1_36_and_1_37(audit):
    m, k = -0.4, K[1:]
    top, masses = binom(k + m - 1, k) * (1 - V) ** k, rt.ETNB(r=m, beta=BETA).pmf(k)
    audit.wrong_formula(
        ("v^{-m-1}", top / V ** (-m - 1)), ("v^{-m}-1", top / (V**-m - 1)), library=masses
    )
    audit.wrong_formula(
        (r"(1+\beta)^{m-1}", top / (1 + BETA) ** (m - 1)),
        (r"(1+\beta)^m-1", top / ((1 + BETA) ** m - 1)),
        library=masses,
    )


def test_table_1_2(audit):
    m, share, k = -0.4, BETA / (1 + BETA), K[2:]
    etnb = rt.ETNB(r=m, beta=BETA)
    rows = [(law, a, b) for law, _, a, b in TABLE_1_1]
    rows += [(etnb, 1 - V, (m - 1) * (1 - V)), (etnb, share, (m - 1) * share)]
    rows += [(LOGARITHMIC, 1 - V, V - 1), (LOGARITHMIC, share, -share)]
    for law, a, b in rows:
        for version in (law.zero_truncated(), law.zero_modified(P0)):
            audit.exact(a + b / k, version.pmf(k) / version.pmf(k - 1))


def test_example_1_1(audit):
    audit.exact(np.exp(LAM * (S - 1)), rt.NegativeBinomial(r=1e12, beta=LAM / 1e12).pgf(S))


def test_example_1_2(audit):
    audit.exact((0, LAM), POISSON.ab())


def test_example_1_3(audit):
    table = rt.FrequencyTable([7840, 1317, 239, 42, 14, 4, 4, 1])
    audit.exact(9461, table.policies)
    audit.figures(
        "0.167985 0.362946 0.527197 1.333333 1.428571 6.000000 1.750000", table.ratios()[1]
    )
    audit.figures("0.214354 0.288931", sample_moments(table))


def test_example_1_4(audit):
    law, k = rt.NegativeBinomial(r=2.5, beta=0.5), [1, 2, 3]
    audit.exact((1 / 3, 1 / 2), law.ab())
    audit.figures("0.362887 0.302406 0.176404 0.088202", law.pmf([0, *k]))
    hers = rounded_ab(0.302406 / (1 - 0.362887), 1 / 3, 1 / 2, k)
    audit.figures("0.474650 0.276879 0.138440", law.zero_truncated().pmf(k), hers)
    audit.figures("0.189860 0.110752 0.055376", law.zero_modified(0.6).pmf(k))


def test_example_1_5(audit):
    law, k = rt.ETNB(r=-0.5, beta=1), [1, 2, 3]
    audit.exact((1 / 2, -3 / 4), law.ab())
    audit.figures("0.853553 0.106694 0.026674", law.pmf(k))
    hers = [0.4 * rounded(mass) for mass in law.pmf(k)]
    audit.figures("0.341421 0.042678 0.010670", law.zero_modified(0.6).pmf(k), hers)


def test_example_1_6(audit):
    law, k = GEOMETRIC.zero_truncated(), K[1:]
    audit.exact(BETA ** (k - 1) / (1 + BETA) ** k, law.pmf(k))
    audit.exact(S / (1 + BETA - BETA * S), law.pgf(S))
    audit.exact((1 + BETA, BETA * (1 + BETA)), mean_and_variance(law))
    audit.exact(S * V / (1 + S * (V - 1)), law.pgf(S))
    audit.exact((1 / V, (1 - V) / V**2), mean_and_variance(law))


def test_example_1_7(audit):
    scale = log(1 + BETA)
    audit.exact(1 - np.log(1 - BETA * (S - 1)) / scale, LOGARITHMIC.pgf(S))
    audit.exact(BETA / scale, LOGARITHMIC.mean())
    audit.exact(BETA * ((1 + BETA) * scale - BETA) / scale**2, LOGARITHMIC.var())


def test_example_1_8(audit):
    printed = (1 - (P0 + P0 * BETA - 1) * (S - 1)) / (1 - BETA * (S - 1))
    audit.exact(printed, GEOMETRIC.zero_modified(P0).pgf(S))


def test_exercise_1_3(audit):
    audit.exact(NEGATIVE_BINOMIAL.mgf(np.log(S)), NEGATIVE_BINOMIAL.pgf(S))


def test_exercise_1_5(audit):
    audit.exact(np.exp(LAM * (S - 1)), rt.Binomial(m=10**12, q=LAM / 1e12).pgf(S))


def test_exercise_1_7(audit):
    table = rt.FrequencyTable([861, 121, 13, 3, 1, 0, 1])
    audit.figures("0.166000 0.224669", sample_moments(table))


def test_exercise_1_8(audit):
    audit.figures("0.100100 0.100290", sample_moments(rt.FrequencyTable([9048, 905, 45, 2])))


def test_exercise_1_9(audit):
    law, hers = rt.Poisson(lam=0.7), rounded_ab(exp(-0.7), 0, 0.7, range(4))
    audit.figures("0.496585 0.347610 0.121664 0.028388", law.pmf(range(4)), hers)
    audit.figures("0.000000 0.690504 0.241676 0.056391", law.zero_truncated().pmf(range(4)))


def test_exercise_1_10(audit):
    law, k = rt.Poisson(lam=0.25), np.arange(5)
    audit.figures("0.778801 0.194700 0.024338 0.002028 0.000127", law.pmf(k))
    audit.figures("0.000000 0.880203 0.110025 0.009169 0.000573", law.zero_truncated().pmf(k))
    audit.figures("0.264061 0.033008 0.002751 0.000172", law.zero_modified(0.7).pmf(k[1:]))


def test_exercise_1_11(audit):
    law, k, a = rt.NegativeBinomial(r=2, beta=0.45), np.arange(6), 0.45 / 1.45
    hers = rounded_ab(1.45**-2, a, a, k)
    audit.figures("0.475624 0.295215 0.137428 0.056867 0.022060 0.008215", law.pmf(k), hers)
    audit.figures(
        "0.000000 0.562983 0.262078 0.108446 0.042070 0.015667",
        law.zero_truncated().pmf(k),
        [0, *rounded_ab(hers[1] / (1 - hers[0]), a, a, k[1:])],
    )
    audit.figures("0.281492 0.131039 0.054223 0.021035 0.007834", law.zero_modified(0.5).pmf(k[1:]))


def test_exercise_1_12(audit):
    law, k, a, b = rt.Binomial(m=6, q=0.25), np.arange(4), -1 / 3, 7 / 3
    hers = rounded_ab(0.75**6, a, b, k)
    audit.figures("0.177979 0.355958 0.296631", law.pmf(k[:3]), hers[:3])
    exact = binomial_masses(6, Fraction(1, 4))[3]
    audit.wrong_figures("0.131838", "0.131836", library=law.pmf(3), independent=exact)
    audit.evidence("135 1024", exact.as_integer_ratio())
    assert hers[3] != pytest.approx(0.131838, abs=5e-7)
    truncated = rounded_ab(hers[1] / (1 - hers[0]), a, b, k[1:])
    audit.figures(
        "0.000000 0.433028 0.360857 0.160381", law.zero_truncated().pmf(k), [0, *truncated]
    )
    modified = np.multiply(0.7, truncated)
    audit.figures("0.303120 0.252600 0.112267", law.zero_modified(0.3).pmf(k[1:]), modified)


def test_exercise_1_13(audit):
    law, k = rt.Logarithmic(beta=odds(0.4)), np.arange(5)
    audit.figures("0.000000 0.654814 0.196444 0.078578 0.035360", law.pmf(k))
    audit.figures("0.294666 0.088400 0.035360 0.015912", law.zero_modified(0.55).pmf(k[1:]))


def test_exercise_1_14(audit):
    p0 = (1 - V) ** N
    audit.exact((np.exp(LAM * S) - 1) / (exp(LAM) - 1), POISSON.zero_truncated().pgf(S))
    audit.exact(((1 + V * (S - 1)) ** N - p0) / (1 - p0), BINOMIAL.zero_truncated().pgf(S))


def test_exercise_1_15(audit):
    law, e = POISSON.zero_truncated(), exp(LAM)
    audit.exact(LAM * e / (e - 1), law.mean())
    audit.exact(LAM * e * (e - LAM - 1) / (e - 1) ** 2, law.var())
    law, p0 = BINOMIAL.zero_truncated(), (1 - V) ** N
    audit.exact(N * V / (1 - p0), law.mean())
    audit.exact(N * V * (1 - V - p0 * (N * V - V + 1)) / (1 - p0) ** 2, law.var())


def test_exercise_1_16(audit):
    m = -0.4
    law, p0 = rt.ETNB(r=m, beta=BETA), (1 + BETA) ** -m
    audit.exact(((1 - BETA * (S - 1)) ** -m - p0) / (1 - p0), law.pgf(S))
    audit.exact(m * BETA / (1 - p0), law.mean())
    audit.exact(m * BETA * (1 + BETA - p0 * (1 + BETA + m * BETA)) / (1 - p0) ** 2, law.var())
