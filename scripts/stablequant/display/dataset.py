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
from ..inference.summary import estimate_cells
from ..study.cell import Settings
from .fit_page import draw_analysis
from .typeset import Sheet, figures_of, in_print, write_table

ESTIMATE, INTERVAL = ["estimate", "std. error"], ("95% interval", ["low", "high"])


def report_dataset(settings: Settings, table: LookupTable, templates: Path, stem: Path) -> None:
    """Write `stem` with each of the suffixes .json, .tex, .html, .pdf and .png."""
    dataset = settings["dataset"]
    try:
        series = read(Path(dataset["path"]), dataset)
        analysis = analyse(
            series, dataset | {"seed": settings["seed"]}, table, Spelling.CONFIGURATION
        )
    except ValueError as error:
        raise ValueError(
            f"dataset {dataset['name']!r}: {error} (here, --option is the key option:)"
        ) from None
    print(*series.notes, sep="\n")
    write_json(stem.with_suffix(".json"), {**analysis.to_dict(), **settings})
    sheets = [fit_sheet(analysis.fit, dataset["name"], [*series.describe_order(), *series.notes])]
    if analysis.model:
        sheets.append(process_sheet(analysis.model, dataset["name"]))
    for suffix in (".tex", ".html"):
        write_table(templates, stem.with_suffix(suffix), sheets, f"data-{stem.name}")
    draw_analysis(analysis, dataset["name"], [stem.with_suffix(s) for s in (".pdf", ".png")])


def fit_sheet(fit: Fit, name: str, notes: Sequence[str]) -> Sheet:
    facts = ". ".join([f"{name}: {fit.name}", fit.describe(), *fit._verdicts()]) + "."
    rows = estimate_rows(NAMES, fit)
    for row, widening in zip(rows, figures_of(fit.widening, [], decimals=2), strict=True):
        row.append(widening)
    groups = [("S0 law", ESTIMATE), INTERVAL, ("dependence", ["widens by"])]
    return Sheet(" ".join([facts, *notes, *fit.flags]), [""], groups, [[row] for row in rows])


def process_sheet(model: ProcessFit, name: str) -> Sheet:
    summary = model._summary()
    caption = " ".join(f"{text.rstrip('.')}." for text in [name, summary.title, *summary.lines])
    groups = [("process", ESTIMATE), INTERVAL]
    return Sheet(caption, [""], groups, [[row] for row in estimate_rows(model.names, model)])


def estimate_rows(names: Sequence[str], result: Fit | ProcessFit) -> list[list[str]]:
    return [
        [SYMBOLS.get(name, name), *map(in_print, cells)]
        for name, cells in zip(names, estimate_cells(result), strict=True)
    ]
