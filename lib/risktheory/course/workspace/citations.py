"""Citations and the bibliography as plain Markdown, from the book's BibTeX file."""

from pathlib import Path
from typing import Any

from pybtex.database import parse_file
from pybtex.plugin import find_plugin
from pybtex.richtext import Text


class Bibliography:
    def __init__(self, path: Path) -> None:
        self._entries: Any = parse_file(path).entries

    def author_and_year(self, key: str) -> tuple[str, str]:
        entry = self._entries[key]
        names = [
            str(Text.from_latex(" ".join(person.last_names)))
            for person in entry.persons.get("author", [])
        ]
        authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
        return authors, entry.fields.get("year", "n.d.")

    def markdown(self) -> str:
        style = find_plugin("pybtex.style.formatting", "plain")()
        entries = style.format_entries(self._entries.values())
        return "\n".join(f"- {entry.text.render_as('markdown')}" for entry in entries)
