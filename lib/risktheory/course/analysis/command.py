"""What `risktheory analyse` does once its arguments are parsed."""

from pathlib import Path
from typing import Any

from risktheory.course.analysis.page import as_page
from risktheory.course.analysis.record import as_json
from risktheory.course.analysis.sections import as_text
from risktheory.course.analysis.study import Study
from risktheory.course.errors import CourseError
from risktheory.course.files import write_atomically
from risktheory.data import read_claims
from risktheory.data.messages import ReadingError, printable

MOST_MONEY = 1e30


def analyse(
    file: Path,
    *,
    json: bool,
    report: Path | None,
    claims_per_year: float | None,
    loading: float,
    threshold: float | None,
    **reading: Any,
) -> str:
    """The text to print. `reading` goes to `read_claims`."""
    if not file.exists() or file.is_dir():
        raise CourseError(f"There is no file {printable(str(file))}.")
    if report is not None:
        require_page_name(report, file)
    try:
        claims = read_claims(file, **reading)
    except ReadingError as error:
        raise CourseError(f"{printable(file.name)}: {error.message.with_flags}") from None
    if not 1 / MOST_MONEY <= (largest := claims.amounts.max()) <= MOST_MONEY:
        raise CourseError(
            f"The largest amount is {largest:g}, which cannot be money. Check --column."
        )
    study = Study(claims, claims_per_year=claims_per_year, loading=loading, threshold=threshold)
    if report is not None:
        page = as_page(study, file.name)
        try:
            write_atomically(report, page)
        except OSError as error:
            raise CourseError(f"The report cannot go to {report}: {error.strerror}.") from None
    if json:
        return as_json(study)
    return as_text(study) + ("" if report is None else f"\n\nThe report is in {report}.")


def require_page_name(report: Path, file: Path) -> None:
    if report.exists() and report.samefile(file):
        raise CourseError(
            "The report would replace the file of claims. Give --report another name."
        )
    is_data = report.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".xlsm")
    if is_data or (report.exists() and not report.is_file()):
        raise CourseError(
            f"--report takes the name of a web page, such as report.html, not {report}."
        )
