"""Count laws as lists of masses, in so many digits that 1 - cdf is a safe tail."""

import functools
import itertools

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 450
F = mp.mpf


def recursive(first, ratio, size, start=0):
    masses = [F(0)] * start + [first]
    for k in range(start + 1, size):
        masses.append(masses[-1] * ratio(k))
    return masses


def poisson(lam, size):
    return recursive(mp.exp(-F(lam)), lambda k: F(lam) / k, size)


def binomial(m, q, size):
    return recursive((1 - F(q)) ** m, lambda k: F(q) / (1 - F(q)) * max(m - k + 1, 0) / k, size)


def negative_binomial(r, beta, size):
    r, beta = F(r), F(beta)
    return recursive((1 + beta) ** -r, lambda k: beta / (1 + beta) * (r + k - 1) / k, size)


def etnb(r, beta, size):
    r, beta = F(r), F(beta)
    first = beta / (1 + beta) * (r / ((1 + beta) ** r - 1) if r else 1 / mp.log(1 + beta))
    return recursive(first, lambda k: beta / (1 + beta) * (r + k - 1) / k, size, start=1)


def beta_binomial(m, a, b, size):
    a, b = F(a), F(b)
    first = mp.fprod((b + i) / (a + b + i) for i in range(m))
    return recursive(
        first, lambda k: (m - k + 1) * (a + k - 1) / (k * (b + m - k)) if k <= m else 0, size
    )


def waring(r, a, b, size):
    r, a, b = F(r), F(a), F(b)
    first = mp.beta(a + r, b) / mp.beta(a, b)
    return recursive(first, lambda k: (r + k - 1) * (b + k - 1) / (k * (a + r + b + k - 1)), size)


def discrete(masses, size):
    """From whole weights by value."""
    return [F(masses.get(k, 0)) / sum(masses.values()) for k in range(size)]


def mixture(weights, *parts):
    return [mp.fdot(weights, column) / sum(weights) for column in zip(*parts, strict=True)]


def modified(masses, p0):
    return [F(p0)] + [mass * (1 - F(p0)) / (1 - masses[0]) for mass in masses[1:]]


def thinned(masses, p, size):
    """Of a law whose masses are all given, or as good as."""
    result = [F(0)] * size
    for n, mass in enumerate(masses):
        for k, kept in enumerate(binomial(n, p, min(size, n + 1))):
            result[k] += mass * kept
    return result


def compound(primary, secondary):
    """By repeated convolution, over all the primary's masses that are given."""
    size = len(secondary)
    result, power = [F(0)] * size, [F(1)] + [F(0)] * (size - 1)
    for mass in primary:
        result = [g + mass * f for g, f in zip(result, power, strict=True)]
        power = [mp.fdot(power[: k + 1], secondary[k::-1]) for k in range(size)]
    return result


def pgf(masses, z):
    return functools.reduce(lambda total, mass: total * z + mass, reversed(masses))


def logs(values):
    return np.array([float(mp.log(x)) if x > 0 else -np.inf for x in values])


def cumulative(masses):
    return list(itertools.accumulate(masses))


def assert_logs(found, expected, digits=1e-10):
    """Equal as probabilities, to relative `digits`; and as logs, where those are huge."""
    np.testing.assert_allclose(found, expected, rtol=1e-13, atol=digits)


def assert_matches(law, masses, noise=None, every=1):
    """Masses and both tails, wherever the reference's own error, `noise`, cannot show."""
    noise = F(10) ** -420 if noise is None else noise
    k = np.arange(0, len(masses), every)
    cdf = cumulative(masses)[::every]
    assert_logs(law.logpmf(k), logs(masses[::every]))
    assert_logs(law.logcdf(k), logs(cdf))
    sure = np.array([1 - c > noise for c in cdf])
    assert_logs(law.logsf(k)[sure], logs([1 - c for c in cdf])[sure])
