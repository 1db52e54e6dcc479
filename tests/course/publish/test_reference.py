"""The library reference, as MyST made from docstrings."""

import re

from risktheory.course.content import site_pages
from risktheory.course.publish.library import entries, public_names
from risktheory.course.publish.reference import describe


def test_the_pages_give_every_public_name_once():
    text = "\n".join(page.source.read_text(encoding="utf-8") for page in site_pages())
    subjects = re.findall(r"\{library\} (\S+)", text)
    listed = [entry.path for subject in subjects for entry in entries(subject)]
    assert sorted(listed) == sorted(entry.path for entry in public_names().values())
    assert {"risktheory.Lomax", "risktheory.plots.Chart", "risktheory.course.tex"} <= set(listed)


def test_a_class_shows_its_example_and_leaves_shared_methods_to_its_parent():
    text = describe(public_names()["Lomax"])
    assert text.startswith("::::{py:class} Lomax(*, alpha, theta)\n:module: risktheory\n")
    assert "```pycon\n>>> " in text
    assert "It has the methods of {py:obj}" in text
    assert "{py:method} sf(x)" not in text
    assert "{py:method} sf(x)" in describe(public_names()["Law"])


def test_no_signature_shows_a_private_argument():
    assert describe(public_names()["RuinSimulation"]).startswith("::::{py:class} RuinSimulation\n")
    for entry in public_names().values():
        assert not re.search(r"\{py:\w+\} .*[( ]_\w", describe(entry)), entry.path
