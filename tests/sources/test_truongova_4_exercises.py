"""Truongová's chapter 4: the answers to the exercises."""

from math import exp, log, sqrt

import numpy as np
from scipy.special import ndtri

import risktheory as rt
from tests.sources.audit import rounded
from tests.sources.by_hand import convolved, fractions, normal_table, poisson_masses
from tests.sources.shared import T, lognormal_parameters, mean_and_variance, pooled

CLAIM_MASSES = [0, 0.425, 0.375, 0.2]


def moments_of_total(count, claims):
    """Each argument is a mean and a standard deviation."""
    variance = count[0] * claims[1] ** 2 + claims[0] ** 2 * count[1] ** 2
    return rt.Moments(mean=count[0] * claims[0], variance=variance)


def test_exercise_4_1(audit):
    law = rt.fit_counts(rt.Poisson, rt.FrequencyTable([9048, 905, 45, 2])).law
    expected = 10_000 * np.append(law.pmf(range(4)), law.sf(3))
    audit.figures("9047.47 905.65 45.33 1.51 0.04 10000.00", (*expected, expected.sum()))


def test_exercise_4_2(audit):
    law = rt.approximate(rt.Moments(mean=2364, variance=291_423), "lognormal")
    z = ndtri(law.cdf(2600))
    audit.figures("7.742694 0.225461 0.53", (*lognormal_parameters(law), z))
    audit.figures("0.298060", law.sf(2600), 1 - normal_table(z))


def test_exercise_4_3(audit):
    parts = [rt.Gamma(alpha=alpha, theta=0.8).mgf(T) for alpha in (0.5, 1, 2)]
    audit.exact(rt.Gamma(alpha=3.5, theta=0.8).mgf(T), np.prod(parts, axis=0))


def test_exercise_4_4(audit):
    """She drops the years with over four claims, so her masses sum to less than 1."""
    p, x = rt.Poisson(lam=0.7).pmf(range(5)), range(13)
    audit.figures("0.4965853 0.3476097 0.1216634 0.0283881 0.0049679", p)
    total = rt.Compound(rt.Discrete(range(5), p / p.sum()), rt.Discrete(range(4), CLAIM_MASSES))
    hers = convolved([rounded(mass, 7) for mass in poisson_masses(0.7)[:5]], CLAIM_MASSES, 13)
    audit.figures(
        "0.4965853 0.1477341 0.1523291 0.1104814 0.0437223 0.0269880 0.0128550 "
        "0.0050960 0.0023036 0.0008167 0.0002352 0.0000596 0.0000079",
        p.sum() * total.pmf(x),
        hers,
    )
    audit.figures(
        "0.4965853 0.6443194 0.7966485 0.9071299 0.9508522 0.9778402 0.9906952 "
        "0.9957912 0.9980949 0.9989116 0.9991468 0.9992065 0.9992144",
        p.sum() * total.cdf(x),
        np.cumsum(hers),
    )


def test_exercise_4_5(audit):
    count = rt.Compound(rt.Poisson(lam=1.5), rt.Geometric(beta=2))
    total = rt.Compound(count, rt.Discrete(range(4), [0.25, 0.4, 0.2, 0.15]))
    audit.figures("0.406570 0.078061 0.071504 0.075016 0.057721", total.pmf(range(5)))


def test_exercise_4_6(audit):
    p, q, x = fractions("0.25 0.4 0.15 0.1 0.08 0.02"), fractions("0 0.55 0.35 0.1"), np.arange(16)
    count, claims = (rt.Discrete(range(len(m)), np.array(m, dtype=float)) for m in (p, q))
    total, g = rt.Compound(count, claims), convolved(p, q, 16)
    audit.figures("2.2010000", total.mean())
    variance = x**2 @ g - (x @ g) ** 2
    audit.wrong_figures("3.8167740", "4.6322490", library=total.var(), independent=variance)
    audit.evidence(
        "1.42 0.4475 1.55 1.6636", (count.mean(), claims.var(), claims.mean(), count.var())
    )
    audit.figures(
        "0.2500000 0.2200000 0.1853750 0.1143875 0.0739580 0.0594281 0.0436512 0.0280263 "
        "0.0150937 0.0067015 0.0024475 0.0007268 0.0001708 0.0000300 0.0000035 0.0000002",
        total.pmf(x),
    )
    audit.figures(
        "0.2500000 0.4700000 0.6553750 0.7697625 0.8437205 0.9031486 0.9467998 0.9748260 "
        "0.9899197 0.9966212 0.9990687 0.9997956 0.9999663 0.9999963 0.9999998 1.0000000",
        total.cdf(x),
    )


def test_exercise_4_7(audit):
    claims, total = pooled([2, 1.5], [[0.475, 0.25, 0.175, 0.1], [0, 0.5, 0.3, 0.2]])
    printed, x = fractions("0 19/70 22/35 6/7 1"), range(5)
    audit.exact(printed, claims.cdf(x))
    audit.wrong_formula(("F_S(x)", total.cdf(x)), ("F_X(x)", printed), library=claims.cdf(x))
    by_hand = np.cumsum(convolved(poisson_masses(3.5), np.diff(printed, prepend=0), 3))
    for route in (total.cdf(range(3)), by_hand):
        audit.evidence("0.030197 0.058885 0.110258", route)


def test_exercise_4_8(audit):
    n, v, alpha, beta = 8, 0.35, 2.5, 0.8
    total = rt.Compound(rt.Binomial(m=n, q=v), rt.Gamma(alpha=alpha, theta=beta))
    audit.exact((1 + v * ((1 - beta * T) ** -alpha - 1)) ** n, total.mgf(T))


def test_exercise_4_9(audit):
    total = rt.Compound(rt.Poisson(lam=2), rt.Gamma(alpha=7, theta=1 / 3))
    audit.exact((14 / 3, 112 / 9), mean_and_variance(total))
    audit.exact(np.exp(4374 / (3 - T) ** 7 - 2), total.mgf(T))


def test_exercise_4_10(audit):
    m, beta, lam = 3, 1.4, 0.6
    total = rt.Compound(rt.NegativeBinomial(r=m, beta=beta), rt.Exponential(theta=1 / lam))
    audit.exact((1 - beta * (lam / (lam - T) - 1)) ** -m, total.mgf(T))
    v = beta / (1 + beta)
    audit.exact((1 + v * (lam / (lam - (1 + beta) * T) - 1)) ** m, total.mgf(T))
    twin = rt.Compound(rt.Binomial(m=m, q=v), rt.Exponential(theta=(1 + beta) / lam))
    audit.exact(twin.mgf(T), total.mgf(T))


def test_exercise_4_11(audit):
    moments = moments_of_total((6.7, 2.3), (179_247, 52_141))
    chance = rt.approximate(moments, "normal").sf(1.4 * moments.mean)
    audit.figures("1.11", -ndtri(chance))
    audit.figures("0.133500", chance, 1 - normal_table(-ndtri(chance)))


def test_exercise_4_12(audit):
    moments = moments_of_total((2.4, 1.9), (52_174, 12_036))
    audit.figures("125218 1.017455e10", (moments.mean, moments.variance))
    chances = [rt.approximate(moments, m).cdf(1.2 * moments.mean) for m in ("normal", "lognormal")]
    audit.figures("0.25 0.61", ndtri(chances))
    audit.figures("0.598710 0.729070", chances, [normal_table(z) for z in ndtri(chances)])


def test_exercise_4_13(audit):
    claims = rt.Pareto(alpha=3, minimum=1.5)
    # The percentiles 2 - k and 4 - 2k have a ratio of 2, which fixes the tail index.
    audit.exact(2, claims.ppf(0.9) / claims.ppf(0.2))
    law = rt.approximate(rt.Compound(rt.Poisson(lam=0.9), claims), "lognormal")
    mean, variance = 0.9 * 2.25, 0.9 * 6.75
    square = log(1 + variance / mean**2)
    hers = exp(rounded(log(mean) - square / 2) + sqrt(rounded(square)) * rounded(ndtri(0.98), 3))
    audit.figures("9.109348", law.ppf(0.98), hers)


def test_exercise_4_14(audit):
    audit.figures(
        "0.4965853 0.1477341 0.1523291 0.1104814 0.0437223 0.0269977 0.0128980",
        rt.panjer(rt.Poisson(lam=0.7), CLAIM_MASSES, 7),
    )


def test_exercise_4_15(audit):
    law = rt.Exponential(theta=1)
    audit.figures("0.632121 0.318092 0.043049 0.005826 0.000788", rt.discretise(law, 2, 5))
    audit.figures(
        "0.567668 0.373823 0.050591 0.006847 0.000927", rt.discretise(law, 2, 5, "moments")
    )
