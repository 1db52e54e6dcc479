"""Theorem and equation numbers that start with their section's: 3.2.1, 3.2.2, ...

Sphinx counts through the whole book, so a new theorem would renumber every later one, and the
site would disagree with notebooks that students already hold.
"""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from risktheory.course.content import pages

_SAVED = "risktheory_running_numbers"


def connect(app: Sphinx) -> None:
    # Sphinx assigns its numbers between these two, at priority 500.
    app.connect("env-get-updated", _restore, priority=400)
    app.connect("env-get-updated", _renumber, priority=600)


def _restore(_app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Sphinx rewrites every page whose numbers differ from those it last assigned."""
    env.toc_fignumbers = getattr(env, _SAVED, {})
    return []


def _renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    sections = {page.name: page.number for page in pages(Path(app.srcdir))}
    setattr(env, _SAVED, env.toc_fignumbers)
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
    return []
