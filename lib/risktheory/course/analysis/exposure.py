"""How many claims a year a record stands for."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from risktheory.data import Claims

SHORTEST_DAYS = 27
SURELY_SOME = 10  # claims a year at which a year without any is suspect
ASK = "Give --claims-per-year."


@dataclass(frozen=True)
class Frequency:
    claims_per_year: float
    years: float | None  # None if the rate was given
    remarks: tuple[str, ...] = ()


def frequency(claims: Claims, given: float | None) -> Frequency:
    if given is not None:
        return Frequency(given, None)
    if (dates := claims.dates) is None:
        raise ValueError(f"Without dates the number of claims a year is unknown. {ASK}")
    if dates.max() - dates.min() < np.timedelta64(SHORTEST_DAYS, "D"):
        raise ValueError(f"The dates cover under a month, too little for a yearly rate. {ASK}")
    years = years_covered(dates)
    rate, remarks = dates.size / years, []
    if years < 1:
        remarks.append("The dates cover less than a year, so the rate ignores the seasons.")
    calendar, counts = yearly_counts(dates)
    if (empty := calendar[counts == 0]).size and np.median(counts[counts > 0]) >= SURELY_SOME:
        remarks.append(
            f"{empty.size} of the calendar years have no claim, the first being {empty[0]}. "
            "If a date is wrong or the record has a gap, the rate is too low."
        )
    return Frequency(rate, years, tuple(remarks))


def years_covered(dates: NDArray[np.datetime64]) -> float:
    """From the first claim's month to the last one's, both in full."""
    months = np.unique(dates.astype("datetime64[M]").astype(int))
    # Claims dated only by their year all fall in one month, which stands for twelve.
    yearly = months.size > 1 and np.unique(months % 12).size == 1
    return float(months[-1] - months[0] + (12 if yearly else 1)) / 12


def yearly_counts(dates: NDArray[np.datetime64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    years = dates.astype("datetime64[Y]").astype(np.int64) + 1970
    return np.arange(years.min(), years.max() + 1), np.bincount(years - years.min())
