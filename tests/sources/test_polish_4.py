"""Sections 4.1 to 4.6 of the Polish notes: renewals, ruin in continuous time, and copulas."""

from itertools import product
from math import exp, factorial, inf

import numpy as np
from scipy.linalg import expm
from scipy.special import gammainc

import risktheory as rt
from tests.sources.ruin_by_hand import exponential_ruin, lomax_ruin_along_the_cut
from tests.sources.test_basrak_1 import integral

LAM, THETA, MU, U = 1.7, 0.25, 1.6, np.array([0, 0.7, 3, 12])
RHO, RATES = 1 / (1 + THETA), np.array([1, 2, 3, 4])
WEIGHTS = np.array([1 / 3, 1 / 6, 1 / 6, 1 / 3])
GENERATOR = np.array([[-2, 1, 0.5], [0.2, -1, 0.3], [0.1, 0.4, -3]])
INITIAL, POINT = np.array([0.5, 0.3, 0.2]), np.array([0.6, 0.7, 0.8])


def classical(claims):
    return rt.CramerLundberg(claims=claims, rate=LAM, loading=THETA)


def test_renewal_function(audit):
    """Erlang waits of two unit phases. Equations 4.1.1 and 4.1.2, and example 4.1.5."""
    waits = rt.Gamma(alpha=2, theta=1)

    def h(t):
        return t / 2 - (1 - exp(-2 * t)) / 4

    def slope(t):
        return (1 - exp(-2 * t)) / 2

    audit.exact(gammainc(2 * np.arange(1, 40), 3).sum(), h(3))
    for z, first in ((h, waits.cdf), (slope, waits.pdf)):
        audit.exact(first(3) + integral(lambda y, z=z: z(3 - y) * waits.pdf(y), 0, 3), z(3))
    # The key renewal theorem, for z(t) = exp(-t).
    audit.exact(1 / waits.mean(), exp(-40) + integral(lambda y: exp(y - 40) * slope(y), 0, 40))
    # The library promises five digits here.
    np.testing.assert_allclose(rt.RenewalProcess(waits=waits).mean(3), h(3), rtol=1e-5)


def test_ruin_equations(audit):
    """Lemmas 4.2.1 and 4.2.3."""
    model = classical(rt.Gamma(alpha=2, theta=MU / 2))
    psi, tail = model.ruin_probability, model.claims.sf
    audit.exact(
        1 - RHO + RHO / MU * integral(lambda x: (1 - psi(3 - x)) * tail(x), 0, 3), 1 - psi(3)
    )
    later = integral(lambda x: psi(3 - x) * tail(x), 0, 3)
    audit.exact(RHO / MU * (integral(tail, 3, inf) + later), psi(3))


def test_exponential_claims(audit):
    """Theorem 4.2.2, examples 4.1.6, 4.2.4 and 4.2.5, and equation 4.6.2."""
    model, p = classical(rt.Exponential(theta=MU)), 1 - RHO
    psi, r = model.ruin_probability(U), model.adjustment_coefficient()
    audit.exact(p + sum(p * RHO**n * gammainc(n, U / MU) for n in range(1, 200)), 1 - psi)
    audit.exact(RHO * np.exp(-p * U / MU), psi)
    audit.exact(np.exp(-THETA * U / (MU * (1 + THETA))) / (1 + THETA), psi)
    audit.exact((p / MU, THETA / (MU * (1 + THETA))), (r, r))
    audit.exact((1 - MU * r) * np.exp(-r * U), psi)
    audit.exact([exponential_ruin(u, 1 / MU, LAM, model.premium) for u in U], psi)


def test_cramer_constant_and_bounds(audit):
    """Theorems 4.2.6 and 4.2.7."""
    model = classical(rt.Gamma(alpha=2, theta=1))
    r, claims, ratio = model.adjustment_coefficient(), model.claims, LAM / model.premium
    denominator = 2 / (1 - r) ** 3 * ratio - 1
    audit.exact((1 - RHO) / denominator, model.ruin_probability(50) * exp(50 * r))

    def z(x):
        return ratio * claims.stop_loss(x) * exp(r * x)

    def density(x):
        return ratio * claims.sf(x) * exp(r * x)

    audit.exact((1 - RHO) / r, integral(z, 0, 60))
    audit.exact(denominator / r, integral(lambda x: x * density(x), 0, 60))
    # The ratio rises from its value at 0 towards 1 - r.
    constants = [z(x) / integral(density, x, 60) for x in (0, 1, 5)]
    assert constants == sorted(constants)
    scaled = model.ruin_probability(U[1:]) * np.exp(r * U[1:])
    assert ((constants[0] < scaled) & (scaled < 1 - r)).all()


def test_section_4_3(audit):
    claims, inverse = rt.PhaseType(INITIAL, GENERATOR), np.linalg.inv(GENERATOR)
    audit.wrong_formula(
        ("-n!Q^{-1}e", -factorial(3) * inverse.sum(axis=1)),
        ("-pQ^{-1}e", [-INITIAL @ inverse.sum(axis=1)] * 3),
        library=[integral(claims.sf, 0, 90)] * 3,
    )
    r = -INITIAL @ inverse / claims.mean()
    ladder = GENERATOR + RHO * np.outer(-GENERATOR.sum(axis=1), r)
    printed = [RHO * (r @ expm(ladder * u)).sum() for u in U]
    audit.exact(printed, classical(claims).ruin_probability(U))


def test_example_4_3_1(audit):
    audit.wrong_formula(
        (r"-x/(1-\rho)/\mu", RHO * np.exp(-U / (1 - RHO) / MU)),
        (r"-x(1-\rho)/\mu", RHO * np.exp(-U * (1 - RHO) / MU)),
        library=classical(rt.Exponential(theta=MU)).ruin_probability(U),
    )


def test_example_4_3_2(audit):
    """Only one set of weights sums to 1 and has the printed residual law."""
    residual, printed = np.array([3 / 5, 3 / 20, 1 / 10, 3 / 20]), [1 / 4, 1 / 8, 1 / 8, 1 / 4]
    audit.wrong_formula(
        ("(1/4,1/8,1/8,1/4)", printed),
        ("(1/3,1/6,1/6,1/3)", WEIGHTS),
        library=residual * RATES / (residual @ RATES),
    )
    claims = rt.PhaseType(WEIGHTS, -np.diag(RATES))
    audit.exact(np.exp(-np.outer(U, RATES)) @ residual, claims.stop_loss(U) / claims.mean())
    audit.exact(residual, printed / RATES / sum(printed / RATES))


def test_subexponential_limit():
    """Theorem 4.4.1, with the tail of the residual law, which is 1 / (1 + u) here."""
    limit = RHO / (1 - RHO)
    errors = [
        abs(lomax_ruin_along_the_cut(u, THETA) * (1 + u) / limit - 1) for u in (1e3, 1e4, 1e5)
    ]
    assert errors[2] < errors[1] / 5 < errors[0] / 25


def test_equation_4_5_6(audit):
    def printed(copula, u):
        return sum(u) - 1 + copula.cdf(1 - u)

    def by_inclusion_and_exclusion(copula, u):
        corners = product((False, True), repeat=len(u))
        return sum((-1) ** sum(low) * copula.cdf(np.where(low, 1 - u, 1)) for low in corners)

    for copula in (rt.ClaytonCopula(delta=2), rt.GumbelCopula(delta=2)):
        audit.exact(printed(copula, POINT[:2]), by_inclusion_and_exclusion(copula, POINT[:2]))
        audit.exact((2, 1), [f(copula, np.ones(3)) for f in (printed, by_inclusion_and_exclusion)])


def test_lemma_4_5_1(audit):
    """The generator 1 - t gives the cdf of (U, 1 - U), but no copula in three dimensions."""

    def archimedean(u):
        return max(1 - sum(1 - x for x in u), 0)

    audit.exact(archimedean([0.6, 0.7]), np.diff(rt.Uniform(low=0, high=1).cdf([1 - 0.7, 0.6])))
    corners = product((0.5, 1), repeat=3)
    assert sum((-1) ** u.count(0.5) * archimedean(u) for u in corners) == -0.5


def test_gumbel_copula(audit):
    printed = exp(-(sum((-np.log(POINT)) ** 2.5) ** (1 / 2.5)))
    audit.exact(printed, rt.GumbelCopula(delta=2.5).cdf(POINT))
    assert sum(POINT) - 2 < printed < min(POINT)


def test_equation_4_5_11(audit):
    powers, joint = sum(POINT**-2), rt.ClaytonCopula(delta=2).cdf(POINT)
    audit.wrong_formula(
        ("-1", (powers - 1) ** -0.5), ("-(d-1)", (powers - 2) ** -0.5), library=joint
    )
    audit.exact(rt.Gamma(alpha=0.5, theta=1).mgf(-sum(POINT**-2 - 1)), joint)


def test_example_4_6_1(audit):
    """With equations 4.6.4 and 4.6.5."""
    rate, x, y = rt.Discrete([1, 2], [0.5, 0.5]), 0.4, 1.3
    audit.exact((exp(-x) + exp(-2 * x)) / 2, rate.mgf(-x))
    audit.exact((exp(-x - y) + exp(-2 * x - 2 * y)) / 2, rate.mgf(-x - y))
    terms = (exp(-i * x - j * y) / 4 for i, j in product((1, 2), repeat=2))
    audit.exact(sum(terms), rate.mgf(-x) * rate.mgf(-y))
    model = rt.MixedCramerLundberg(size_rate=rate, arrival_rate=1.5, premium=1)
    audit.exact((0.5 + exponential_ruin(3, 2, 1.5, 1) / 2, 0.5), model.ruin_probability([3, inf]))
