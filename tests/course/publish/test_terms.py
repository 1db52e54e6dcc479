"""Which bold text is a term for the index."""

import re

import pytest
import yaml
from docutils import nodes
from docutils.utils import new_document

from risktheory.course.content import content_root, site_pages
from risktheory.course.publish.terms import mentions, plain


def anchors(*bold, page="notebooks/1-one/1-2-lesson"):
    document = new_document("page")
    document += nodes.paragraph("", "", *(nodes.strong("", text) for text in bold))
    return [mention.anchor for mention in mentions(document, page)]


def test_each_term_gets_an_anchor_of_its_own():
    found = anchors("Cramér's condition", "Cramér's condition", "$(a, b, 0)$ class")
    assert found == ["term-cramers-condition", "term-cramers-condition-2", "term-a-b-0-class"]


@pytest.mark.parametrize("text", ["Step 1.", "Why?", "12.5%", "$R > 0$", "one, two", "a word " * 4])
def test_emphasis_is_no_term(text):
    assert anchors(text) == []


def test_a_button_on_a_page_about_the_course_is_no_term():
    assert anchors("Run All Cells", page="book/how-to-use") == []


def test_sorting_ignores_case_accents_and_tex():
    assert plain(r"Lévy's $\chi^2$-Test") == "levys chi 2 test"


def test_the_index_renames_only_terms_and_titles_that_the_book_has():
    index = (content_root() / "book/reference/terms.md").read_text(encoding="utf-8")
    renamed = yaml.safe_load(index.split("```{book-index}")[1].split("```")[0])
    book = "\n".join(page.source.read_text(encoding="utf-8") for page in site_pages())
    found = re.findall(r"\*\*([^*]+)(?=\*\*)", book) + re.findall(r"\{prf:\w+\} (.+)", book)
    assert renamed
    assert set(map(plain, renamed)) <= set(map(plain, found))
