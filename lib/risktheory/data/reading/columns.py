"""Choosing the sheet, the column of amounts and the column of dates."""

from collections.abc import Sequence
from itertools import pairwise

from risktheory.data.messages import Message, Option, ReadingError, quote
from risktheory.data.reading import words
from risktheory.data.reading.dates import readings
from risktheory.data.reading.layout import Column, Layout

MOST_LISTED = 12


def choose_sheet(layouts: Sequence[Layout], column: str | int | None) -> Layout:
    def holds_claims(layout: Layout, fewest: int) -> bool:
        columns = amount_candidates(layout) if column is None else matching(layout, column)
        return any(
            len(each.sample) >= fewest or words.words_of(each.name) & words.AMOUNT
            for each in columns
            if each.kind == "number"
        )

    if not layouts:
        raise ReadingError(
            "The workbook has no visible sheet. Name one with ", Option("sheet"), "."
        )
    # A sheet of notes may well hold a number or two.
    found = [each for each in layouts if holds_claims(each, 3)]
    found = found or [each for each in layouts if holds_claims(each, 1)]
    if len(found) > 1:
        names = [str(layout.table.sheet) for layout in found]
        raise ReadingError(
            f"The sheets {', '.join(map(quote, names))} all hold numbers. Choose one, as in ",
            Option("sheet", names[0]),
            ".",
        )
    return found[0] if found else max(layouts, key=lambda layout: len(layout.table.rows))


def matching(layout: Layout, wanted: str | int) -> list[Column]:
    """The columns of that name, or else the one at that place, counted from 1."""
    name = words.plain(str(wanted))
    named = [each for each in layout.columns if each.name and words.plain(each.name) == name]
    if named and isinstance(wanted, str):
        return named
    return [each for each in layout.columns if str(each.index + 1) == name]


def named_column(layout: Layout, wanted: str | int, option: str) -> Column:
    found = matching(layout, wanted)
    if len(found) == 1:
        return found[0]
    if found:
        raise ReadingError(
            f"{len(found)} columns are called {quote(str(wanted))}. Choose by place, as in ",
            Option(option, found[0].index + 1),
            ".",
        )
    raise ReadingError(
        f"There is no column {quote(str(wanted))}. Give ",
        Option(option),
        f" a name or a place among: {listing(layout.columns)}.",
        other_causes(layout),
    )


def other_causes(layout: Layout) -> Message:
    parts: list[str | Option] = []
    if guess := layout.table.guessed_encoding:
        parts += [f" If {guess} garbles the names, give ", Option("encoding"), "."]
    if len(layout.columns) == 1 and layout.table.sheet is None:
        parts += [" If the file has several columns, give ", Option("separator"), "."]
    return Message(*parts)


def listing(columns: Sequence[Column]) -> str:
    shown = [
        f"{each} (such as {quote(each.sample[0].strip())})" if each.sample else f"{each} (empty)"
        for each in columns[:MOST_LISTED]
    ]
    return ", ".join(shown) + (", ..." if len(columns) > MOST_LISTED else "")


def holds_dates(column: Column) -> bool:
    if column.kind != "number":
        return column.kind == "date"
    name = words.words_of(column.name)
    called_so = (name & words.DATE and "to" not in name) or column.name.lower().endswith("datum")
    days = sum(bool(readings(cell, serials=True)) for cell in column.sample)
    return bool(called_so) and days > 0.8 * len(column.sample)


def counts_rows(column: Column) -> bool:
    cells = [cell.strip().removesuffix(".0") for cell in column.sample[:20]]
    steps = [a.isdecimal() and b == str(int(a) + 1) for a, b in pairwise(cells)]
    return len(steps) >= 2 and sum(steps) >= max(2, len(steps) - 1)


def amount_candidates(layout: Layout) -> list[Column]:
    fullest = max((len(each.sample) for each in layout.columns), default=0)

    def may_be_money(column: Column) -> bool:
        if words.plain(column.name) in words.AMOUNT and column.kind in ("number", "missing"):
            return True
        aside = not column.name and 4 * len(column.sample) < fullest
        label = words.is_label(column.name)
        return column.kind == "number" and not (aside or label or holds_dates(column))

    found = list(filter(may_be_money, layout.columns))
    uncounted = [c for c in found if words.words_of(c.name) & words.AMOUNT or not counts_rows(c)]
    return uncounted or found


def amount_column(layout: Layout, wanted: str | int | None, dates: Column | None) -> Column:
    if wanted is not None:
        return named_column(layout, wanted, "column")
    found = [each for each in amount_candidates(layout) if each != dates]
    if len(found) == 1:
        return found[0]
    if not found:
        raise ReadingError(
            f"No column looks like amounts: {listing(layout.columns)}. Give ",
            Option("column"),
            " to choose one.",
            other_causes(layout),
        )
    likely = max(found, key=lambda each: bool(words.words_of(each.name) & words.AMOUNT))
    raise ReadingError(
        f"From {layout.table.place(layout.start)} on, {len(found)} columns may hold the amounts: "
        f"{listing(found)}. Choose one, as in ",
        Option("column", likely.name or likely.index + 1),
        ".",
    )


def date_column(layout: Layout, amounts: Column) -> tuple[Column | None, list[str]]:
    """The choice cannot change an amount, so a doubt gets a note and not an error."""
    others = [each for each in layout.columns if each != amounts]
    found = [each for each in others if holds_dates(each) and len(each.sample) > 0]
    if not found:
        unread = [each for each in others if words.words_of(each.name) & words.DATE]
        return None, [f"Column {listing(unread[:1])} was not read as dates."] if unread else []
    chosen = max(found, key=lambda c: (bool(words.words_of(c.name) & words.OCCURRENCE), -c.index))
    if len(found) == 1:
        return chosen, []
    rival = next(each for each in found if each != chosen)
    option = Option("dates", rival.name or rival.index + 1)
    return chosen, [Message(f"Column {rival} holds dates too. To use it, give ", option, ".")]
