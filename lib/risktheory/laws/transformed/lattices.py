"""The lattice of a law made from a law on a lattice."""

import math

import numpy as np

from risktheory.laws.base import Law
from risktheory.laws.rounding import lattice_step


def common_step(*amounts: float) -> float | None:
    """The largest step of which every finite amount is a multiple."""
    return lattice_step(np.unique([amount for amount in amounts if amount < math.inf]))


def whole_steps(amount: float, step: float) -> float:
    return float(np.round(amount / step))


def refined(law: Law, *amounts: float) -> tuple[float, Law] | None:
    """The law as step * count, with a step that divides the amounts too."""
    lattice = law._lattice()
    if lattice is None or (step := common_step(lattice[0], *amounts)) is None:
        return None
    return step, lattice[1].scaled(whole_steps(lattice[0], step))
