"""The data sets that ship with the course. `files/README.md` gives their origins and licences."""

from functools import cache
from importlib import resources

import numpy as np

from risktheory.data.claims import Claims
from risktheory.statistics.frequency_table import FrequencyTable

__all__ = ["danish_fire", "motor_claim_counts", "swiss_motor_claim_counts"]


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


def motor_claim_counts() -> FrequencyTable:
    """Accidents on 9461 motor policies, from example 1.3 of Mai Phuong Truongová's thesis.

    >>> motor_claim_counts().frequencies
    (7840, 1317, 239, 42, 14, 4, 4, 1)
    """
    return FrequencyTable([7840, 1317, 239, 42, 14, 4, 4, 1])


def swiss_motor_claim_counts() -> FrequencyTable:
    """Claims in 1961 on a class of Swiss motor policies; `Buhlmann` in the R package compoisson.

    >>> swiss_motor_claim_counts().policies
    119853
    """
    return FrequencyTable([103704, 14075, 1766, 255, 45, 6, 2])
