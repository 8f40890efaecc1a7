"""Fit one of a study's datasets, and write its table, its page and its record."""

from pathlib import Path

from ..core.storage import write_json
from ..distribution.parameters import SYMBOLS
from ..estimation.lookup import LookupTable
from ..inference.fitting import Fit, fit_with_table, shown_numbers
from ..reading import read_series
from ..reading.options import OPTIONS
from ..study.cell import Settings
from .fit_page import draw_fit
from .typeset import Sheet, figures_of, write_table


def report_dataset(settings: Settings, table: LookupTable, templates: Path, stem: Path) -> None:
    """Write `stem` with each of the suffixes .json, .tex, .html, .pdf and .png."""
    dataset = settings["dataset"]
    options = {name: dataset[name] for name in OPTIONS if name in dataset}
    try:
        series = read_series(Path(dataset["path"]), **options)
        fit = fit_with_table(
            series.values, dataset["method"], dataset["cov"], table, settings["seed"]
        )
    except ValueError as error:
        raise ValueError(
            f"dataset {dataset['name']!r}: {error} (here, --option is the key option:)"
        ) from None
    print(*series.notes, sep="\n")
    source = f"Column {series.column}, transform: {dataset['transform']}."
    caption = " ".join(
        [f"{dataset['name']}. {source} {fit.describe()}.", *series.notes, *fit.flags]
    )
    write_json(stem.with_suffix(".json"), {**fit.to_dict(), "notes": series.notes, **settings})
    for suffix in (".tex", ".html"):
        write_table(
            templates, stem.with_suffix(suffix), [fit_sheet(fit, caption)], f"data-{stem.name}"
        )
    draw_fit(series.values, fit, dataset["name"], [stem.with_suffix(s) for s in (".pdf", ".png")])


def fit_sheet(fit: Fit, caption: str) -> Sheet:
    columns = [figures_of(column, fit.stderr) for column in shown_numbers(fit).T]
    columns.append(figures_of(fit.widening, [], decimals=2))
    groups = [
        ("S0 law", ["estimate", "std. error"]),
        ("95% interval", ["low", "high"]),
        ("dependence", ["widens by"]),
    ]
    return Sheet(
        caption, [""], groups, [[row] for row in zip(SYMBOLS.values(), *columns, strict=True)]
    )
