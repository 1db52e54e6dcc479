"""The browser marks exactly as Python does."""

import random

import pytest

from risktheory.course.assets import script
from risktheory.course.practice.grammar import UnreadableError, read
from risktheory.course.practice.marking import mark
from tests.course.practice.cases import MARKED, READABLE, UNREADABLE

PIECES = [*"0123456789+-*/^()!%,. e²−'", "exp(", "ln(", "Phi(", "sqrt(", "000", "pi", "x10", "1e"]


@pytest.fixture
def marker(page):
    page.add_script_tag(content=script("marking.js"))
    return page


def read_in_python(text):
    try:
        return pytest.approx(read(text), rel=1e-12, abs=0)
    except UnreadableError as error:
        return str(error)


def test_both_read_the_table_and_random_typing_alike(marker):
    rng = random.Random(1)
    texts = [text for text, _ in READABLE + UNREADABLE]
    texts += ["".join(rng.choices(PIECES, k=rng.randint(1, 7))) for _ in range(5000)]
    texts += [f"Phi({x / 10})" for x in range(-350, 90, 3)]
    readings = marker.evaluate(
        """texts => texts.map(text => {
            try { return read(text); } catch (error) { return error.message; }
        })""",
        texts,
    )
    for text, reading in zip(texts, readings, strict=True):
        assert reading == read_in_python(text), text


def test_both_mark_the_table_alike(marker):
    for keys, answers, *_ in MARKED:
        result = marker.evaluate("([keys, answers]) => markAnswers(keys, answers)", [keys, answers])
        assert result == mark(keys, answers)
