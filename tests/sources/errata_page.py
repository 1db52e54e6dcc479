"""The tables of book/errata.md, by source and by the name of the test that vouches for each row."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from risktheory.course.content import content_root


def slug(text):
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", plain.lower())


def entries(cell):
    """The formulas and the numbers in a cell, in order."""
    return re.findall(r"\$[^$]+\$|\d+(?:\.\d+)?", cell)


def parse(text):
    """A row that starts "Example 2.3, ..." under "Truongová" goes to `truongova, example_2_3`."""
    found, source, headings = defaultdict(list), None, None
    for line in text.splitlines():
        if line.startswith("## "):
            source = slug(line.split()[1])
        if not line.startswith("|"):
            headings = None
            continue
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if headings is None:
            headings = cells
        elif cells[0] != "---":
            row = dict(zip(headings, cells, strict=True))
            found[source, slug(row["Where"].split(",")[0])].append(row)
    return dict(found)


@cache
def rows():
    return parse((content_root() / "book/errata.md").read_text(encoding="utf-8"))
