"""One variant of each family, by a route that its solution does not take."""

import mpmath
import numpy as np
from pytest import approx
from scipy import stats
from scipy.integrate import quad

from tests.exercises.all_families import chosen


def test_return_period_of_a_fire(variant):
    n, k, xi, beta, x = variant.drawn
    beyond = stats.genpareto(xi, loc=10, scale=beta).sf(x)
    assert variant.answers == approx([k / n * beyond, 10 / (k * beyond)])


def test_shape_from_mean_excess(variant):
    slope, start = variant.drawn
    xi = variant.answers[0]
    law = stats.genpareto(xi, scale=start * (1 - xi))
    for level in (0, 40):
        assert quad(law.sf, level, np.inf)[0] / law.sf(level) == approx(start + slope * level)
    assert np.isfinite(law.var()) == ("both finite" in chosen(variant, 1))


def test_loading_for_a_capital(variant):
    alpha, capital, level = variant.drawn
    theta = 3 * (alpha - 1)

    def ruin(loading):
        def transform(s):
            ladder = (alpha - 1) * mpmath.exp(s * theta) * mpmath.expint(alpha, s * theta)
            return (1 - ladder) / (s * (1 + loading - ladder))

        return mpmath.invertlaplace(transform, capital, method="dehoog")

    needed = variant.answers[0]
    assert ruin(needed) <= level < ruin(needed - 0.03)


def test_layer_price_formula(variant):
    large, beta, retention, limit = variant.drawn
    loss = stats.genpareto(0.5, loc=10, scale=beta)
    above = loss.expect(lambda x: x - retention, lb=retention)
    inside = loss.expect(lambda x: x - retention, lb=retention, ub=retention + limit)
    layer = inside + limit * loss.sf(retention + limit)
    assert variant.answers == approx([large * above, large * layer])
