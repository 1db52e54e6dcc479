"""Points at which closed forms are compared, and small conveniences over the library."""

import numpy as np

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
