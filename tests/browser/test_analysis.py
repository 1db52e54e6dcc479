"""The page that `risktheory analyse --report` writes, opened from disk."""

from playwright.sync_api import expect

import risktheory as rt
from risktheory.cli import main


def test_the_report_is_live_and_shows_a_column_name_as_text(page, tmp_path):
    name, fires = "<b>Loss</b> & $x$ </script>", rt.datasets.danish_fire()
    rows = (f"{day},{loss}" for day, loss in zip(fires.dates, fires.amounts, strict=True))
    file, report = tmp_path / "fires.csv", tmp_path / "report.html"
    file.write_text("\n".join([f"Date,{name}", *rows]))
    assert main(["analyse", str(file), "--report", str(report)]) == 0

    page.goto(report.as_uri())
    expect(page.locator("main > p").first).to_contain_text(name)
    expect(page.locator(".rt-canvas > svg")).to_have_count(5)
    note = page.locator("figure:has(input) .rt-note")
    expect(note).to_contain_text("108 claims")
    page.get_by_role("slider").press("End")
    expect(note).to_contain_text("10 claims")
