"""The README's example is true, and the manual's links lead somewhere."""

import re

import pytest

from tests.installing import ROOT

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readme_example_gives_its_figures():
    code = re.search(r"```python\n(.*?)```", MANUAL[0].read_text(encoding="utf-8"), re.DOTALL)[1]
    checked = re.sub(r"^(\S+) +# ([\d.]+).*", r'quoted("\2", \1)', code, flags=re.MULTILINE)
    assert checked.count("quoted(") == 2
    exec("from risktheory.course.prose import quoted\n" + checked, {})


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_a_page_is_linked_and_its_links_exist(page):
    prose = re.sub(r"(`+).+?\1", "", page.read_text(encoding="utf-8"))  # a link in code is no link
    for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]*)?\)", prose):
        assert (page.parent / target).exists(), target
    assert page == MANUAL[0] or f"(docs/{page.name})" in MANUAL[0].read_text(encoding="utf-8")
