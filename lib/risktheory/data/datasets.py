"""The data sets that ship with the course. `files/README.md` gives their origins and licences."""

from functools import cache
from importlib import resources

import numpy as np

from risktheory.data.claims import Claims

__all__ = ["danish_fire"]


@cache
def danish_fire() -> Claims:
    """Danish fire losses of at least one million, 1980–1990, in millions of 1985 kroner.

    Collected by Mette Rytgaard at Copenhagen Re; taken from the R package fitdistrplus.

    >>> danish_fire()
    <2167 claims, 1980-01-03 to 1990-12-31>
    """
    file = resources.files("risktheory.data") / "files" / "danish-fire.csv"
    rows = np.loadtxt(file.read_text("utf-8").splitlines(), str, delimiter=",", skiprows=1)
    return Claims(rows[:, 1].astype(float), rows[:, 0])
