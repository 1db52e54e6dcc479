"""Variants of each family, by a route that its solution does not take."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import risktheory as rt
from tests.exercises.all_families import FAMILIES, chosen


@pytest.fixture(params=range(8))
def variant(request):
    """Enough variants to reach each verdict of a family that asks for one."""
    return FAMILIES[request.node.originalname.removeprefix("test_")]._variant(request.param)


def shown_table(variant):
    return [int(n) for n in re.findall(r"\d+", variant.problem.statement.splitlines()[-1])]


def shown_counts(variant):
    policies = shown_table(variant)
    return np.repeat(np.arange(len(policies)), policies)


def test_first_choice_of_count_law(variant):
    counts = shown_counts(variant)
    assert len(counts) == variant.drawn[0]
    assert variant.answers[:2] == approx([counts.mean(), counts.var()])
    # Fisher's dispersion test.
    p = stats.chi2.sf(len(counts) * counts.var() / counts.mean(), len(counts) - 1)
    verdict = "negative binomial" if p < 0.025 else "binomial" if p > 0.975 else "Poisson"
    assert chosen(variant, 1) == verdict


def test_two_moment_fits_of_counts(variant):
    n, mean, _ = variant.drawn
    variance = float(variant.problem.statement.split()[-1].rstrip("."))
    beta, r, *expected = variant.answers
    law = stats.nbinom(r, 1 / (1 + beta))
    assert [law.mean(), law.var()] == approx([mean, variance])
    assert expected == approx([n * stats.poisson.pmf(3, mean), n * law.pmf(3)])


@pytest.fixture(scope="module")
def verdicts():
    table = rt.datasets.swiss_motor_claim_counts()
    doubled = rt.FrequencyTable(2 * np.array(table.frequencies))
    poisson, geometric, spread = (
        rt.fit_counts(family, table) for family in (rt.Poisson, rt.Geometric, rt.NegativeBinomial)
    )
    modified = rt.fit_counts(rt.Poisson, table, zero="modified")
    single, double = (rt.chi_square(spread, t, least_expected=0) for t in (table, doubled))
    narrow = [stats.nbinom.logpmf([0, 1, 1, 2], r, r / (r + 1)).sum() for r in 2.0 ** np.arange(12)]
    return {
        "sample variance": spread.law.var() == approx(table.var(), rel=1e-4),
        "highest likelihood": (spread.loglik > geometric.loglik) == (spread.aic < geometric.aic),
        "Every table": np.diff(narrow).min() < 0,
        "same estimate": poisson.law.mean() == approx(table.mean()),
        "as its mean": spread.law.mean() == approx(table.mean()),
        "zero class": table.policies * modified.law.pmf(0) == approx(table.frequencies[0]),
        "still be rejected": geometric.aic < min(poisson.aic, spread.aic)
        and rt.chi_square(geometric, table).p_value < 0.05,
        "Doubling": double.statistic == approx(2 * single.statistic),
    }


def test_false_claim_about_count_fits(variant, verdicts):
    for option in variant._options[0]:
        [verdict] = [value for phrase, value in verdicts.items() if phrase in option]
        assert verdict == (option != chosen(variant, 0))


def test_aic_of_three_count_laws(variant):
    logs = map(float, re.findall(r"-\d+\.\d", variant.problem.statement))
    parameters = {"geometric": "b", "negative binomial": "rb", "zero-modified ETNB": "rbp"}
    aics = {
        name: rt.Fit(law=None, loglik=log, standard_errors=dict.fromkeys(letters, 1)).aic
        for (name, letters), log in zip(parameters.items(), logs, strict=True)
    }
    assert variant.answers[0] == approx(aics["zero-modified ETNB"] - aics["geometric"])
    assert chosen(variant, 1) == min(aics, key=aics.get)


def test_pooled_chi_square_by_hand(variant):
    counts = shown_counts(variant)
    n, law = len(counts), stats.poisson(counts.mean())
    assert (n, counts.mean()) == approx(variant.drawn[:2])
    last = max(k for k in range(10) if n * law.sf(k - 1) >= 5)
    expected = n * np.append(law.pmf(np.arange(last)), law.sf(last - 1))
    statistic, p = stats.chisquare(np.bincount(np.minimum(counts, last)), expected, ddof=1)
    assert variant.answers == approx([expected[-1], last - 1, statistic, p])


def test_climb_the_count_profile(variant):
    policies = shown_table(variant)

    def best_for(r):
        return optimize.minimize_scalar(
            lambda p: -stats.nbinom.logpmf(np.arange(len(policies)), r, p) @ policies,
            bounds=(0.1, 0.99),
            options={"xatol": 1e-9},
        )

    r = min(np.arange(2, 13) / 5, key=lambda r: best_for(r).fun)
    p = best_for(r).x
    assert variant.answers == approx([r, 1 / p - 1, 2000 * stats.nbinom.pmf(0, r, p)], rel=1e-5)


def test_underdispersed_count_fit(variant):
    mean, variance = map(float, re.findall(r"is ([\d.]+),", variant.problem.statement))
    m = min(range(4, 30), key=lambda m: abs(stats.binom.var(m, mean / m) - variance))
    assert variance < mean
    assert "no maximum" in chosen(variant, 0)
    assert variant.answers[1:] == approx([m, mean / m])


def test_geometric_fit_with_open_class(variant):
    fit = rt.fit_counts(rt.Geometric, rt.FrequencyTable(shown_table(variant), open_ended=True))
    assert variant.answers == approx([fit.law.beta, fit.standard_errors["beta"]], rel=1e-4)


def test_modified_geometric_against_plain(variant):
    n, zeros, claims = map(int, re.findall(r"\d+", variant.problem.statement)[:3])
    # Any table with these totals will do: give all the further claims to 40 policies.
    counts = np.repeat([0, 1], [zeros, n - zeros])
    np.add.at(counts, zeros + np.arange(claims - (n - zeros)) % 40, 1)
    table = rt.FrequencyTable(np.bincount(counts))
    plain, modified = (rt.fit_counts(rt.Geometric, table, zero=zero) for zero in (None, "modified"))
    estimates = [modified.law.pmf(0), modified.law.law.beta, modified.loglik - plain.loglik]
    assert variant.answers[:3] == approx(estimates, rel=1e-5)
    assert ("modified" in chosen(variant, 2)) == (modified.aic < plain.aic)
