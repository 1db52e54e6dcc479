"""One variant of each family, by a route that its solution does not take."""

import mpmath
import numpy as np
from pytest import approx
from scipy import stats
from scipy.integrate import quad

import risktheory as rt
from tests.exercises.all_families import check_statements, chosen


def test_class_from_a_hazard_rate(variant):
    c, power, x = variant.drawn
    assert variant.answers[0] == approx(np.exp(-quad(lambda y: c / y**power, 1, x)[0]))
    doubling = np.exp(-quad(lambda y: c / y**power, 1e9, 2e9)[0])
    assert (doubling > 0.01) == chosen(variant, 1).startswith("Regularly")


def test_index_behind_a_formula(variant):
    a, g, b, c = variant.drawn

    def tail(x):
        return mpmath.log(x) ** b * (7 + x**g) ** -a

    x = mpmath.mpf(10) ** 10**7
    limit = float(tail(c * x) / tail(x))
    assert variant.answers == approx([-np.log(limit) / np.log(c), limit], rel=1e-5)


def test_class_from_a_hazard_plot(variant):
    rates = variant.data["chart"]["marks"][0]["data"]["y"]
    ratio = rates[-1] / rates[-5]
    assert variant.answers[0] == approx(ratio, rel=1e-3)
    seen = "Light" if ratio > 0.99 else "Regularly" if ratio < 0.101 else "Subexponential"
    assert chosen(variant, 1).startswith(seen)


def test_false_claim_about_tail_classes(variant):
    lognormal, far = rt.Lognormal(mu=0, sigma=1), 1e5
    petersburg = rt.Discrete(2.0 ** np.arange(1, 41), 0.5 ** np.r_[1:40, 39])
    check_statements(
        variant,
        {
            "lognormal law is sub": rt.Sum(lognormal, 2).sf(1e3) / lognormal.sf(1e3) < 2.05,
            "Capping": np.isfinite(rt.Pareto(alpha=1, minimum=1).layer(limit=9).mgf(1)),
            "Fréchet": stats.invweibull(2).sf(2 * far) / stats.invweibull(2).sf(far)
            == approx(0.25),
            "varies slowly": (np.log(2e300) / np.log(1e300)) ** 5 < 1.01,
            "is not long": stats.expon.sf(101) / stats.expon.sf(100) < 0.4,
            "dominatedly": lognormal.logsf(1e99) - lognormal.logsf(2e99) < 100,
            "Every heavy": petersburg.sf(2**30) / petersburg.sf(2**30 - 1) > 0.9,
            "exponential law is sub": stats.gamma(2).sf(100) / stats.expon.sf(100) < 3,
        },
    )


def test_layer_price_by_karamata(variant):
    alpha, odds, x, factor = variant.drawn
    law = stats.pareto(alpha, scale=x * odds ** (-1 / alpha))
    assert variant.answers == approx(
        [law.sf(factor * x), quad(law.sf, factor * x, np.inf)[0]], 1e-5
    )


def test_big_jump_across_two_lines(variant):
    first, second, alpha, scale, x = variant.drawn
    small, large = (rt.Pareto(alpha=alpha, minimum=m) for m in (1, scale))
    # The principle is a limit, so compare far beyond x, and scale back.
    far, n = 1e4 * x, first + second
    total = rt.Sum(rt.Mixture([small, large], [first / n, second / n]), n).sf(far)
    share = rt.Sum(small, first).sf(far) / total
    assert variant.answers == approx([total * 1e4**alpha, share], rel=1e-3)


def test_tail_from_a_mean_excess(variant):
    alpha, x = variant.drawn
    law = rt.BenktanderII(alpha=alpha, beta=0.5)
    assert quad(law.sf, x, np.inf)[0] / law.sf(x) == approx(np.sqrt(x) / alpha)
    assert variant.answers[:2] == approx([law.stop_loss(x), law.sf(x)])
