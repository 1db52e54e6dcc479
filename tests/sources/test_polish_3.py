"""Chapter 3 of the Polish notes: ruin in discrete time."""

from math import exp, log, pi, sqrt

import numpy as np
import pytest

import risktheory as rt
from tests.sources.ruin_by_hand import ruin_over_all_paths
from tests.sources.shared import K, S
from tests.sources.test_basrak_1 import integral

P = 0.3


def two_point(a):
    return rt.DiscreteTimeModel(claims=rt.Discrete([0, a], [1 - P, P]), premium=1)


def test_lemma_3_1_1(audit):
    model = rt.DiscreteTimeModel(claims=rt.Discrete([1], [1]), premium=1)
    assert model.ruin_probability(0) == ruin_over_all_paths(0, 1, 1, {1: 1}, 50) == 0


def test_theorem_3_1_3(audit):
    """Lemma 3.1.2 as well."""
    masses = [0.6, 0.2, 0.15, 0.05]
    claims, k = rt.Discrete(range(4), masses), np.arange(90)
    tail = rt.DiscreteTimeModel(claims=claims, premium=1).ruin_probability(k)
    maximum, mean = -np.diff(tail, prepend=1), claims.mean()
    generating, claims_pgf = (np.polynomial.polynomial.polyval(S, m) for m in (maximum, masses))
    residual = (1 - claims_pgf) / (mean * (1 - S))
    audit.exact((1 - mean) / (1 - mean * residual), generating)
    audit.exact((1 - mean) * (1 - S) / (claims_pgf - S), generating)
    audit.exact(residual, np.polynomial.polynomial.polyval(S, claims.sf(K) / mean))
    stepped = np.convolve(maximum, masses)
    audit.exact((stepped[0] + stepped[1], *stepped[2:8]), maximum[:7])


def test_section_3_1_1(audit):
    """Claims that never exceed the premium: the function is convex, and falls for ever."""
    model, r = two_point(1), np.linspace(0, 20, 41)
    assert (np.diff(np.exp(-r) * model.claims.mgf(r)) < 0).all()
    with pytest.raises(ValueError, match="adjustment"):
        model.adjustment_coefficient()


def test_example_3_1_4(audit):
    mu, sigma, theta = 5, 1.5, 0.2
    c, r = (1 + theta) * mu, 2 * theta * mu / sigma**2
    tilted = integral(lambda z: exp(r * (mu + sigma * z - c) - z * z / 2) / sqrt(2 * pi), -15, 15)
    audit.exact(1, tilted)


def test_example_3_1_5(audit):
    audit.exact(-log(P / (1 - P)), two_point(2).adjustment_coefficient())


def test_example_3_1_6(audit):
    """Each is (3.1.3), which the true coefficient approaches as the loading falls."""
    claims = rt.Gamma(alpha=2, theta=0.8)
    mean, second = claims.mean(), claims.moment(2)
    for count, denominator in (
        (rt.Poisson(lam=3), second),
        (rt.Binomial(m=8, q=P), claims.var() + (1 - P) * mean**2),
        (rt.NegativeBinomial(r=3, beta=(1 - P) / P), second + mean**2 * (1 / P - 1)),
    ):
        total, errors = rt.Compound(count, claims), []
        audit.exact(mean / denominator, total.mean() / total.var())
        for theta in (0.1, 0.01, 0.001):
            model = rt.DiscreteTimeModel(claims=total, premium=(1 + theta) * total.mean())
            errors.append(abs(2 * theta * mean / denominator / model.adjustment_coefficient() - 1))
        assert errors[2] < errors[1] / 5 < errors[0] / 25


def test_theorem_3_1_7(audit):
    """In example 3.1.8 the surplus at ruin is -1."""
    model = two_point(2)
    r, psi = model.adjustment_coefficient(), model.ruin_probability(K)
    audit.wrong_formula(
        (r"E[e^{-RR_T}\mid T<\infty]", np.full(len(K), exp(r))),
        (r"\psi(u)E[e^{-RR_T}\mid T<\infty]", psi * exp(r)),
        library=np.exp(-r * K),
    )
    assert (psi < np.exp(-r * K)).all()


def test_example_3_1_8(audit):
    audit.wrong_formula(
        ("a=1", two_point(1).ruin_probability(K)),
        ("a=2", two_point(2).ruin_probability(K)),
        library=(P / (1 - P)) ** (K + 1),
    )
