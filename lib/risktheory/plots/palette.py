"""The book's colours: Okabe and Ito's colour-blind-safe set, for light and dark pages."""

from typing import Literal

Colour = Literal["exact", "data", "red", "green", "purple", "orange", "sky"]

PALETTE: dict[Colour, tuple[str, str]] = {
    "exact": ("#0072b2", "#4da6ff"),
    "data": ("#666666", "#b0b0b0"),
    "red": ("#d55e00", "#ff7f32"),
    "green": ("#009e73", "#2ec99f"),
    "purple": ("#cc79a7", "#e79bc5"),
    "orange": ("#e69f00", "#f0c442"),
    "sky": ("#56b4e9", "#b3e3ff"),
}
# "exact" and "data" mean the same on every page, so they are never dealt out.
CYCLE: tuple[Colour, ...] = ("red", "green", "purple", "orange", "sky")
