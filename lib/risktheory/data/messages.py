"""Messages that name an option as a keyword in Python and as a flag on the command line."""

import re
from typing import NamedTuple, Self

LONGEST_QUOTATION = 60


class Option(NamedTuple):
    """A setting that would settle a doubt. Without a value it stands for any value."""

    name: str
    value: str | int | None = None

    def keyword(self) -> str:
        if isinstance(self.value, str):
            return f"{self.name}={quote(self.value)}"
        return f"`{self.name}=`" if self.value is None else f"{self.name}={self.value}"

    def flag(self) -> str:
        flag = "--" + self.name.replace("_", "-")
        if self.value is None:
            return flag
        if self.value is False:
            return "--no-" + flag[2:]
        text = str(self.value)
        return f"{flag} {text if re.fullmatch(r'[0-9A-Za-z_]+', text) else quote(text)}"


class Message(str):
    """Reads as its Python form, and carries its form for the command line."""

    with_flags: str

    def __new__(cls, *parts: str | Option) -> Self:
        text = "".join(part.keyword() if isinstance(part, Option) else part for part in parts)
        self = super().__new__(cls, text)
        self.with_flags = "".join(
            part.flag() if isinstance(part, Option) else with_flags(part) for part in parts
        )
        return self


class ReadingError(ValueError):
    """A file that cannot be read, or can be read in two ways."""

    def __init__(self, *parts: str | Option) -> None:
        self.message = Message(*parts)
        super().__init__(self.message)


def with_flags(text: str) -> str:
    return text.with_flags if isinstance(text, Message) else text


def printable(text: str) -> str:
    """A user's text on one line, without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quote(text: str) -> str:
    cut = text if len(text) <= LONGEST_QUOTATION else text[: LONGEST_QUOTATION - 3] + "..."
    return f'"{printable(cut)}"'


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
