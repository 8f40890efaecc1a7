"""Lay a table out in parts that fit LaTeX's article at 10, 11 and 12 points, with no scaling.

A table that is too wide first gives up padding, or turns the columns that name its rows into
headings above them. Only then are its columns shared out among several parts.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby
from typing import NamedTuple

from .latex import is_bracketed, line_count, width, word_widths
from .typeset import MISSING, Sheet, Span


class Type(NamedTuple):
    """The size of a table's type."""

    articles: Sequence[tuple[float, float]]  # for each, the points across the text and in an em
    line: float  # its height, in lines of the text


# Our floats are in \small. A bare tabular is in the size of the text, and may be indented.
FLOATING = Type([(345, 9.25), (360, 10), (390, 10.95)], 0.94)
BARE = Type([(345 - 15, 10), (360 - 17, 10.95), (390 - 18, 11.75)], 1)
PADDINGS = (6, 5, 4, 3)  # points on each side of a column, beginning with LaTeX's own
# Heights are in lines of the 12-point article, which holds fewest.
PAGE, RULES, SPACE, FOOTNOTE_LINE = 37.4, 2.7, 0.44, 0.83
CAPTION_EMS, FOOTNOTE_EMS, LONGEST_CAPTION = 33, 39, 16
NARROWEST_HEADING = 16  # ems
TITLE_LINES = 6  # about the most that a title over some columns is wrapped into
ROWS_UNDER_HEADING = 4  # with fewer, a column is the better way to name them


class Stub(NamedTuple):
    """A column that names the rows."""

    header: str
    heading: str | None = None  # how a value reads above its rows, such as "n = {}", if it may
    is_text: bool = False  # and so reads better there


class Group(NamedTuple):
    """Columns that stay together, under one title."""

    title: str
    headers: Sequence[str]
    notes: Sequence[str] = ()  # sentences for the caption of each part that shows them


class Row(NamedTuple):
    key: Sequence[str]  # a value for each stub
    cells: Sequence[Sequence[Sequence[str]] | None]  # by group, column and line
    notes: Sequence[str] = ()


class Table(NamedTuple):
    subject: str  # a few words, for the captions of the later parts
    caption: Sequence[str]  # sentences
    stubs: Sequence[Stub]
    groups: Sequence[Group]
    rows: Sequence[Row]


Slot = tuple[int, int]  # the number of a group, and of a column in it


def lay_out(table: Table, bare: bool) -> list[Sheet]:
    """The parts of a table: as few across as will fit, and then as many down as it needs."""
    measures = Measures(table)
    deepest = sum(stub.heading is not None for stub in table.stubs)
    wanted = max(depth for depth in range(deepest + 1) if suits_headings(table, depth))
    layouts = [
        Layout(table, measures, depth, padding, BARE if bare else FLOATING)
        for depth in sorted(range(deepest + 1), key=lambda depth: abs(depth - wanted))
        for padding in PADDINGS
    ]
    best = min(layouts, key=lambda each: (not all(map(each.fits, each.parts)), len(each.parts)))
    return list(best.sheets())


def suits_headings(table: Table, depth: int) -> bool:
    """Whether so many of the first stubs read well as headings."""
    count = len({tuple(row.key[:depth]) for row in table.rows})
    is_text = all(stub.is_text for stub in table.stubs[:depth])
    return depth == 0 or (is_text and len(table.rows) >= ROWS_UNDER_HEADING * count)


class Measures:
    """The ems that each stub and each other column needs."""

    def __init__(self, table: Table) -> None:
        self.stubs = [
            max(map(width, {stub.header, *(row.key[k] for row in table.rows)}))
            for k, stub in enumerate(table.stubs)
        ]
        self.slots: dict[Slot, float] = {}
        for g, group in enumerate(table.groups):
            filled = [cells for row in table.rows if (cells := row.cells[g])]
            for c, header in enumerate(group.headers):
                texts = {header, *chain.from_iterable(cells[c] for cells in filled)}
                self.slots[g, c] = max(width(t[:-1] if is_bracketed(t) else t) for t in texts)


@dataclass
class Layout:
    """One way to set a table."""

    table: Table
    measures: Measures
    depth: int  # how many of the first stubs are set as headings
    padding: int
    type: Type

    def spanned(self, widths: Sequence[float]) -> float:
        """The ems from the first of these columns to the last, in the largest type."""
        return sum(widths) + 2 * self.padding * (len(widths) - 1) / self.type.articles[-1][1]

    def titles(self, slots: Sequence[Slot]) -> Iterator[tuple[Span, list[Slot], float]]:
        """Each title with the columns under it, and the ems by which it is wider than they are."""
        for g, members in groupby(slots, lambda slot: slot[0]):
            text, under = self.table.groups[g].title, list(members)
            room = self.spanned([self.measures.slots[slot] for slot in under])
            ems = max(room, width(text) / TITLE_LINES, *word_widths(text))
            yield Span(text, ems if width(text) > ems else None), under, ems - room

    def widths(self, slots: Sequence[Slot]) -> list[float]:
        return [*self.measures.stubs[self.depth :], *(self.measures.slots[s] for s in slots)]

    def fits(self, slots: Sequence[Slot]) -> bool:
        widths = self.widths(slots)
        ems = sum(widths) + sum(excess for _, _, excess in self.titles(slots))
        return all(
            ems * em + 2 * self.padding * len(widths) <= line for line, em in self.type.articles
        )

    @cached_property
    def parts(self) -> list[list[Slot]]:
        """The columns of each part. A group is divided only if it does not fit by itself."""
        units: list[list[Slot]] = []
        for g, group in enumerate(self.table.groups):
            slots = [(g, c) for c in range(len(group.headers))]
            units += [slots] if self.fits(slots) else [[slot] for slot in slots]
        count = len(self.packed(units, len(units)))
        even = (self.packed(units, most) for most in range(len(units) // count, len(units) + 1))
        return next(parts for parts in even if len(parts) <= count)

    def packed(self, units: Sequence[list[Slot]], most: int) -> list[list[Slot]]:
        parts, taken = [units[0]], 1
        for unit in units[1:]:
            if taken < most and self.fits(parts[-1] + unit):
                parts[-1], taken = parts[-1] + unit, taken + 1
            else:
                parts, taken = [*parts, unit], 1
        return parts

    def sheets(self) -> Iterator[Sheet]:
        caption = self.table.caption
        for slots in self.parts:
            rows = [row for row in self.table.rows if any(row.cells[g] for g, _ in slots)]
            while rows:
                count = self.rows_to_take(caption, slots, rows)
                yield self.sheet(caption, slots, rows[:count])
                caption, rows = [f"{self.table.subject} (continued)."], rows[count:]

    def rows_to_take(self, caption: Sequence[str], slots: list[Slot], rows: list[Row]) -> int:
        """As many as fit or, if that costs no further part, fewer that end a run of like rows."""
        most = min(len(rows), int(PAGE))
        while (
            most > 1 and (excess := self.height(self.sheet(caption, slots, rows[:most])) - PAGE) > 0
        ):
            most -= math.ceil(excess / 8)
        most = max(most, 1)
        if most == len(rows):
            return most
        later = math.ceil(len(rows) / most) - 1
        even = len(rows) / (later + 1)

        def roughness(count: int) -> tuple[list[bool], float]:
            pairs = zip(rows[count - 1].key, rows[count].key, strict=True)
            same = [one == other for one, other in pairs]
            return same[: same.index(False) + 1], abs(count - even)

        fewest = max(len(rows) - later * (most + 4), math.ceil(most / 2))
        return min(range(min(fewest, most), most + 1), key=roughness)

    def sheet(self, caption: Sequence[str], slots: list[Slot], rows: list[Row]) -> Sheet:
        groups = self.table.groups
        notes = [groups[g].notes for g, _ in slots] + [row.notes for row in rows]
        return Sheet(
            *caption_and_footnote(list(dict.fromkeys(filter(None, chain(caption, *notes))))),
            stubs=[stub.header for stub in self.table.stubs[self.depth :]],
            groups=[
                (title, [groups[g].headers[c] for g, c in under])
                for title, under, _ in self.titles(slots)
            ],
            rows=[self.lines(row, slots) for row in rows],
            headings=dict(self.headings(slots, rows)),
            padding=self.padding,
        )

    def lines(self, row: Row, slots: Sequence[Slot]) -> list[list[str]]:
        columns = [[value] for value in row.key[self.depth :]]
        columns += [list(cells[c]) if (cells := row.cells[g]) else [MISSING] for g, c in slots]
        count = max(map(len, columns))
        return [[lines[k] if k < len(lines) else "" for lines in columns] for k in range(count)]

    def headings(self, slots: Sequence[Slot], rows: Sequence[Row]) -> Iterator[tuple[int, Span]]:
        room = max(NARROWEST_HEADING, self.spanned(self.widths(slots)))
        forms = [stub.heading or "" for stub in self.table.stubs[: self.depth]]
        for k, row in enumerate(rows):
            if forms and (k == 0 or row.key[: self.depth] != rows[k - 1].key[: self.depth]):
                text = "; ".join(map(str.format, forms, row.key))
                yield k, Span(text, room if 1.1 * width(text) > room else None)  # in italics

    def height(self, sheet: Sheet) -> float:
        def lines_of(span: Span) -> int:
            return line_count(span.text, span.ems) if span.ems else bool(span.text)

        header = max(1, *(lines_of(title) for title, _ in sheet.groups)) + 1
        headings = sum(lines_of(heading) + SPACE for heading in sheet.headings.values())
        rows = sum(len(lines) + SPACE * (len(lines) > 1) for lines in sheet.rows)
        return (
            line_count(f"Table 100: {sheet.caption}", CAPTION_EMS)
            + RULES
            + self.type.line * (header + headings + rows)
            + FOOTNOTE_LINE * line_count(sheet.footnote, FOOTNOTE_EMS)
        )


def caption_and_footnote(sentences: Sequence[str]) -> tuple[str, str]:
    """The sentences that would make a caption too long go under the table, in smaller type."""
    count = len(sentences)
    while count > 1 and line_count(" ".join(sentences[:count]), CAPTION_EMS) > LONGEST_CAPTION:
        count -= 1
    return " ".join(sentences[:count]), " ".join(sentences[count:])
