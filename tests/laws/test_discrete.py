import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import risktheory as rt

CLAIMS = rt.Discrete([0, 10, 100], [0.9, 0.08, 0.02])
samples = st.lists(st.integers(0, 500).map(lambda n: n / 10), min_size=1, max_size=30)


def test_by_hand():
    assert CLAIMS.cdf([-1, 0, 9.9, 10, 100]) == pytest.approx([0, 0.9, 0.9, 0.98, 1])
    assert CLAIMS.ppf([0.9, 0.9001, 0.98, 0.99]).tolist() == [0, 10, 10, 100]
    assert CLAIMS.isf([0.1, 0.02, 0.0199]).tolist() == [0, 10, 100]
    assert CLAIMS.tvar(0.95) == pytest.approx(46)
    assert CLAIMS.pgf([0, 1, -1, 0.5]) == pytest.approx([0.9, 1, 1, 0.9 + 0.08 / 1024])
    assert CLAIMS.mgf(0.1) == pytest.approx(0.9 + 0.08 * math.e + 0.02 * math.exp(10))
    assert CLAIMS.moment(-1) == math.inf


def test_a_level_within_rounding_of_a_step_is_that_step():
    assert rt.Discrete([1, 2, 3], [0.7, 0.1, 0.2]).ppf(0.8) == 2
    data = np.arange(1.0, 1001)
    assert (rt.Empirical(data).ppf(data / 1000) == data).all()


def test_a_tiny_mass_keeps_its_digits():
    law = rt.Discrete([0, 5], [1, 1e-200])
    assert (law.sf(1), law.logcdf(1), law.isf(1e-201)) == (1e-200, -1e-200, 5)


@pytest.mark.parametrize(
    ("values", "step"),
    [([0.1, 0.3, 0.7], 0.1), ([0, 2000, 5000], 1000), ([1 / 3, 1], 1 / 3), ([1, math.pi], None)],
)
def test_lattice(values, step):
    lattice = rt.Empirical(values)._lattice()
    assert (lattice and lattice[0]) == step
    assert step is None or lattice[1].values * step == pytest.approx(values)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(samples, st.integers(0, 600).map(lambda n: n / 10))
def test_an_empirical_law_averages_over_its_sample(sample, d):
    law, x = rt.Empirical(sample), np.array(sample)
    assert law.sf(d) == pytest.approx(np.mean(x > d))
    assert law.limited_mean(d) == pytest.approx(np.minimum(x, d).mean())
    assert law.stop_loss(d) == pytest.approx(np.maximum(x - d, 0).mean())
    assert law.var() == pytest.approx(x.var())
    assert law.layer(d, 7).mean() == pytest.approx(np.clip(x - d, 0, 7).mean())
    assert law.layer(d, 7)._lattice() is not None
    assert (law.ppf(law.cdf(x)) == x).all()
