"""Files to rows of text, and workbooks."""

import datetime
import zipfile

import pytest

import risktheory as rt
from risktheory.data.tables import delimited, files
from risktheory.data.tables import workbook as workbooks
from risktheory.data.tables.files import read_tables

DAY = datetime.date(2024, 2, 1)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_table_without_numbers(tmp_path, separator, ending, encoding):
    rows = [("name", "login"), ("Žofie Malá", "zm"), (), ("Li Na", "ln")]
    path = tmp_path / "class.txt"
    path.write_bytes(ending.join(map(separator.join, rows)).encode(encoding))
    [table] = read_tables(path)
    assert (table.rows, list(table.lines)) == (rows, [1, 2, 3, 4])


def test_lines_are_counted_through_quoted_line_breaks(read):
    report = read('note,paid\n"fire,\nwater",5\nx,0\ny,7\n').report
    assert report.left_out == {"zero": (4,)}
    assert "lines 2 to 3 are one row" in report.notes[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('note,paid\na,1\n"pipe,2\nb,3\nc,4\n', "Line 3 has a quotation mark"),
        ("day,paid\n2024-01-05,900.5\n2024-01-06,1,234.5\n", "Line 3 has 3 cells"),
        ("paid,note\n900.5,\n1,234.5,\n7,x\n", "Line 3 has 3 cells"),
        ("paid\n" + "x" * 200_000, "too long"),
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1", "old xls"),
        (b"PK\x03\x04 cut short", "not a whole xlsx"),
        (bytes(range(256)), "neither text"),
        ("<html><table>", "HTML"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_damaged_file_is_refused(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_a_code_page_is_told_by_known_words(read):
    assert read("Částka\n1\xa0200,50 Kč\n".encode("cp1250")).report.column == "Částka"
    assert read("ид;Ущерб\n7;5\n9;6\n".encode("cp1251"), "Ущерб").amounts.tolist() == [5, 6]


def test_a_code_page_that_matters_is_asked_for(read):
    content = "paid;note\n900,5;a\n1\xa0200,5;b\n7;c\n".encode("mac_roman")
    with pytest.raises(ValueError, match=r"Line 3 .*encoding="):
        read(content)
    assert read(content, encoding="mac_roman").amounts.tolist() == [900.5, 1200.5, 7]


def test_stored_numbers_and_dates_are_never_ambiguous(workbook):
    claims = rt.read_claims(workbook(data=[["day", "paid"], [DAY, 1.234], [DAY, 2500]]))
    assert (claims.amounts.tolist(), claims.dates.tolist()) == ([1.234, 2500], [DAY, DAY])


def test_numbers_stored_as_text_beside_real_ones(workbook):
    claims = rt.read_claims(workbook(data=[["paid"], [1.234], ["1.250,5"], ["#N/A"], [7]]))
    assert claims.amounts.tolist() == [1.234, 1250.5, 7]
    assert claims.report.left_out == {"empty": (4,)}


def test_rows_are_numbered_as_in_the_sheet(workbook):
    path = workbook(notes=[["Read me"]], data={"C3": "paid", "C4": 5, "C5": 0, "C6": 9})
    report = rt.read_claims(path).report
    assert (report.sheet, report.left_out) == ("data", {"empty": (1, 2), "zero": (5,)})


def test_two_sheets_of_claims_need_a_choice(workbook):
    path = workbook(fire=[["paid"], [4], [9], [2]], theft=[["paid"], [8]])
    with pytest.raises(ValueError, match='sheet="fire"'):
        rt.read_claims(path)
    assert rt.read_claims(path, sheet="Theft").amounts.tolist() == [8]


def test_sizes_past_the_limits_are_refused(read, workbook, monkeypatch):
    with pytest.raises(ValueError, match="17,179,869,184 cells"):
        rt.read_claims(workbook(data={"A1": 5, "XFD1048576": "stray"}))
    path = workbook(data=[[5]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(200_000))
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_BYTES", 100_000)
    with pytest.raises(ValueError, match="unpacked, and the limit is 100,000"):
        rt.read_claims(path)
    monkeypatch.setattr(delimited, "MOST_ROWS", 5)
    with pytest.raises(ValueError, match="6 lines"):
        read("5\n" * 6)
    monkeypatch.setattr(files, "MOST_FILE_BYTES", 5)
    with pytest.raises(ValueError, match="6 bytes"):
        read("5\n" * 3)
