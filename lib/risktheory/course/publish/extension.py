"""The Sphinx extension that `_config.yml` loads, so plain `jupyter-book build .` does it all."""

import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from risktheory.course.assets import WEB, page_script, styles
from risktheory.course.display import STATIC_VARIABLE
from risktheory.course.files import write_atomically
from risktheory.course.markup import keep_punctuation
from risktheory.course.publish import (
    dependencies,
    downloads,
    index,
    numbering,
    parallel,
    permalinks,
    questions,
    reference,
    search,
)

_PARTS = (
    parallel,
    dependencies,
    numbering,
    permalinks,
    reference,
    index,
    search,
    questions,
    downloads,
)


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ[STATIC_VARIABLE] = "1"
    app.warningiserror = True
    # Exercises bring math to pages whose own text has none.
    app.set_html_assets_policy("always")
    app.connect("builder-inited", _add_assets)
    app.connect("html-page-context", _keep_punctuation)
    app.connect("build-finished", _remove_stale_pages)
    app.connect("html-page-context", _drop_thebe, priority=900)
    for part in _PARTS:
        part.connect(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_assets(app: Sphinx) -> None:
    static = Path(app.outdir) / "_static"
    site_styles = (WEB / "site.css").read_text(encoding="utf-8")
    write_atomically(static / "risktheory.js", page_script("site.js"))
    write_atomically(static / "risktheory.css", styles() + site_styles)
    app.add_js_file("risktheory.js", loading_method="defer")
    app.add_css_file("risktheory.css", priority=900)


def _keep_punctuation(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    if "body" in context:
        context["body"] = keep_punctuation(context["body"])


def _remove_stale_pages(app: Sphinx, error: Exception | None) -> None:
    """Sphinx leaves the page of a source that has gone."""
    site = Path(app.outdir)
    for path in [*site.glob("book/**/*.html"), *site.glob("notebooks/**/*.html")]:
        name = path.relative_to(site).with_suffix("").as_posix()
        if error is None and name not in app.env.found_docs:
            path.unlink()


def _drop_thebe(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    """Jupyter Book always loads Thebe, which we do not use and which throws on every page."""
    for kind in ("script_files", "css_files"):
        context[kind] = [
            asset
            for asset in context.get(kind, [])
            if "thebe" not in f"{asset.filename} {asset.attributes}".lower()
        ]
