"""Keeping atoms in their places, although 3 * 0.1 is not 0.3 in floating point."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from risktheory.laws.arrays import Array

if TYPE_CHECKING:
    from risktheory.laws.base import Law

MOST_LATTICE_STEPS = 10**6


def snap(law: Law, x: Array, operands: Array | float = 0.0) -> Array:
    """Move each computed point that is within rounding of an atom of the law onto it."""
    x = np.minimum(x, 1e308)
    if law._is_count():
        nearest = np.round(x)
    else:
        atoms = law._atoms(float(x.max(initial=0)) * (1 + 1e-9))
        if not atoms.size:
            return x
        nearest = atoms[np.searchsorted((atoms[:-1] + atoms[1:]) / 2, x)]
    return np.where(np.abs(nearest - x) <= 4 * np.spacing(np.maximum(x, operands)), nearest, x)


def tidy(values: Array, operands: Array) -> Array:
    """Undo the rounding of one operation on short decimals, so that 0.3 - 0.1 is 0.2."""
    finite = np.isfinite(values)
    if not finite.all():
        return np.where(
            finite, tidy(np.where(finite, values, 0), np.where(finite, operands, 0)), values
        )
    digits = 11 - np.floor(np.log10(np.maximum(np.abs(operands), 1e-300)))
    power = 10.0 ** np.clip(digits, 0, 22)
    short = np.round(values * power) / power
    close = np.abs(short - values) <= 2 * np.spacing(np.abs(operands))
    return np.where(close & (short != 0), short, values)


def lattice_step(values: Array) -> float | None:
    """The largest step of which sorted values are all multiples, up to their rounding."""
    top, steps = float(values[-1]), 1
    if top == 0:
        return 1.0
    if top < 2**53 and (values == np.floor(values)).all():
        return float(np.gcd.reduce(values.astype(np.int64)))
    while steps <= MOST_LATTICE_STEPS:
        multiples = values / top * steps
        off = np.abs(multiples - np.round(multiples)) > 1e-15 * multiples
        if not off.any():
            return float(tidy(np.array(top / steps), np.array(top / steps)))
        ratio = Fraction(float(values[off][0]) / top).limit_denominator(MOST_LATTICE_STEPS)
        if steps % ratio.denominator == 0:
            break
        steps = math.lcm(steps, ratio.denominator)
    return None
