"""Routes that do not use the library: brute force, and the arithmetic of a desk calculation."""

from fractions import Fraction
from math import comb, exp, factorial

import numpy as np
from scipy.special import ndtr

from tests.sources.audit import rounded


def fractions(text):
    return [Fraction(word) for word in text.split()]


def binomial_masses(n, v):
    return [comb(n, k) * v**k * (1 - v) ** (n - k) for k in range(n + 1)]


def poisson_masses(lam):
    return [exp(-lam) * lam**n / factorial(n) for n in range(60)]


def convolved(count_masses, claim_masses, size):
    """The first masses of a total, as a sum over the number of claims. Fractions stay exact."""
    power, total = np.array([1] + [0] * (size - 1), dtype=object), 0
    for mass in count_masses:
        total = total + power * mass
        power = np.convolve(power, np.array(claim_masses, dtype=object))[:size]
    return total


def recursion(first, size, step):
    """Terms from `step(k, earlier terms)`."""
    terms = [first]
    for k in range(1, size):
        terms.append(step(k, terms))
    return terms


def rounded_ab(first, a, b, ks):
    """The (a, b) recursion over `ks`, each mass rounded to six decimals before its next use."""
    return recursion(rounded(first), len(ks), lambda i, p: rounded(p[-1] * (a + b / ks[i])))


def rounded_poisson_panjer(lam, claim_masses):
    """Panjer's recursion for a Poisson count, likewise rounded."""
    q = [rounded(mass) for mass in claim_masses]

    def step(k, g):
        return rounded(lam / k * sum(j * q[j] * g[k - j] for j in range(1, k + 1)))

    return recursion(rounded(exp(lam * (q[0] - 1))), len(q), step)


def normal_table(z):
    """A printed table: two decimals in, five out."""
    return rounded(ndtr(rounded(z, 2)), 5)
