"""Holding the numbers in a page's prose to its code."""

import re
from decimal import Decimal


def quoted(text: str, value: float) -> None:
    r"""Fail unless `value`, rounded as `text` is, reads `text`.

    A page calls this from a cell tagged `remove-cell`, so a wrong number stops the build.

    >>> quoted("1 301", 1300.7), quoted("12.5%", 0.12503), quoted(r"3.2\times 10^{-5}", 3.24e-5)
    (None, None, None)
    """
    plain = re.sub(r"\\,|\s|\\(?=%)", "", text).replace("−", "-")
    plain = re.sub(r"\\times10\^\{?(-?\d+)\}?", r"e\1", plain)
    printed = Decimal(plain.removesuffix("%"))
    actual = float(value) * (100 if plain.endswith("%") else 1)
    half_unit = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    if not abs(actual - float(printed)) <= half_unit * (1 + 1e-9):
        raise AssertionError(f"The prose says {text}, but the code gives {actual!r}.")
