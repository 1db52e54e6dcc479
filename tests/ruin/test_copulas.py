import numpy as np
import pytest
from pytest import approx
from scipy import stats

import risktheory as rt

COPULAS = [rt.ClaytonCopula(delta=d) for d in (0.01, 2, 300)]
COPULAS += [rt.GumbelCopula(delta=d) for d in (1, 2.5, 300)]


def test_formulas_in_three_dimensions():
    v = np.array([0.2, 0.5, 0.9])
    assert rt.ClaytonCopula(delta=2).cdf(v) == approx(((v**-2).sum() - 2) ** -0.5)
    assert rt.GumbelCopula(delta=3).cdf(v) == approx(np.exp(-np.linalg.norm(np.log(v), 3)))


@pytest.mark.parametrize("copula", COPULAS, ids=str)
def test_margins_and_tails(copula):
    assert copula.cdf([[0.3, 1], [0, 0.4], [1, 2], [0, 0]]) == approx([0.3, 0, 1, 0])
    lower, upper = copula.tail_dependence()
    assert 2 - (1 - copula.cdf([1 - 1e-7] * 2)) / 1e-7 == approx(upper, abs=1e-4)
    if lower:
        assert copula.cdf([1e-300] * 2) / 1e-300 == approx(lower)


@pytest.mark.parametrize("copula", COPULAS, ids=str)
def test_draws_follow_the_copula(copula):
    draws = copula.rvs(20_000, 1, dimension=3)
    assert (draws == copula.rvs(20_000, 1, dimension=3)).all()
    assert stats.kstest(draws[:, 2], "uniform").pvalue > 1e-3
    assert stats.kendalltau(*draws.T[:2]).statistic == approx(copula.kendall_tau(), abs=0.015)
    corner = [0.3, 0.6, 0.5]
    assert (draws <= corner).all(axis=1).mean() == approx(copula.cdf(corner), abs=0.01)


def test_bad_input():
    with pytest.raises(ValueError, match="delta"):
        rt.GumbelCopula(delta=0.5)
    with pytest.raises(ValueError, match="two coordinates"):
        rt.ClaytonCopula(delta=1).cdf(0.5)
