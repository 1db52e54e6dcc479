"""Probabilities of ruin within a horizon, by routes that share nothing with the library."""

import math

import mpmath as mp
import numpy as np
from scipy import special, stats

ROOTS, WEIGHTS = np.polynomial.legendre.leggauss(12)


def gauss(edges):
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (ROOTS + 1)).ravel(), (half * WEIGHTS).ravel()


def exponential(premium, u, t):
    """Unit rate and mean. The density of the time of ruin is a sum of two Bessel functions."""
    rungs = np.geomspace(1e-9, 1, 150)
    s, weights = gauss(t * np.unique([*np.linspace(0, 1, 800), *rungs, *(1 - rungs)]))
    x = u + premium * s
    z = 2 * np.sqrt(s * x)
    bessel = u * special.ive(0, z) + premium * s * 2 * special.ive(1, z) / z
    return weights @ (np.exp(-((np.sqrt(x) - np.sqrt(s)) ** 2)) * bessel / x)


def _counts(t):
    return np.arange(1, int(t + 14 * math.sqrt(t) + 150))[:, None]


def gamma_survival_from_zero(shape, premium, t):
    """Takács's formula, for unit rate and scale."""
    n, x = _counts(np.max(t)), premium * t
    short = special.gammainc(n * shape, x) - n * shape / x * special.gammainc(n * shape + 1, x)
    return np.exp(-t) + (stats.poisson.pmf(n, t) * short).sum(axis=0)


def gamma(shape, premium, u, t):
    """Seal's formula, for unit rate and scale."""
    n, rungs = _counts(t), np.geomspace(1e-9, 0.1, 20)
    s, weights = gauss(t * np.unique([*np.linspace(0, 1, 40), *rungs, *(1 - rungs)]))
    density = (stats.poisson.pmf(n, s) * stats.gamma.pdf(u + premium * s, n * shape)).sum(axis=0)
    below = (stats.poisson.pmf(n, t) * special.gammaincc(n * shape, u + premium * t)).sum()
    return below + premium * weights @ (density * gamma_survival_from_zero(shape, premium, t - s))


def atoms(values, probabilities, premium, u, t):
    """Unit rate. Follows the total between the times when the premiums reach its values."""
    top, totals, fresh = u + premium * t, {0.0}, {0.0}
    while fresh := {round(a + b, 9) for a in fresh for b in values if a + b <= top} - totals:
        totals |= fresh
    totals = np.array(sorted(totals))
    jump = np.eye(totals.size + 1)[[-1] * (totals.size + 1)]
    jump[:-1] = 0
    for value, probability in zip(values, probabilities, strict=True):
        jump[np.arange(totals.size), np.searchsorted(totals, totals + value - 1e-7)] += probability
    state, now = np.eye(totals.size + 1)[0], 0.0
    for time in [*((totals[totals > u] - u) / premium), t]:
        term, state = state, np.zeros_like(state)
        for n in range(int(3 * (time - now)) + 40):
            state += term * math.exp(now - time)
            term = term @ jump * (time - now) / (n + 1)
        ruined = np.append(totals > u + premium * now + 1e-9, False)
        state[-1] += state[ruined].sum()
        state[ruined], now = 0, time
    return state[-1]


def lomax_tail_transform(alpha, s):
    return mp.exp(s) * mp.expint(alpha, s)


def lomax(alpha, premium, u, t):
    """Unit rate and scale: Stehfest's inversion in both variables, on the real axis."""
    with mp.workdps(110):
        half = 22
        weights = [
            (-1) ** (k + half)
            * mp.fsum(
                mp.mpf(j) ** (half + 1) / mp.factorial(half)
                * math.comb(half, j) * math.comb(2 * j, j) * math.comb(j, k - j)
                for j in range((k + 1) // 2, min(k, half) + 1)
            )
            for k in range(1, 2 * half + 1)
        ]  # fmt: skip
        steps = [mp.log(2) * k for k in range(1, 2 * half + 1)]
        tails = [lomax_tail_transform(alpha, step / u) for step in steps]
        total = 0
        for outer, q in zip(weights, (step / t for step in steps), strict=True):
            root = mp.findroot(
                lambda z, q=q: z * (premium - lomax_tail_transform(alpha, z)) - q,
                ((q + 1) / premium, (q + 0.9) / premium),
                maxsteps=200,
            )
            at_root = premium - q / root
            for inner, step, tail in zip(weights, steps, tails, strict=True):
                total += outer * inner * (at_root - tail) / (step / u * (premium - tail) - q) / q
        return float(total * mp.log(2) ** 2 / u / t)


def lomax_ultimate(alpha, loading, u):
    """Unit scale: the inversion integral, wrapped round the cut on the negative axis."""
    with mp.workdps(25):
        premium = (1 + mp.mpf(loading)) / (alpha - 1)

        def integrand(y):
            x = y / u
            jump = mp.pi * x ** (alpha - 1) * mp.exp(-x) / mp.gamma(alpha)
            real = mp.re(lomax_tail_transform(alpha, mp.mpc(-x, 0)))
            return mp.exp(-y) / y * jump / ((premium - real) ** 2 + jump**2)

        edges = [0, *np.geomspace(1e-6, 60, 25)]
        return float(loading / (alpha - 1) / mp.pi * mp.quad(integrand, edges))
