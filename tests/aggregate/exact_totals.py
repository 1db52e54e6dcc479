"""Exact laws of totals, by routes that share nothing with the engine."""

import itertools
import math

import mpmath as mp
import numpy as np
from scipy import special, stats


class Series:
    """A total whose sums of n claims have a known law: `sums(n)` is a frozen SciPy law."""

    def __init__(self, count, sums, terms):
        self.none = count.pmf(0)
        n = np.arange(1, terms + 1)
        weights = count.pmf(n)
        self.n, self.weights = n[weights > 0], weights[weights > 0]
        self.sums = sums(self.n)

    def _mix(self, terms, x):
        return terms(np.asarray(x, dtype=float)[..., None]) @ self.weights

    def sf(self, x):
        return self._mix(self.sums.sf, x)

    def cdf(self, x):
        return self.none + self._mix(self.sums.cdf, x)

    def pdf(self, x):
        return self._mix(self.sums.pdf, x)


class GammaSeries(Series):
    def __init__(self, count, alpha, theta, terms):
        super().__init__(count, lambda n: stats.gamma(n * alpha, scale=theta), terms)
        self.shapes, self.theta = self.n * alpha, theta

    def stop_loss(self, d):
        a, q = self.shapes, special.gammaincc
        return self.theta * self._mix(lambda y: a * q(a + 1, y) - y * q(a, y), d / self.theta)

    def limited_mean(self, d):
        a, p, q = self.shapes, special.gammainc, special.gammaincc
        return self.theta * self._mix(lambda y: a * p(a + 1, y) + y * q(a, y), d / self.theta)


def inverse_gaussian_series(count, mu, theta, terms):
    return Series(count, lambda n: stats.invgauss(mu / (n * theta), scale=n**2 * theta), terms)


def levy_series(count, scale, terms):
    return Series(count, lambda n: stats.levy(scale=scale * n**2.0), terms)


class Enumerated:
    """Poisson numbers of claims of each of a few sizes, plus an independent total if given."""

    def __init__(self, values, means, other=None):
        ranges = [np.arange(int(mean + 12 * mean**0.5 + 25)) for mean in means]
        points, masses = np.zeros(1), np.ones(1)
        for value, mean, n in zip(values, means, ranges, strict=True):
            points = np.add.outer(points, value * n).ravel()
            masses = np.multiply.outer(masses, stats.poisson.pmf(n, mean)).ravel()
            points, masses = points[masses > 1e-24], masses[masses > 1e-24]
        self.points, self.masses, self.other = points, masses, other

    def _mix(self, f, x):
        return np.array([f(y * (1 + 1e-13) - self.points) @ self.masses for y in np.atleast_1d(x)])

    def sf(self, x):
        if self.other is None:
            return self._mix(lambda y: y < 0, x)
        return self._mix(lambda y: np.where(y < 0, 1, self.other.sf(y)), x)

    def cdf(self, x):
        if self.other is None:
            return self._mix(lambda y: y >= 0, x)
        return self._mix(lambda y: np.where(y < 0, 0, self.other.cdf(y)), x)

    def pdf(self, x):
        return self._mix(self.other.pdf, x)

    def stop_loss(self, d):
        if self.other is None:
            return self._mix(lambda y: np.maximum(-y, 0), d)
        return self._mix(lambda y: self.other.stop_loss(np.maximum(y, 0)) - np.minimum(y, 0), d)


def irwin_hall_cdf(n, x):
    with mp.workdps(40 + n):
        x = mp.mpf(x)
        terms = ((-1) ** k * math.comb(n, k) * (x - k) ** n for k in range(min(int(x), n) + 1))
        return float(sum(terms) / math.factorial(n))


def capped_exponential_sf(lam, limit, x, terms=45):
    """Poisson claims min(X, limit), X standard exponential, by expanding their transform."""
    with mp.workdps(60):
        cdf, x = mp.exp(-lam), mp.mpf(x)
        for j in range(int(x / limit) + 1):
            y = x - j * limit
            erlang = [1] + [mp.gammainc(k, 0, y, regularized=True) for k in range(1, terms)]
            for n, i in itertools.product(range(max(j, 1), terms), range(j + 1)):
                ways = (-1) ** i * math.comb(n, j) * math.comb(j, i)
                weight = mp.exp(-lam - j * mp.mpf(limit)) * mp.mpf(lam) ** n / math.factorial(n)
                cdf += weight * ways * erlang[n - j + i]
        return float(1 - cdf)


def lomax_sf(pgf, alpha, x):
    """Claims with the tail (1 + x)^-alpha, by Talbot's inversion of the Laplace transform."""

    def transform(s):
        return (1 - pgf(1 - s * mp.exp(s) * mp.expint(alpha, s))) / s

    with mp.workdps(30):
        return float(mp.invertlaplace(transform, x, method="talbot"))
