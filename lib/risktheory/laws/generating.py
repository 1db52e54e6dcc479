"""The probability generating function of a count, at any argument."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from risktheory.laws.arrays import Values, as_floats, quietly

if TYPE_CHECKING:
    from risktheory.laws.base import Law


def pgf(law: Law, z: ArrayLike) -> Values:
    is_complex = np.iscomplexobj(z)
    given = np.asarray(z) if is_complex else as_floats(z, "z")
    points = given.astype(np.complex128).ravel()
    result = np.empty_like(points)
    with quietly():
        # The power series converges at z if it does at |z|.
        log_modulus = np.log(np.abs(points))
        outside = log_modulus > 4 * np.finfo(float).eps
        diverges = np.zeros_like(outside)
        diverges[outside] = law._cumulant_function(log_modulus[outside]) == np.inf
        if (undefined := diverges & (points != np.abs(points))).any():
            raise ValueError(f"The pgf of {law} diverges at z = {given.ravel()[undefined][0]}.")
        result[diverges] = np.inf
        result[points == 1] = 1
        result[points == 0] = law.pmf(0) if (points == 0).any() else 0
        if (rest := ~diverges & (points != 0) & (points != 1)).any():
            log_pgf = law._log_pgf(points[rest])
            result[rest] = (
                np.exp(log_pgf) if is_complex else (np.exp(log_pgf.real) * np.cos(log_pgf.imag))
            )
    values = (result if is_complex else result.real).reshape(given.shape)
    return values.item() if given.ndim == 0 else values
