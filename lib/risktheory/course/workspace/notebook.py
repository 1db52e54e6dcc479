"""A page as the notebook that a student gets."""

import hashlib
import json
from typing import Any

from risktheory.course.content import Page
from risktheory.course.workspace.markdown import Book, PageConverter
from risktheory.course.workspace.myst import read_notebook

FORMAT = 1
Notebook = dict[str, Any]


def student_notebook(page: Page, book: Book) -> Notebook:
    converter = PageConverter(page, book)
    cells: list[dict[str, Any]] = []
    for cell in read_notebook(page).cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "markdown":
            for text in converter.cells(cell.source):
                cells.append({"cell_type": "markdown", "metadata": {}, "source": text})
        elif "remove-cell" not in tags:
            hidden = "hide-input" in tags or "remove-input" in tags
            metadata = {"jupyter": {"source_hidden": True}} if hidden else {}
            unrun: dict[str, Any] = {"cell_type": "code", "execution_count": None, "outputs": []}
            cells.append({**unrun, "metadata": metadata, "source": cell.source})
    for number, entry in enumerate(cells):
        entry["id"] = f"cell-{number}"
    return {
        "cells": cells,
        "metadata": {
            "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
            "risktheory": {"format": FORMAT, "fingerprint": fingerprint(cells)},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def as_text(notebook: Notebook) -> str:
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def fingerprint(cells: list[dict[str, Any]]) -> str:
    """A digest of what a person can write. Running a notebook, or folding a cell, leaves it."""
    written = [
        [
            cell["cell_type"],
            "".join(cell["source"]),
            cell.get("attachments") or None,
            cell["metadata"].get("tags") or None,
            cell["metadata"].get("slideshow", {}).get("slide_type") or None,
        ]
        for cell in cells
        if "".join(cell["source"]).strip()
    ]
    return hashlib.sha256(json.dumps(written, sort_keys=True).encode()).hexdigest()
