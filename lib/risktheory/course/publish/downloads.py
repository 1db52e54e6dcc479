"""Each page's download buttons, and the notebook and the deck behind them."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx

from risktheory.course.content import PACKAGE, pages
from risktheory.course.files import write_atomically
from risktheory.course.publish.site import PDF_VARIABLE
from risktheory.course.slides.deck import deck
from risktheory.course.workspace.markdown import Book
from risktheory.course.workspace.notebook import as_text, student_notebook

NOTEBOOKS, DECKS = "_notebooks", "_slides"


def connect(app: Sphinx) -> None:
    # As a setting, so that Sphinx writes every page again when it changes.
    app.add_config_value("book_pdf", os.environ.get(PDF_VARIABLE, ""), "html")
    # Before the theme, which drops the header templates that come out empty.
    app.connect("html-page-context", _offer, priority=400)
    app.connect("build-finished", _write)


def _offer(
    app: Sphinx, name: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    """For `book/theme/downloads.html`. The theme's own button gives the MyST source."""
    context["book_pdf"] = app.config.book_pdf
    page = next((page for page in pages(Path(app.srcdir)) if page.name == name), None)
    if page:
        url = context["pathto"](f"{NOTEBOOKS}/{page.notebook}", 1)
        context["notebook_download"] = {"url": url, "name": page.notebook.name}
    if page and page.has_deck:
        url = context["pathto"](f"{DECKS}/{page.deck}", 1)
        context["deck_download"] = {"url": url, "name": page.deck}


def _write(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        book = Book(pages(Path(app.srcdir)))
        _write_notebooks(book, Path(app.outdir, NOTEBOOKS))
        executed = Path(app.env.mystnb_config.output_folder)  # type: ignore[attr-defined]
        _write_decks(book, executed, Path(app.outdir))


def _write_notebooks(book: Book, folder: Path) -> None:
    """All are made, since a link in one names a heading of another."""
    notebooks = {folder / page.notebook: page for page in book.pages.values()}
    _remove_stale(folder.rglob("*.ipynb"), notebooks)
    for target, page in notebooks.items():
        content = as_text(student_notebook(page, book)).encode()
        if not target.exists() or target.read_bytes() != content:
            write_atomically(target, content)


def _write_decks(book: Book, executed: Path, site: Path) -> None:
    """From the notebooks that the build has already run."""
    decks = {site / DECKS / page.deck: page for page in book.pages.values() if page.has_deck}
    _remove_stale((site / DECKS).glob("*.html"), decks)
    code = (path for path in (PACKAGE / "course").rglob("*.*") if path.suffix != ".pyc")
    code_changed = max(path.stat().st_mtime for path in code)
    for target, page in decks.items():
        # Sphinx writes a page again whenever its text, outputs or cited numbers change.
        page_changed = (site / f"{page.name}.html").stat().st_mtime
        if target.exists() and target.stat().st_mtime > max(page_changed, code_changed):
            continue
        text = (executed / f"{page.name}.ipynb").read_text(encoding="utf-8")
        notebook = nbformat.v4.reads(text)  # type: ignore[no-untyped-call]
        write_atomically(target, deck(page, book, notebook))


def _remove_stale(present: Iterable[Path], wanted: Iterable[Path]) -> None:
    for path in {*present} - {*wanted}:
        path.unlink()
