"""The `audit` fixture holds each row to its test. These close the gaps that it cannot see."""

import importlib
import inspect
from pathlib import Path

import pytest

from tests.sources import errata_page
from tests.sources.audit import Audit, reads
from tests.sources.test_fuchsova_danish import LOSSES

FUCHSOVA = ("fuchsova", "chapter_6")
PAGE = """## Author

| Where | Printed | Recomputed | Evidence |
| --- | --- | --- | --- |
| Example 1, the mean | 0.30 | 0.33 | Twice 0.1667. |

| Where | Figures | Printed | Unrounded | Cause |
| --- | --- | --- | --- | --- |
| Example 1 | 1 | 0.66 | 0.67 | Twice 0.33 |
"""


def audited_items():
    for path in Path(__file__).parent.glob("test_*.py"):
        for name, test in vars(importlib.import_module(f"tests.sources.{path.stem}")).items():
            if name.startswith("test_") and "audit" in inspect.signature(test).parameters:
                yield path.stem.split("_")[1], name.removeprefix("test_")


def compare(page):
    audit = Audit()
    audit.wrong_figures("0.30", "0.33", library=1 / 3, independent=2 / 6)
    audit.evidence("0.1667", 1 / 6)
    audit.figures("0.66", 2 / 3, by_rounding=2 * 0.33)
    audit.compare_with(errata_page.parse(page).get(("author", "example_1"), []))


def test_every_row_has_a_test():
    assert set(errata_page.rows()) - set(audited_items()) == {FUCHSOVA}


def test_the_danish_counts_are_those_of_the_data():
    [row] = errata_page.rows()[FUCHSOVA]
    assert row["Recomputed"] == f"{sum(LOSSES > 6)} and {sum(LOSSES > 18)}"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("| 0.33 |", "| 0.34 |"),
        ("0.30", "0.31"),
        ("0.1667", "0.1666"),
        ("0.67", "0.68"),
        ("| 1 |", "| 2 |"),
        ("Example 1,", "Example 2,"),
        ("Example 1 |", "Example 2 |"),
    ],
)
def test_a_page_that_drifts_is_caught(old, new):
    compare(PAGE)
    with pytest.raises(AssertionError):
        compare(PAGE.replace(old, new))


def test_a_figure_is_held_to_its_last_digit():
    assert reads("0.121664", 0.347610 * 0.35)
    assert not reads("0.121664", 0.1216634)
    assert not reads("0.50", 0.506)
    with pytest.raises(AssertionError):
        Audit().figures("0.66", 2 / 3, by_rounding=0.65)
