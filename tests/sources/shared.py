"""Points at which closed forms are compared, and small conveniences over the library."""

import numpy as np
from scipy.special import ndtr

import risktheory as rt

K = np.arange(7)
S = np.array([0.1, 0.45, 0.9])
T = np.array([-0.7, 0.02, 0.05])


def mean_and_variance(law):
    return law.mean(), law.var()


def sample_moments(table):
    """Truongová divides by one less than the number of policies."""
    return table.mean(), table.var() * table.policies / (table.policies - 1)


def odds(v):
    """The library's beta, for a chance of success `v`."""
    return (1 - v) / v


def lognormal_parameters(approximation):
    """Its mu and sigma, read from two of its quantiles."""
    median, upper = np.log(approximation.ppf(ndtr([0, 1])))
    return median, upper - median


def pooled(rates, secondaries):
    """The claim law of a sum of compound Poisson totals, and that sum, checked by convolution."""
    laws = [rt.Discrete(range(1, len(q) + 1), q) for q in secondaries]
    mixture, masses = rt.Mixture(laws, np.divide(rates, sum(rates))), [1]
    for lam, law in zip(rates, laws, strict=True):
        masses = np.convolve(masses, rt.Compound(rt.Poisson(lam=lam), law).pmf(K))[: len(K)]
    total = rt.Compound(rt.Poisson(lam=sum(rates)), mixture)
    np.testing.assert_allclose(total.pmf(K), masses, rtol=1e-9)
    return mixture, total
