"""Fit a user's own file. The command and a study's datasets both come through here."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from .core.arguments import checked_count
from .core.spelling import Spelling
from .estimation.estimate import checked_series
from .estimation.quantile.lookup import LookupTable
from .inference.fitting import Fit, fit_values
from .reading import Series, read_series
from .reading.options import OPTIONS
from .reading.series import ASSUMED_ORDER

if TYPE_CHECKING:
    from .arma_fit.fitting import ProcessFit


class Analysis(NamedTuple):
    """A series, its marginal law and, if orders were given, its ARMA process."""

    series: Series
    transform: str
    fit: Fit
    model: "ProcessFit | None"

    def __str__(self) -> str:
        marginal = "\n".join([str(self.fit), *self.series.describe_order()])
        return f"{marginal}\n\n{self.model}" if self.model else marginal

    def to_dict(self) -> dict[str, Any]:
        series, time = self.series, None
        if series.span:
            time = {"column": series.time_column, "first": series.span[0], "last": series.span[1]}
        source = {"column": series.column, "time": time, "transform": self.transform}
        process = {"process": self.model.to_dict()} if self.model else {}
        return self.fit.to_dict() | source | {"notes": series.notes} | process


def read(source: str | Path, options: Mapping[str, Any]) -> Series:
    """The series in a file. `options` are named as those of `stablequant fit`."""
    series = read_series(source, **{name: options[name] for name in OPTIONS if name in options})
    stated = options.get("rows") or options.get("dates") == "ignore"
    if options.get("arma") and not (series.span or stated or ASSUMED_ORDER in series.notes):
        return replace(series, notes=(*series.notes, ASSUMED_ORDER))
    return series


def analyse(
    series: Series,
    options: Mapping[str, Any],
    table: LookupTable | None = None,
    spelling: Spelling = Spelling.COMMAND,
) -> Analysis:
    """Fit the series. Errors and flags name an option in the user's own `spelling`."""
    transform, orders, method = options["transform"], options.get("arma"), options["method"]
    differenced, fixed = transform != "none", parse_fixed(options.get("fix") or [], spelling)
    fix, arma, mle = spelling.key("fix"), spelling.key("arma"), spelling.option("method", "mle")
    if orders and fixed:
        raise ValueError(f"{fix} cannot go with {arma}, which estimates all four parameters")
    if fixed and method != "mle":
        raise ValueError(f"{fix} needs {mle}, since only 'mle' can hold parameters fixed")
    name = f"{series.column} ({transform})" if differenced else series.column
    x = checked_series(series.values)
    seed = checked_count(spelling.key("seed"), options["seed"], least=0)
    fit = fit_values(
        x, method, options["cov"], seed, fixed, name, differenced, table, spelling=spelling
    )
    if not orders:
        return Analysis(series, transform, fit, None)
    from .arma_fit.fitting import fit_process_values  # scipy.signal is slow to import

    model = fit_process_values(x, orders[0], orders[1], name, differenced, spelling=spelling)
    return Analysis(series, transform, fit, model)


def parse_fixed(items: Sequence[str], spelling: Spelling) -> dict[str, float]:
    fixed: dict[str, float] = {}
    fix = spelling.key("fix")
    for item in items:
        name, _, value = (part.strip() for part in item.partition("="))
        if name in fixed:
            raise ValueError(f"{fix} gives {name} twice")
        try:
            fixed[name] = float(value)
        except ValueError:
            raise ValueError(f"{fix} takes NAME=VALUE, such as beta=0, not {item!r}") from None
    return fixed
