"""Bytes to text."""

import codecs
import re
from collections.abc import Collection

from risktheory.data.messages import Option, ReadingError, quote

# UTF-32 comes first, since its mark begins with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1254", "iso8859-2", "cp852", "cp932", "gbk", "cp949")
SAMPLE_BYTES = 20_000


def decode(data: bytes, encoding: str | None, clues: Collection[str]) -> tuple[str, str | None]:
    """The text, and the name of the encoding if that had to be guessed.

    Code pages agree on digits and separators, so a wrong guess can only garble words. We take the
    page that shows most of `clues`, the lower-case words that the caller hopes to find.
    """
    marked = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
    known = encoding or marked or unmarked_utf16(data)
    try:
        return data.decode(known or "utf-8"), None
    except LookupError:
        raise ReadingError(
            f"{quote(str(encoding))} is not a text encoding. Try ",
            Option("encoding", "cp1250"),
            ".",
        ) from None
    except UnicodeDecodeError as error:
        if encoding or known not in (None, "utf-8"):
            line = data.count(b"\n", 0, error.start) + 1
            raise ReadingError(
                f"Line {line} is not valid {known}: it has the bytes "
                f"{data[error.start : error.end].hex(' ')}. Name the file's encoding with ",
                Option("encoding"),
                ", or save it again as UTF-8.",
            ) from None
    if marked or is_mostly_utf8(data[:SAMPLE_BYTES]):
        return data.decode("utf-8", "replace"), "utf-8"
    words = [word for word in clues if not word.isascii()]

    def clues_shown(page: str) -> int:
        text = (data[:SAMPLE_BYTES] + data[-SAMPLE_BYTES:]).decode(page, "replace").lower()
        return sum(len(word) for word in words if word in text)

    page = max(CODE_PAGES, key=clues_shown)
    return data.decode(page, "replace"), page


def unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(min(len(data), 2000) / 4, 10 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    return len(re.findall(r"[^\x00-\x7f]", text)) > 2 * text.count("\ufffd")
