"""The library's public names and their docstrings, as the entries of the reference."""

import importlib
import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

PACKAGES = ("risktheory", "risktheory.plots", "risktheory.course")


@dataclass(frozen=True)
class Entry:
    owner: str  # the package or class through which users reach it
    name: str
    kind: str  # a directive of Sphinx's Python domain
    target: Any

    @property
    def path(self) -> str:
        return f"{self.owner}.{self.name}"

    @property
    def text(self) -> str:
        return inspect.getdoc(self.target) or ""

    @property
    def parent(self) -> type | None:
        """The nearest public class whose methods this class shares."""
        bases = self.target.__mro__[1:] if self.kind == "class" else ()
        return next((base for base in bases if is_public(base)), None)

    @property
    def signature(self) -> inspect.Signature | None:
        """Names and defaults. Annotations, written for a type checker, would bury them."""
        if self.kind not in ("class", "function", "method", "classmethod"):
            return None
        if inspect.isabstract(self.target):
            return None
        found = list(inspect.signature(self.target).parameters.values())
        found = found[1:] if self.kind.endswith("method") else found
        if any(each.name.startswith("_") for each in found):  # a result that only the library makes
            return None
        return inspect.Signature([each.replace(annotation=each.empty) for each in found])

    def members(self) -> Iterator["Entry"]:
        """Its methods and properties, less those that its parent documents."""
        if self.kind != "class":
            return
        seen = set(dir(self.parent))
        for base in self.target.__mro__:
            if not base.__module__.startswith("risktheory"):
                continue
            for name, member in vars(base).items():
                if not (name.startswith("_") or name in seen):
                    seen.add(name)
                    yield from self._member(name, member)

    def _member(self, name: str, member: object) -> Iterator["Entry"]:
        if isinstance(member, property | cached_property):
            yield Entry(self.path, name, "property", member)
        elif isinstance(member, classmethod):
            yield Entry(self.path, name, "classmethod", member.__func__)
        elif inspect.isfunction(member):
            yield Entry(self.path, name, "method", member)


def entries(subject: str) -> list[Entry]:
    """The names in `__all__` of a subpackage, such as "risktheory.ruin", by the alphabet."""
    module = importlib.import_module(subject)
    owner = subject if subject in PACKAGES else "risktheory"
    found = [entry for name in module.__all__ for entry in _entries(owner, name, module)]
    return sorted(found, key=lambda entry: entry.path.casefold())


@cache
def public_names() -> dict[str, Entry]:
    packages = map(importlib.import_module, PACKAGES)
    return {
        entry.name: entry
        for package in packages
        for name, value in vars(package).items()
        if not name.startswith("_") and (name == "datasets" or not inspect.ismodule(value))
        for entry in _entries(package.__name__, name, package)
    }


def is_public(value: object) -> bool:
    entry = public_names().get(getattr(value, "__name__", ""))
    return entry is not None and entry.target is value


def _entries(owner: str, name: str, module: object) -> Iterator[Entry]:
    value = getattr(module, name)
    if inspect.ismodule(value):
        for inner in value.__all__:
            yield from _entries(f"{owner}.{name}", inner, value)
    elif inspect.isclass(value):
        yield Entry(owner, name, "exception" if issubclass(value, Exception) else "class", value)
    else:
        yield Entry(owner, name, "function", value)
