"""Estimates of the tail index from the largest claims."""

import numpy as np
from numpy.typing import ArrayLike

from risktheory.laws.arrays import Array, Values, as_amounts, elementwise


def hill(amounts: ArrayLike, k: ArrayLike) -> Values:
    """Hill's estimate of xi = 1 / alpha: the mean log ratio of the k largest claims to the next.

    An array of k gives the Hill plot.

    >>> round(hill([1, 2, 4, 8], k=2), 6)
    1.039721
    """
    values = as_amounts(amounts, "amounts")
    largest = np.sort(values[values > 0])[::-1]
    if largest.size < 2:
        raise ValueError("Hill's estimator needs at least two positive amounts.")
    spacings = np.log1p(-np.diff(largest) / largest[1:])
    sums = np.cumsum(np.arange(1, largest.size) * spacings)

    def estimate(k: Array) -> Array:
        if (wrong := (k != np.floor(k)) | (k < 1) | (k > sums.size)).any():
            raise ValueError(
                f"k must be a whole number from 1 to {sums.size}, one less than the number of "
                f"positive amounts, not {k[wrong][0]:g}."
            )
        return sums[k.astype(np.intp) - 1] / k

    return elementwise(estimate, k, "k")
