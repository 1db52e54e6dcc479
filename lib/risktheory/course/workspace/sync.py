"""Writing the course into a student's folder without touching their work."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from risktheory.course.content import Page, pages
from risktheory.course.errors import CourseError
from risktheory.course.files import names_beside, write_atomically
from risktheory.course.practice.store import STATE_FOLDER
from risktheory.course.workspace.markdown import Book
from risktheory.course.workspace.notebook import (
    FORMAT,
    Notebook,
    as_text,
    fingerprint,
    student_notebook,
)


@dataclass
class Report:
    folder: Path
    written: list[Path] = field(default_factory=list)
    refreshed: list[Path] = field(default_factory=list)
    beside: dict[Path, Path] = field(default_factory=dict)  # an edited notebook: its new version

    def __str__(self) -> str:
        changes = [
            f"{len(paths)} {verb}"
            for verb, paths in (("written", self.written), ("refreshed", self.refreshed))
            if paths
        ]
        lines = [f"Your notebooks are in {self.folder} ({', '.join(changes) or 'none changed'})."]
        lines += [
            f"Kept your {edited.name}; the course's newer text is in {new.name}."
            for edited, new in self.beside.items()
        ]
        return "\n".join(lines)


def sync(folder: Path, course: list[Page] | None = None) -> Report:
    course = course or pages()
    book = Book(course)
    notebooks = {folder / page.notebook: student_notebook(page, book) for page in course}
    report = Report(folder)
    try:
        (folder / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
        for path, notebook in notebooks.items():
            _place(notebook, path, report)
    except OSError as error:
        raise CourseError(
            f"Cannot write the workspace in {folder}: {error.strerror} ({error.filename})."
        ) from error
    return report


def _place(notebook: Notebook, path: Path, report: Report) -> None:
    """Write to the first name that holds no work, unless this version is there already."""
    wanted = notebook["metadata"]["risktheory"]["fingerprint"]
    spares = names_beside(path, "new version")
    place = path
    while place.exists() or place.is_symlink():
        origin, untouched = _history(place)
        if origin == wanted:
            return
        if untouched:
            break
        place = next(spares)
    if place != path:
        report.beside[path] = place
    else:
        (report.refreshed if path.exists() else report.written).append(path)
    write_atomically(place, as_text(notebook))


def _history(path: Path) -> tuple[str | None, bool]:
    """The version that a file was written from, and whether it still says just that."""
    try:
        notebook = json.loads(path.read_bytes())
        present = fingerprint(notebook["cells"])
        stamp = notebook["metadata"].get("risktheory")
        if stamp is None or stamp["format"] != FORMAT:
            return present, False
        return stamp["fingerprint"], stamp["fingerprint"] == present
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None, False  # whatever it is, it is not ours to replace
