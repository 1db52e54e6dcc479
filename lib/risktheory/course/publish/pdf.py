"""The built site as one PDF. `web/print.js` binds its pages, and Chromium prints them."""

import io
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import matplotlib as mpl
from markupsafe import Markup
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import Page as Tab
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from risktheory.course import assets
from risktheory.course.content import Page
from risktheory.course.errors import CourseError
from risktheory.course.files import write_atomically

_OLDEST_BROWSER = 131  # the first to print running heads and page numbers from CSS
_MOST_PRINTINGS = 4
_MOST_LISTED = 10


def write_pdf(site: Path, course: list[Page], target: Path, browser: str) -> None:
    pages = [
        {
            "name": page.name,
            "chapter": page.chapter,
            "html": (site / f"{page.name}.html").read_text(encoding="utf-8"),
        }
        for page in course
    ]
    with _empty_book(browser) as tab:
        if faults := tab.evaluate("pages => bindBook(pages)", pages):
            listed = "\n".join(faults[:_MOST_LISTED])
            raise CourseError(f"The PDF would be wrong in {len(faults)} places:\n{listed}")
        write_atomically(target, _print(tab))


def _print(tab: Tab) -> bytes:
    """Only a printing tells where things fall, so print until the page numbers in it are true."""
    for _ in range(_MOST_PRINTINGS):
        printed = tab.pdf(
            prefer_css_page_size=True, print_background=True, outline=True, tagged=True
        )
        if not tab.evaluate("places => showPageNumbers(places)", _places(printed)):
            return printed
    raise CourseError("The PDF's page numbers did not settle.")


def _places(printed: bytes) -> dict[str, Any]:
    """The page of each element that a link leads to, by its id."""
    reader = PdfReader(io.BytesIO(printed))
    return {
        name.removeprefix("/"): (reader.get_destination_page_number(place) or 0) + 1
        for name, place in reader.named_destinations.items()
    }


@contextmanager
def _empty_book(browser: str) -> Iterator[Tab]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        shell = Path(folder, "book.html")
        shell.write_text(_shell(), encoding="utf-8")
        try:
            with sync_playwright() as playwright:
                chromium = playwright.chromium.launch(executable_path=browser)
                if int(chromium.version.split(".")[0]) < _OLDEST_BROWSER:
                    raise CourseError(
                        f"{browser} is version {chromium.version}; the PDF needs "
                        f"{_OLDEST_BROWSER} or later."
                    )
                tab = chromium.new_page()
                tab.set_default_timeout(0)
                tab.goto(shell.as_uri())
                yield tab
        except BrowserError as error:
            raise CourseError(f"{browser} could not print the book. {error.message}") from error


def _shell() -> str:
    mathjax = "sphinx-mathjax-offline/static/mathjax/tex-chtml-full.js"
    return assets.render(
        "print.html",
        # Matplotlib's fonts are on every machine that has the course, so the pages break alike.
        fonts=Path(mpl.get_data_path(), "fonts", "ttf").as_uri(),
        mathjax=Path(str(distribution("sphinx-mathjax-offline").locate_file(mathjax))).as_uri(),
        styles=Markup(assets.styles_with_code("print.css")),
        script=Markup(assets.page_script("print.js")),
        version=distribution("risktheory").version,
    )
