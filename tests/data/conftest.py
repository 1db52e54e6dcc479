import openpyxl
import pytest

import risktheory as rt


@pytest.fixture
def read(tmp_path):
    """Reads a text, or bytes, as a file of claims."""

    def read(content, *arguments, **options):
        path = tmp_path / "claims.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return rt.read_claims(path, *arguments, **options)

    return read


@pytest.fixture
def workbook(tmp_path):
    """Saves sheets, each given by name as a list of rows or a mapping from cells to values."""

    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, content in sheets.items():
            sheet = book.create_sheet(name)
            if isinstance(content, dict):
                for place, value in content.items():
                    sheet[place] = value
            else:
                for row in content:
                    sheet.append(row)
        book.save(tmp_path / "claims.xlsx")
        return tmp_path / "claims.xlsx"

    return save
