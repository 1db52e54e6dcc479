"""Routes to the probability of ruin that do not use the library."""

from fractions import Fraction
from itertools import product
from math import exp, inf, pi, prod

import mpmath as mp
from scipy.special import expi

from tests.sources.test_basrak_1 import integral


def derivative(function, x, step=2e-3):
    """A central difference of the sixth order."""
    weights = {1: 3 / 4, 2: -3 / 20, 3: 1 / 60}
    return (
        sum(w * (function(x + k * step) - function(x - k * step)) for k, w in weights.items())
        / step
    )


def ruin_over_all_paths(u, premium, growth, masses, years, rebate=0):
    """`masses` maps a year's claims to their chance. Fractions stay exact."""
    total = Fraction(0)
    for path in product(masses, repeat=years):
        surplus = u
        for claims in path:
            surplus = (surplus + premium) * growth - (claims or rebate)
            if surplus < 0:
                total += prod(masses[x] for x in path)
                break
    return total


def lomax_ruin_by_talbot(u, loading):
    """Lomax(2, 1) claims: Michaliková's (5.26) and (5.27), inverted numerically."""

    def transform(z):
        claims = 2 * mp.exp(z) * z**2 * mp.gammainc(-2, z)
        return 1 / z - loading / ((1 + mp.mpf(loading)) * z - (1 - claims))

    return float(mp.invertlaplace(transform, u, method="talbot"))


def lomax_ruin_along_the_cut(u, loading):
    """The same, as a real integral of the transform's jump across the negative axis."""

    def integrand(y):
        x = y / (1 + u)
        scaled = x * exp(-x)
        return exp(-y) * loading / ((loading + scaled * expi(x)) ** 2 + (pi * scaled) ** 2)

    return (integral(integrand, 0, 1) + integral(integrand, 1, 60)) / (1 + u)


def exponential_ruin(u, size_rate, arrival_rate, premium):
    ratio = arrival_rate / (size_rate * premium)
    return 1 if ratio >= 1 else ratio * exp(-size_rate * (1 - ratio) * u)


def mixed_ruin(u, density, *, premium, size_rate=None, arrival_rate=None):
    """Quadrature over the rate that is not given, split where the profit vanishes."""
    edge = size_rate * premium if size_rate else arrival_rate / premium

    def integrand(rate):
        return density(rate) * exponential_ruin(u, size_rate or rate, arrival_rate or rate, premium)

    return integral(integrand, 0, edge) + integral(integrand, edge, inf)
