"""What the library says about bad parameters and missed tolerances."""

import math
from numbers import Real


class AccuracyWarning(UserWarning):
    """A result missed its tolerance. The message gives the error reached.

    The result is still returned. To stop at the first miss instead, make the warning an error:

    >>> import warnings
    >>> from risktheory import AccuracyWarning, Exponential, Sum
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", AccuracyWarning)
    ...     round(Sum(Exponential(theta=1), 2).sf(1), 5)
    0.73576
    """


def require_between(low: float, high: float, ends: str = "()", /, **parameters: object) -> None:
    """Refuse any parameter outside an interval; `ends` is "()", "[)", "(]" or "[]"."""
    for name, value in parameters.items():
        # A fit builds hundreds of laws, and asking `Real` is slow.
        number = float(value) if isinstance(value, (float, Real)) else math.nan
        above = number >= low if ends[0] == "[" else number > low
        below = number <= high if ends[1] == "]" else number < high
        if not (above and below):
            interval = f"{ends[0]}{low:g}, {high:g}{ends[1]}"
            shown = value if isinstance(value, Real) else repr(value)
            raise ValueError(f"{name} must be a number in {interval}, not {shown}.")


def require_positive(**parameters: object) -> None:
    require_between(0, math.inf, "()", **parameters)


def require_whole(least: int, /, **parameters: object) -> None:
    for name, value in parameters.items():
        if not (isinstance(value, Real) and float(value).is_integer() and float(value) >= least):
            raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}.")
