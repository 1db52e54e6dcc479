"""The verdicts on one item of a source, and their comparison with the errata page.

Printed figures are strings, separated by spaces, so that their last digit is known.
"""

import re
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest

from tests.sources.errata_page import entries


def _round_like(text, value):
    # Thirteen digits first, so that binary noise cannot decide a tie.
    return Decimal(f"{float(value):.13g}").quantize(Decimal(text), ROUND_HALF_UP)


def rounded(value, places=6):
    """As on paper: a half goes up."""
    return float(_round_like(f"1e-{places}", value))


def reads(text, value):
    return _round_like(text, value) == Decimal(text)


def _flat(values):
    return np.array(values, dtype=float).ravel()


def _close(first, second):
    return _flat(first) == pytest.approx(_flat(second), rel=1e-9, abs=0)


class Audit:
    def __init__(self):
        self.agreeing, self.roundings, self.errata, self.quotes = [], [], [], []

    def figures(self, printed, library, by_rounding=None):
        """Each figure agrees to its last digit, or else `by_rounding` reproduces it."""
        values = _flat(library)
        retraced = values if by_rounding is None else _flat(by_rounding)
        for text, value, again in zip(printed.split(), values, retraced, strict=True):
            if reads(text, value):
                self.agreeing.append(text)
            else:
                assert reads(text, again), f"{text} is printed, but we get {value} ({again})."
                self.roundings.append((text, str(_round_like(text, value))))

    def exact(self, printed, library):
        """A closed form, or figures that are not rounded."""
        assert _close(printed, library), f"{printed} is printed, but we get {library}."
        self.agreeing.append(printed)

    def wrong_figures(self, printed, right, *, library, independent):
        assert _close(library, independent), f"The routes give {library} and {independent}."
        for old, new, value in zip(printed.split(), right.split(), _flat(library), strict=True):
            assert reads(new, value), f"The correction is {new}, but we get {value}."
            assert not reads(old, value), f"{old} is right as printed."
            self.errata.append((old, new))

    def wrong_formula(self, printed, right, *, library):
        """`printed` and `right` each pair the page's TeX with the values that it leads to."""
        assert _close(right[1], library), f"The correction gives {right[1]}, not {library}."
        assert _flat(printed[1]) != pytest.approx(_flat(library), rel=1e-3), "Right as printed."
        self.errata.append((f"${printed[0]}$", f"${right[0]}$"))

    def evidence(self, quoted, values):
        """Figures that support a correction."""
        for text, value in zip(quoted.split(), _flat(values), strict=True):
            assert reads(text, value), f"The evidence is {text}, but we get {value}."
            self.quotes.append(text)

    def compare_with(self, rows):
        """The page must say of this item what the test found, no more and no less."""
        errata = [row for row in rows if "Recomputed" in row]
        listed = [
            pair
            for row in errata
            for pair in zip(entries(row["Printed"]), entries(row["Recomputed"]), strict=True)
        ]
        assert listed == self.errata, f"The page lists {listed}, the test {self.errata}."
        for row in errata:
            results = set(re.findall(r"\d+\.\d{3,}|\d{3,}(?:\.\d+)?", row["Evidence"]))
            assert results <= set(self.quotes), f"No test gives {results - set(self.quotes)}."
        roundings = [row for row in rows if "Unrounded" in row]
        count = sum(int(row["Figures"]) for row in roundings)
        assert count == len(self.roundings), f"The page counts {count} of {self.roundings}."
        for row in roundings:
            pair = row["Printed"], row["Unrounded"]
            assert pair in self.roundings, f"{pair} is not among {self.roundings}."
