"""Truongová's chapter 4: the worked examples."""

from math import log, sqrt

import mpmath
import numpy as np
from scipy.special import binom, ndtri

import risktheory as rt
from tests.sources.audit import rounded
from tests.sources.by_hand import normal_table, poisson_masses, rounded_poisson_panjer
from tests.sources.shared import T, lognormal_parameters, mean_and_variance, odds, sample_moments

POLICIES = 150_000


def test_example_4_1(audit):
    audit.exact((1 - 0.8 * T) ** -2.5, rt.Gamma(alpha=2.5, theta=0.8).mgf(T))
    audit.exact(0.6 / (0.6 - T), rt.Exponential(theta=1 / 0.6).mgf(T))


def test_example_4_2(audit):
    table = rt.FrequencyTable([132_936, 15_972, 1034, 52, 6])
    audit.exact(POLICIES, table.policies)
    mean, variance = sample_moments(table)
    audit.figures("0.121467 0.123060", (mean, variance))
    v, her_v = mean / variance, rounded(0.121467 / 0.123060)
    m, her_m = mean / odds(v), rounded(0.121467 / odds(her_v))
    audit.figures("0.987055 9.261847", (v, m), (her_v, her_m))
    rival = check_negative_binomial_fit(audit, her_m, her_v)
    law, hers = rt.Poisson(lam=mean), [rounded(p) for p in poisson_masses(0.121467)[:6]]
    printed = "0.885620 0.107574 0.006533 0.000265 0.000008 0.000000"
    audit.figures(printed, law.pmf(range(6)), hers)
    expected = POLICIES * np.append(law.pmf(range(5)), law.sf(4))
    printed = "132843.00 16136.10 979.95 39.75 1.20 0.00"
    audit.figures(printed, expected, POLICIES * np.array(hers))
    audit.figures("150000.00", expected.sum())
    assert (abs(rival[:5] - table.frequencies) < abs(expected[:5] - table.frequencies)).all()


def check_negative_binomial_fit(audit, m, v):
    """From her own estimates, which a reader will have carried forward."""
    law, k = rt.NegativeBinomial(r=m, beta=odds(v)), np.arange(1, 5)
    masses = np.array([mpmath.binomial(j + m - 1, j) * v**m * (1 - v) ** j for j in range(40)])
    audit.figures("0.886320 0.000000", law.pmf([0, 5]))
    printed = "0.103261 0.006684 0.000317 0.000012"
    right = "0.106265 0.007058 0.000343 0.000014"
    audit.wrong_figures(printed, right, library=law.pmf(k), independent=masses[k])
    audit.evidence(printed, binom(k + 9 - 1, k) * v**m * (1 - v) ** k)
    expected = POLICIES * np.append(law.pmf(range(5)), law.sf(4))
    hers = [POLICIES * rounded(masses[j]) for j in (0, 5)]
    audit.figures("132948.00 0.00", expected[[0, 5]], hers)
    audit.wrong_figures(
        "15489.15 1002.60 47.55 1.80 149489.10",
        "15939.75 1058.71 51.45 2.04 150000.00",
        library=[*expected[k], expected.sum()],
        independent=POLICIES * np.append(masses[k], masses.sum()),
    )
    return expected


def test_example_4_3(audit):
    law = rt.approximate(rt.Moments(mean=1537, variance=381_764), "lognormal")
    mu, sigma = lognormal_parameters(law)
    audit.figures("0.387040 7.262688", (sigma, mu))
    by_hand = sqrt(log(1 + 381_764 / 1537**2))
    audit.wrong_formula(
        (r"\hat\sigma/2", log(1537) - by_hand / 2),
        (r"\hat\sigma^2/2", log(1537) - by_hand**2 / 2),
        library=mu,
    )
    z, chance = (log(4800) - 7.262688) / 0.387040, law.cdf(4800)
    audit.figures("3.135808 3.14", [ndtri(chance)] * 2, [z] * 2)
    audit.figures("0.999160", chance, normal_table(z))


def test_example_4_4(audit):
    claims, x = rt.Discrete([1, 2, 3], [0.5, 0.4, 0.1]), range(10)
    total = rt.Compound(rt.Discrete(range(4), [0.1, 0.3, 0.4, 0.2]), claims)
    twice = "0.250000 0.400000 0.260000 0.080000 0.010000"
    thrice = "0.125000 0.300000 0.315000 0.184000 0.063000 0.012000 0.001000"
    audit.figures(twice, rt.Sum(claims, 2).pmf(range(2, 7)))
    audit.figures(thrice, rt.Sum(claims, 3).pmf(range(3, 10)))
    audit.figures(
        "0.100000 0.150000 0.220000 0.215000 0.164000 0.095000 0.040800 0.012600 0.002400 0.000200",
        total.pmf(x),
    )
    audit.figures(
        "0.100000 0.250000 0.470000 0.685000 0.849000 0.944000 0.984800 0.997400 0.999800 1.000000",
        total.cdf(x),
    )


def test_example_4_5(audit):
    etnb, q = rt.ETNB(r=0.2, beta=3), [0.3, 0.5, 0.2]
    audit.exact((3 / 4, -3 / 5), etnb.ab())
    audit.exact(40 / 31, 1 / (1 - etnb.ab()[0] * q[0]))
    audit.figures("0.469472", etnb.pmf(1))
    inner = rt.panjer(etnb, q, 6)
    audit.figures("0.163690 0.318726 0.220024 0.106861 0.066917 0.041263", inner)
    total = rt.Compound(rt.Compound(rt.Poisson(lam=2), etnb), rt.Discrete([0, 10, 20], q))
    audit.figures(
        "0.187755 0.119685 0.120768 0.100900 0.086964 0.072643",
        total.pmf(range(0, 60, 10)),
        rounded_poisson_panjer(2, inner),
    )


def test_example_4_6(audit):
    v, lam = 0.35, 0.6
    audit.wrong_formula(
        (r"\lambda/(\lambda-1)", [lam / (lam - 1)] * len(T)),
        (r"\lambda/(\lambda-t)", lam / (lam - T)),
        library=rt.Exponential(theta=1 / lam).mgf(T),
    )
    total = rt.Compound(rt.Geometric(beta=odds(v)), rt.Exponential(theta=1))
    audit.exact(v + (1 - v) * v / (v - T), total.mgf(T))


def test_example_4_7(audit):
    paid, covariance = np.array([1, 0.8]), np.array([[500**2, 100_000], [100_000, 300**2]])
    mean, variance = paid @ [1000, 500], paid @ covariance @ paid
    # Any law with these two moments will do.
    claims = rt.Gamma(alpha=mean**2 / variance, theta=variance / mean)
    total = rt.Compound(rt.Poisson(lam=4), claims)
    audit.figures("1400 467600", mean_and_variance(claims))
    audit.figures("5600 9710400 3116.151473", (*mean_and_variance(total), total.std()))


def test_example_4_8(audit):
    mean, variance = 6.7 * 179_247, 6.7 * 52_141**2 + 179_247**2 * 2.3**2
    audit.figures("1200954.9 1.881802e11 1.630473e12", (mean, variance, variance + mean**2))
    law = rt.approximate(rt.Moments(mean=mean, variance=variance), "lognormal")
    mu, sigma = lognormal_parameters(law)
    audit.figures(
        "0.122636 13.937310 1681336.86 14.3351", (sigma**2, mu, 1.4 * mean, log(1.4 * mean))
    )
    by_hand = log(mean**2 / sqrt(variance + mean**2))
    audit.wrong_figures("13.97731", "13.93731", library=mu, independent=by_hand)
    z, chance = (14.3351 - 13.93731) / sqrt(0.122636), law.sf(1.4 * mean)
    audit.figures("1.135912 1.14", [-ndtri(chance)] * 2, [z] * 2)
    audit.figures("0.872860 0.127140", (1 - chance, chance), (normal_table(z), 1 - normal_table(z)))


def test_example_4_9(audit):
    count, claims = rt.NegativeBinomial(r=15, beta=5), rt.Uniform(low=0, high=10)
    total = rt.Compound(count, claims)
    audit.exact((75, 450), mean_and_variance(count))
    audit.exact((5, 25 / 3), mean_and_variance(claims))
    audit.figures("375 11875 108.972474", (*mean_and_variance(total), total.std()))
    audit.wrong_formula(
        ("(E(N))^2", 75 * 25 / 3 + 75**2 * 450),
        ("(E(X))^2", 75 * 25 / 3 + 5**2 * 450),
        library=total.var(),
    )
    premium = rt.approximate(total, "normal").ppf(0.95)
    audit.figures("554.259720", premium, 375 + rounded(total.std()) * rounded(ndtri(0.95), 3))


def test_example_4_10(audit):
    law = rt.Pareto(alpha=3, minimum=1)
    audit.exact((3 / 2, 3, 3 / 4), (law.mean(), law.moment(2), law.var()))
    quantile = law.ppf(0.9)
    theta, lam = quantile / law.mean() - 1, (quantile - law.mean()) / law.std()
    audit.figures("0.436290 0.755676", (theta, lam))
    audit.exact(53, 27 * theta**3 + 81 * theta**2 + 81 * theta)
    audit.exact(53, 3 * sqrt(3) * lam**3 + 27 * lam**2 + 27 * sqrt(3) * lam)
    # Cardano's S is the root less its shift; with Q = 0, R is half the cube of S.
    first, second = theta + 1, lam + sqrt(3)
    audit.exact(40 / 27, first**3 / 2)
    audit.figures("1.436290 7.698004 2.487727", (first, second**3 / 2, second))


def test_example_4_11(audit):
    law, j = rt.Exponential(theta=10), np.arange(1, 6)
    nearest, matched = rt.discretise(law, 2, 6), rt.discretise(law, 2, 6, "moments")
    audit.figures("0.095163 0.164019 0.134288 0.109945 0.090016 0.073699", nearest)
    audit.figures("0.093654 0.164293 0.134511 0.110129 0.090166 0.073821", matched)
    audit.exact(np.exp(-0.1 * (2 * j - 1)) - np.exp(-0.1 * (2 * j + 1)), nearest[j])
    terms = np.exp(-0.1 * np.array([2 * j - 2, 2 * j, 2 * j + 2]))
    audit.exact(np.dot([5, -10, 5], terms), matched[j])
