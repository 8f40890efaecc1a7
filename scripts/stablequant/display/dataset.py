"""Fit one of a study's datasets, and write its table, its page and its record."""

from collections.abc import Sequence
from pathlib import Path

from ..analysis import analyse, read
from ..arma_fit.fitting import ProcessFit
from ..core.spelling import Spelling
from ..core.storage import write_json
from ..distribution.parameters import NAMES, SYMBOLS
from ..estimation.quantile.lookup import LookupTable
from ..inference.fitting import Fit
from ..inference.summary import estimate_cells, estimate_table
from ..study.cell import Settings
from .fit_page import draw_analysis
from .layout import Group, Row, Stub, Table, lay_out
from .typeset import DEFAULTS, TableOptions, figures_of, in_print, with_decimals, write_table

ESTIMATE, INTERVAL = ["estimate", "std. error"], Group("95% interval", ["low", "high"])


def report_dataset(
    inputs: Settings,
    table: LookupTable,
    templates: Path,
    stem: Path,
    options: TableOptions = DEFAULTS,
) -> None:
    """Write `stem` with each of the suffixes .json, .tex, .html, .pdf and .png."""
    dataset = inputs["dataset"]
    hint = " (here, --option is the key option:)"  # the reader's messages name the command's flags
    try:
        series = read(Path(dataset["path"]), dataset)
        hint = ""
        analysis = analyse(
            series, dataset | {"seed": inputs["seed"]}, table, Spelling.CONFIGURATION
        )
    except ValueError as error:
        raise ValueError(f"dataset {dataset['name']!r}: {error}{hint}") from None
    print(*series.notes, sep="\n")
    write_json(stem.with_suffix(".json"), {**analysis.to_dict(), **inputs})
    name, notes = dataset["name"], [*series.describe_order(), *series.notes]
    tables = [fit_table(analysis.fit, name, notes, options.decimals)]
    if analysis.model:
        tables.append(process_table(analysis.model, name, options.decimals))
    sheets = [sheet for each in tables for sheet in lay_out(each, options.bare)]
    for suffix in (".tex", ".html"):
        write_table(templates, stem.with_suffix(suffix), sheets, f"data-{stem.name}", options)
    draw_analysis(analysis, name, [stem.with_suffix(s) for s in (".pdf", ".png")])


def fit_table(fit: Fit, name: str, notes: Sequence[str], decimals: int | None) -> Table:
    facts = ". ".join([f"{name}: {fit.name}", fit.describe(), *fit._verdicts()]) + "."
    widenings = figures_of(fit.widening, [], decimals=2)
    rows = [
        Row(row.key, [*row.cells, [[widening]]])
        for row, widening in zip(estimate_rows(NAMES, fit, decimals), widenings, strict=True)
    ]
    groups = [Group("S0 law", ESTIMATE), INTERVAL, Group("dependence", ["widens by"])]
    return Table(name, [facts, *notes, *fit.flags], [Stub("")], groups, rows)


def process_table(model: ProcessFit, name: str, decimals: int | None) -> Table:
    summary = model._summary()
    caption = [f"{text.rstrip('.')}." for text in [name, summary.title, *summary.lines]]
    groups = [Group("process", ESTIMATE), INTERVAL]
    return Table(name, caption, [Stub("")], groups, estimate_rows(model.names, model, decimals))


def estimate_rows(
    names: Sequence[str], result: Fit | ProcessFit, decimals: int | None
) -> list[Row]:
    rows = []
    for name, cells, numbers in zip(
        names, estimate_cells(result), estimate_table(result), strict=True
    ):
        is_fixed = numbers[1] == 0  # it has no standard error, and is shown as it was given
        texts = cells if decimals is None or is_fixed else with_decimals(numbers, [], decimals)
        columns = [[in_print(text)] for text in texts]
        rows.append(Row([SYMBOLS.get(name, name)], [columns[:2], columns[2:]]))
    return rows
