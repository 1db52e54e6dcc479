"""Theorem and equation numbers that start with their section's: 3.2.1, 3.2.2, ...

Sphinx counts through the whole book, so a new theorem would renumber every later one, and the
site would disagree with notebooks that students already hold.
"""

import re
from pathlib import Path
from unittest.mock import ANY

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from risktheory.course.content import pages

_SHOWN = "risktheory_shown_numbers"


def connect(app: Sphinx) -> None:
    # Sphinx assigns its numbers between these two, at priority 500.
    app.connect("env-get-updated", _ignore_running_numbers, priority=400)
    app.connect("env-get-updated", _renumber, priority=600)


def _ignore_running_numbers(_app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Sphinx rewrites every page whose numbers differ from these: all that follow a new theorem."""
    env.toc_fignumbers = dict.fromkeys(env.found_docs, ANY)
    return []


def _renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    sections = {page.name: page.number for page in pages(Path(app.srcdir))}
    env.toc_fignumbers = {
        name: {
            kind: {
                label: (*sections.get(name, ()), place)
                for place, label in enumerate(sorted(numbers, key=numbers.__getitem__), start=1)
            }
            for kind, numbers in kinds.items()
        }
        for name, kinds in env.toc_fignumbers.items()
    }
    return _pages_citing_moved_labels(env)


def _pages_citing_moved_labels(env: BuildEnvironment) -> list[str]:
    """Sphinx would leave the old number in a reference from a page that has not changed."""
    shown = {
        (label.removeprefix("equation-"), name, number)
        for name, kinds in env.toc_fignumbers.items()
        for numbers in kinds.values()
        for label, number in numbers.items()
    }
    moved = {label.lower() for label, _, _ in shown ^ getattr(env, _SHOWN, set())}
    setattr(env, _SHOWN, shown)
    texts = {name: Path(env.doc2path(name)).read_text(encoding="utf-8") for name in env.found_docs}
    return [
        name for name, text in texts.items() if moved & set(re.findall(r"[\w-]+", text.lower()))
    ]
