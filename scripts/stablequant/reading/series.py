"""From a file to a series, in stages: decode, split, find the table, type, choose, order."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..core.arguments import Array
from .across import (
    cell_times,
    checked_way,
    grid_columns,
    heading_key,
    refuse_repeated_columns,
    refuse_several_rows,
)
from .cells import direction
from .choose import choose_column, chosen_times, select_rows
from .decode import decode, fetch, skip_lines, unpack
from .find_table import find_table, stand_upright
from .grid import Cells, Grid, Lines
from .json_text import refuse_json
from .numbers import STORED
from .options import Options, checked_options
from .order import note_stacked, row_order
from .split import GAPS, SINGLE, SPACES, split
from .split_binary import WORKBOOK, sheet_grid, typed_table
from .table import Table
from .times import Key
from .type_columns import time_columns, time_name

ASSUMED_ORDER = (
    "Found no dates, and assumed that the file runs from oldest to newest. "
    "If it does not, give --rows newest-first or --time COLUMN."
)
_ASSUMED_COLUMNS = (
    "Found no order in the names of the columns, and assumed that FIRST is the oldest. "
    "If LAST is, exchange the two, since --rows reverses only the rows."
)


@dataclass(frozen=True)
class Series:
    """A series that was read from a file.

    Attributes
    ----------
    values : ndarray
        The values, from oldest to newest.
    column : str
        The name of the column that they came from, or "FIRST:LAST" if they ran across several.
    notes : tuple of str
        A sentence for everything that was skipped, dropped, reordered or doubtful.
    times : ndarray or None
        The time of each value: datetime64 for dates, and floats for years and other counts. Ages
        are as written, so they fall. A difference has the time of its later row. Times may be
        tied. It is None, like the next two, if no column ordered the rows.
    time_column : str or None
        The name of the column that ordered the rows, or several names with commas between.
    span : (str, str) or None
        The times of the oldest and the newest value that was read, as the file writes them.
    """

    values: Array
    column: str
    notes: tuple[str, ...]
    times: Cells | None = None
    time_column: str | None = None
    span: tuple[str, str] | None = None

    def describe_order(self) -> list[str]:
        """Say which column ordered the rows, and from when to when.

        Returns
        -------
        list of str
            One sentence, or none if no column ordered the rows.
        """
        if not self.span:
            return []
        return [f"Ordered by {self.time_column!r}, from {self.span[0]} to {self.span[1]}."]


def read_series(
    source: str | Path | IO[Any],
    column: str | int | None = None,
    transform: str | None = "none",
    *,
    across: str | tuple[str | int, str | int] | None = None,
    down: str | tuple[str | int, str | int] | None = None,
    missing: Iterable[str | float] | float | None = None,
    where: Mapping[Any, object] | Iterable[str] | None = None,
    time: str | int | None = None,
    rows: str | None = None,
    skip: int | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Series:
    """Read one series of numbers from a file, oldest first. docs/input-files.md has the rules.

    Parameters
    ----------
    source : str, Path or open file
        Delimited text, a workbook, or a Stata, Parquet or NumPy file, any of which may be
        compressed. "-" is standard input.
    column : str or int, optional
        A name, or else a position from 1. It is needed when several columns are numeric.
    transform : {"none", "diff", "log-returns"}
        Applied last, after missing values are dropped and the rows are ordered.
    across, down : str or pair, optional
        "FIRST:LAST" or (first, last). With `across`, the series is these columns of one row after
        another. With `down`, it is the whole of one of these columns after another.
    missing : number, str or several of them, optional
        Numbers or words that mark a missing value. "none" says that no other number does.
    where : mapping, str or several str, optional
        {column: value}, or "COLUMN=VALUE". Only the rows that meet every condition are read.
    time : str or int, optional
        The column that orders the rows. No other is looked at, and tied rows keep their order.
    rows : {"oldest-first", "newest-first"}, optional
        The file is one series in this order, and no dates are looked at.
    skip : int, optional
        The number of lines at the top to pass over.
    decimal : {"point", "comma", ".", ","}, optional
        The decimal mark, where the file leaves it in doubt.
    dates : {"dmy", "mdy", "ignore"}, optional
        How to read dates such as 01/02/2021. "ignore" means rows="oldest-first".
    encoding : str, optional
        The encoding of a text file that is not Unicode or Windows-1252.
    sheet : str or int, optional
        A name, or else a position from 1. It is needed when several sheets hold numbers.

    Returns
    -------
    Series
        The values from oldest to newest, with their times and the notes on how they were read.

    Raises
    ------
    ValueError
        If the input is unreadable, too large or ambiguous. The message names the cause.

    Examples
    --------
    >>> from io import StringIO
    >>> from stablequant.reading import read_series
    >>> file = StringIO("date,close\\n2021-01-06,12\\n2021-01-05,C\\n2021-01-04,10\\n")
    >>> series = read_series(file, column=2, transform="diff", missing="C")
    >>> series.values, series.span
    (array([2.]), ('2021-01-04', '2021-01-06'))
    >>> print(*series.notes, sep="\\n")
    Dropped 1 missing value (line 3).
    Reversed the rows: 'date' runs from newest to oldest.
    """
    options = checked_options(locals())  # It takes the arguments that OPTIONS names.
    notes: list[str] = []
    table, next_table = _open_table(source, options, notes)
    try:
        for name, value in options.where:
            table = select_rows(table, name, value)
        return _series(table, options, notes)
    except ValueError as error:  # The cause may be that the wrong table was read.
        raise ValueError(f"{error}. {next_table}" if next_table else str(error)) from error


def _open_table(
    source: str | Path | IO[Any], options: Options, notes: list[str]
) -> tuple[Table, str]:
    """Return the table, and the note on any other that follows it."""
    data = unpack(fetch(source))
    if data.startswith(WORKBOOK):
        grid, separator = sheet_grid(data, options.sheet, notes), None
        grid = Grid(skip_lines(grid.text, options.skip), grid.separator) if options.skip else grid
    elif options.sheet is not None:
        raise ValueError("--sheet is for workbooks, and the input is not one")
    elif table := typed_table(data):
        if options.skip:
            raise ValueError("--skip is for text and workbooks, and the input is neither")
        return replace(table, codes=options.missing), ""
    else:
        data = skip_lines(decode(data, options.encoding, notes), options.skip)
        refuse_json(data)
        grid, separator = split(data, options)
    grid = grid if options.ends else stand_upright(grid, notes)
    lines, headings, next_table = find_table(grid, options, separator, notes)
    plain = separator in (SINGLE, GAPS, SPACES, ",")
    table = Table(grid, lines, headings, options.decimal, plain, options.missing)
    if separator == SINGLE and not options.decimal and "," in "".join(table.sample[0]):
        notes.append("Read each line as one number: its commas do not separate columns.")
    return table, next_table


def _series(table: Table, options: Options, notes: list[str]) -> Series:
    """Read the values as a matrix, which has one column unless it is a grid, and unroll it."""
    found, down = time_columns(table), options.way == "down"
    if options.ends:
        columns = grid_columns(table, options)
        found = checked_way(table, columns, found, options, notes)
    else:
        columns = [choose_column(table, options, found, notes)]
    roles = chosen_times(table, columns, found, options)
    name = ":".join(table.names[j] for j in dict.fromkeys([columns[0], columns[-1]]))
    values, cells = table.values(columns, roles, notes)
    filled = ~np.isnan(values).all(axis=1)
    if not filled.any():
        raise ValueError(f"{name!r} holds only missing values")
    if not filled.all():
        table, values = replace(table, lines=table.lines[filled]), values[filled]
        cells = {k: cells.pop(k)[filled] for k in roles}

    heading = None
    if options.ends and not options.rows:
        heading = heading_key([table.names[j] for j in columns])
        refuse_repeated_columns(table, columns)
        refuse_several_rows(table, columns, heading, down)
    elif options.ends and options.rows == "newest-first" and len(values) == 1:
        notes.append("There is one row, so --rows changes nothing. FIRST:LAST gives the order.")
    if heading and direction(heading.values) < 0:
        notes.append(f"Reversed the columns: {name!r} runs from newest to oldest.")
        columns, values = columns[::-1], values[:, ::-1]
        heading = heading._replace(values=heading.values[::-1])
    levels = np.fmax.reduce(values, axis=1)  # One value stands for each row.
    if options.rows:
        note_stacked(table, columns, found, options, notes)
    order, keys = row_order(table, columns, levels, roles, cells, options, notes)

    ordered = [Key(role, key[order]) for role, key in keys.values()]
    times = cell_times(ordered, heading, values.shape, down)
    kept = np.flatnonzero(~np.isnan(values := values[order]))
    if down:  # If the rows have years, each year is a grid of its own.
        years = [key[kept // len(columns)] for role, key in ordered if role == "year"]
        kept = kept[np.lexsort([kept % len(columns), *years])]
    lines = table.lines[order].repeat(len(columns))[kept]
    result = _transform(values.ravel()[kept], lines, options.transform)
    if times is None:
        matters = options.transform != "none" or (options.ends and len(values) > 1)
        notes += [ASSUMED_ORDER] if matters and not options.rows and not keys else []
        notes += (
            [_ASSUMED_COLUMNS]
            if down and len(columns) > 1 and not heading and not options.rows
            else []
        )
        return Series(result, name, tuple(notes))

    def written(end: int) -> str:
        parts = [table.grid.row(lines[end])[k].replace(STORED, ".") for k in keys]
        parts += [table.names[columns[kept[end] % len(columns)]]] if options.ends else []
        return " ".join(parts)

    times = times[kept][-len(result) :]
    time_column = ", ".join(time_name(table, k) for k in keys) or name
    return Series(result, name, tuple(notes), times, time_column, (written(0), written(-1)))


def _transform(values: Array, lines: Lines, transform: str) -> Array:
    if transform == "none":
        return values
    if values.size < 2:
        raise ValueError(f"--transform {transform} needs at least two values")
    if transform == "log-returns":
        if values[i := int((values <= 0).argmax())] <= 0:
            remedy = "give --transform diff or none"
            if (values[values <= 0] == values[i]).all():
                remedy = (
                    f"if that marks a gap, give --missing {values[i]:.15g}, and if not, {remedy}"
                )
            raise ValueError(
                f"line {lines[i] + 1}: log-returns need positive prices, not {values[i]:g}; "
                + remedy
            )
        values = np.log(values)
    with np.errstate(over="ignore"):
        steps = np.diff(values)
    if not (finite := np.isfinite(steps)).all():
        raise ValueError(f"line {lines[finite.argmin() + 1] + 1}: the difference overflows")
    return steps
