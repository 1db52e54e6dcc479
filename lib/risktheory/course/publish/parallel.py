"""Running pages side by side. Sphinx can do so wherever it can fork, which leaves out Windows."""

import os
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError

# Each process holds a kernel, and the pages are too few to keep more of them busy.
MOST_PROCESSES = 4


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", _keep_causes)
    app.connect("env-before-read-docs", _read_in_parallel)
    app.connect("env-updated", _write_in_series)


def _keep_causes(app: Sphinx) -> None:
    """Sphinx shows only the message of a worker's error, and a cell's failure is in its cause."""
    read = app.builder.read_doc

    def read_doc(*arguments: Any, **options: Any) -> None:
        try:
            read(*arguments, **options)
        except Exception as error:
            if error.__cause__ is None:
                raise
            raise SphinxError(f"{error}\n{error.__cause__}") from None

    app.builder.read_doc = read_doc  # type: ignore[method-assign, misc]


def _read_in_parallel(app: Sphinx, env: BuildEnvironment, _names: list[str]) -> None:
    """Jupyter Book has no option for it."""
    app.parallel = min(os.cpu_count() or 1, MOST_PROCESSES)
    # Neither has a part in reading, but they do not say so.
    for name in ("sphinx-mathjax-offline", "sphinx_multitoc_numbering"):
        if name in app.extensions:
            app.extensions[name].parallel_read_safe = True
    # sphinx-proof merges its labels by itself, and lacks the method that Sphinx then calls.
    env.get_domain("prf").merge_domaindata = lambda *_: None  # type: ignore[method-assign]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the kernels already fill the cores


def _write_in_series(app: Sphinx, _env: BuildEnvironment) -> None:
    app.parallel = 1
