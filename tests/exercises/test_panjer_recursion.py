"""One variant of each family, by a route that its solution does not take."""

from fractions import Fraction
from itertools import count

import mpmath
import numpy as np
from pytest import approx
from scipy import stats

import risktheory as rt
from tests.exercises.all_families import chosen

N = np.arange(200)


def by_powers(p, f, nodes=60):
    """The convolution formula."""
    g, power = np.zeros(nodes), np.eye(nodes)[0]
    for weight in p:
        g, power = g + weight * power, np.convolve(power, f)[:nodes]
    return g


def plain(a, b, start, f, nodes):
    g = [start]
    for x in range(1, nodes):
        terms = ((a + b * y / x) * f[y] * g[x - y] for y in range(1, min(x + 1, len(f))))
        g.append(sum(terms) / (1 - a * f[0]))
    return g


def test_panjer_steps_by_hand(variant):
    lam, _, f = variant.drawn
    g = by_powers(stats.poisson.pmf(N, lam), [0, *f])
    assert variant.answers == approx([*g[:4], g[3:].sum()])


def test_false_claim_about_panjer(variant):
    p, f, half = stats.poisson.pmf(N, 2), [0.2, 0.5, 0.3], Fraction(1, 2)
    g = by_powers(p, f)
    a, b = rt.NegativeBinomial(r=0.1, beta=3).ab()
    truncated = by_powers(np.append(0, p[1:] / p[1:].sum()), [0, 1])
    near, far = (by_powers(p, [0, 0.5, *[0] * gap, 0.5])[5] for gap in (4, 9))
    holds = {
        "above 5": near == approx(far),
        "Doubling": plain(0, 2, 2 * g[0], f, 9) == approx(2 * g[:9]),
        "no weight": b < 0 and (a + b * np.linspace(0, 1) >= 0).all(),
        "divisor": 2 * f[1] * g[0] == approx(g[1]),
        "fractions": plain(-1, Fraction(3), half**2, [0, half, half], 7)
        == list(by_powers([0.25, 0.5, 0.25], [0, 0.5, 0.5], 7)),
        "always starts": g[0] == approx(p[0]),
        "underflow": plain(0, 1000, float(mpmath.exp(-1000)), [0, 1], 1001)[-1] > 0,
        "zero-truncated": plain(0, 2, 0, [0, 1], 4) == approx(truncated[:4]),
    }
    for option in variant._options[0]:
        [verdict] = [value for phrase, value in holds.items() if phrase in option]
        assert verdict == (option != chosen(variant, 0))


def test_panjer_with_nil_claims(variant):
    r, beta, f = variant.drawn
    assert variant.answers == approx(by_powers(stats.nbinom.pmf(N, r, 1 / (1 + beta)), f)[:3])


def test_panjer_read_backwards(variant):
    ones, twos, fives = variant.drawn
    g = np.array(plain(0, 1, 1, [0, ones, twos, 0, 0, fives], N.size))
    g /= g.sum()
    assert variant.answers == approx([g[0], g @ N**2 - (g @ N) ** 2])


def test_panjer_for_two_lines(variant):
    water, storm, small, middling = variant.drawn
    g = np.convolve(
        by_powers(stats.poisson.pmf(N, water), [0, small, 1 - small]),
        by_powers(stats.poisson.pmf(N, storm), [0, 0, middling, 0, 1 - middling]),
    )
    assert variant.answers == approx([*g[:3], g @ np.maximum(np.arange(g.size) - 3, 0)])


def test_panjer_zero_modified(variant):
    p0, beta, f1 = variant.drawn
    p = np.append(p0, (1 - p0) * stats.geom.pmf(N[1:], 1 / (1 + beta)))
    assert variant.answers == approx([p[1], *by_powers(p, [0, f1, 1 - f1])[1:3]])


def test_panjer_first_negative_weight(variant):
    m, q, least = variant.drawn

    def first(machines):
        a, b = rt.Binomial(m=machines, q=q).ab()
        return next(x for x in count(1) if a + b * least / x < -1e-12)

    assert variant.answers == approx([first(m), first(100 * m)])


def test_panjer_split_portfolio(variant):
    lam, f0 = variant.drawn
    halvings = next(k for k in count() if stats.poisson.pmf(0, lam * (1 - f0) / 2**k) >= 1e-300)
    digits = -float(mpmath.log10(mpmath.exp(lam * (f0 - 1))))
    assert variant.answers == approx([digits, halvings])


def test_panjer_capped_count(variant):
    lam, f1 = variant.drawn
    p, f = stats.poisson.pmf(N, lam), [0, f1, 1 - f1]
    assert variant.answers == approx([by_powers(p, f)[3], by_powers([*p[:3], p[3:].sum()], f)[3]])


def test_panjer_in_two_passes(variant):
    lam, beta, f = variant.drawn

    def accident(z):
        return 1 / (1 + beta * (1 - f[0] - f[1] * z - f[2] * z**2))

    def year(z):
        return mpmath.exp(lam * (accident(z) - 1))

    series = [float(c) for pgf in (accident, year) for c in mpmath.taylor(pgf, 0, 2)]
    assert variant.answers == approx(series)


def test_panjer_logarithmic_density(variant):
    beta, theta, multiple = variant.drawn
    c, mu, answer = variant.answers

    def density(x):
        return stats.logser.pmf(N[1:], beta / (1 + beta)) @ stats.gamma.pdf(x, N[1:], scale=theta)

    assert answer == approx(density(multiple * theta))
    for x in (0.5, 7, 30):
        assert c * (np.exp(-x / mu) - np.exp(-x / theta)) / x == approx(density(x))
