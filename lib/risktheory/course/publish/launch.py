"""Jupyter Book's command line, in a process that is set up for quick rebuilds."""

import gc
import importlib
import sys

# Sphinx unpickles every page on every build, and by default most of that time goes into searching
# the new nodes for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # jsonschema can do without it. It takes a second to import, for a format that no schema has.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    try:
        importlib.import_module("jupyter_book.cli.main").main(prog_name="jupyter-book")
    finally:
        gc.freeze()  # or Python spends another second on a last collection


if __name__ == "__main__":
    main()
