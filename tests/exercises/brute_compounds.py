"""Compound counts by plain convolution of SciPy's masses."""

import numpy as np
from scipy import stats

K = np.arange(400)


def compound(primary, secondary):
    """The masses on K, from those of the two laws."""
    total, power = np.zeros(len(K)), np.array([1.0])
    for mass in primary:
        total[: len(power)] += mass * power
        power = np.convolve(power, secondary)[: len(K)]
    return total


def moments(masses):
    """Mean, variance and skewness."""
    mean = masses @ K
    variance = masses @ (K - mean) ** 2
    return mean, variance, masses @ (K - mean) ** 3 / variance**1.5


def poisson(lam):
    return stats.poisson.pmf(K, lam)


def binomial(m, q):
    return stats.binom.pmf(K, m, q)


def negative_binomial(r, beta):
    return stats.nbinom.pmf(K, r, 1 / (1 + beta))


def modified(masses, zero):
    return np.append(zero, (1 - zero) * masses[1:] / masses[1:].sum())
