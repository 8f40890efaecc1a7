"""Fit one of a study's datasets, and write its table, its page and its record."""

from pathlib import Path

from ..core.storage import write_json
from ..distribution.parameters import SYMBOLS
from ..estimation.lookup import LookupTable
from ..inference.fitting import Fit
from ..inference.summary import estimate_cells
from ..study.cell import Settings
from ..study.dataset import analyse, read
from .fit_page import draw_fit
from .typeset import Sheet, figures_of, write_table


def report_dataset(settings: Settings, table: LookupTable, templates: Path, stem: Path) -> None:
    """Write `stem` with each of the suffixes .json, .tex, .html, .pdf and .png."""
    dataset = settings["dataset"]
    try:
        series = read(Path(dataset["path"]), dataset)
        analysis = analyse(series, dataset | {"seed": settings["seed"]}, table)
    except ValueError as error:
        raise ValueError(
            f"dataset {dataset['name']!r}: {error} (here, --option is the key option:)"
        ) from None
    print(*series.notes, sep="\n")
    fit = analysis.fit
    facts = (
        f"{dataset['name']}: {fit.name}. {fit.describe()}. Goodness of fit: {fit.gof.describe()}."
    )
    caption = " ".join([facts, *series.notes, *fit.flags])
    write_json(stem.with_suffix(".json"), {**analysis.to_dict(), **settings})
    for suffix in (".tex", ".html"):
        write_table(
            templates, stem.with_suffix(suffix), [fit_sheet(fit, caption)], f"data-{stem.name}"
        )
    draw_fit(series.values, fit, dataset["name"], [stem.with_suffix(s) for s in (".pdf", ".png")])


def fit_sheet(fit: Fit, caption: str) -> Sheet:
    numbers = zip(fit.params, fit.stderr, *fit.conf_int().T, strict=True)
    rows = [
        [symbol, *map(typeset, estimate_cells(*row)), widening]
        for symbol, row, widening in zip(
            SYMBOLS.values(), numbers, figures_of(fit.widening, [], decimals=2), strict=True
        )
    ]
    groups = [
        ("S0 law", ["estimate", "std. error"]),
        ("95% interval", ["low", "high"]),
        ("dependence", ["widens by"]),
    ]
    return Sheet(caption, [""], groups, [[row] for row in rows])


def typeset(number: str) -> str:
    return number.replace("-", "−").replace("inf", "∞")
