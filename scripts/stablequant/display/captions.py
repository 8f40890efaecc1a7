"""The sentences of a table's caption that tell a referee what was simulated, and how well."""

import math
from collections.abc import Container, Iterator

import pandas as pd

from ..distribution.parameters import NAMES, SYMBOLS
from ..study.tests import DRIFT, GOF
from .results import counted, listing, plain
from .typeset import figures_of

MOST_REASONS, MOST_NAMED = 4, 6  # for a dash, and estimators in one sentence
ON_INTERVALS = {  # whose names do not explain them
    "hac": "HAC stands for heteroskedasticity and autocorrelation consistent.",
    "iid": "The i.i.d. intervals assume independence.",
}
ON_TESTS = {
    GOF: "The test of fit asks whether the law is stable.",
    DRIFT: "The test for drift asks whether its centre or scale wanders.",
}


def setting(
    rows: pd.DataFrame, shown: Container[str | None], summary: pd.DataFrame
) -> Iterator[str]:
    """What all the rows share, apart from the fields that are `shown` in the table itself."""
    first = rows.iloc[0]
    same = {"title": f"{first['title']} estimator", "process": first["process"]}
    same["n"] = f"n = {first['n']}"
    facts = [text for field, text in same.items() if field not in shown]
    facts.append(f"{(rows['replications'] + rows['failed']).max():,} series a cell")
    law = f"S0(α, β, {plain(first['gamma'])}, {plain(first['delta'])})"
    if rows["from_file"].any():
        yield f"Setting: {', '.join(facts)}."
        yield f"The stable law {law} is {listing(list(roles(rows, summary)))}."
    else:
        yield f"Setting: {', '.join(facts)}; innovations {law}."
    yield from (first[f"{field}_note"] for field in ("title", "process") if field not in shown)


def roles(rows: pd.DataFrame, summary: pd.DataFrame) -> Iterator[str]:
    """What the cell's law is to each process. A file may use it as it likes."""
    if not rows["from_file"].all():
        yield "that of the innovations of each ARMA process"
    names = rows.loc[rows["from_file"], "process"].unique()
    marginal = [name for name in names if is_marginal(summary[summary["process"] == name])]
    others = [name for name in names if name not in marginal]
    for role, processes in (("the marginal law of", marginal), ("the input to", others)):
        if processes:
            yield f"{role} {listing([f'“{name}”' for name in processes])}"


def is_marginal(rows: pd.DataFrame) -> bool:
    """Whether all four true values are known to be those of the cell's law."""
    parts = [rows[rows["parameter"] == name] for name in NAMES]
    return all(
        len(part) and (part["true_value"] == part[name]).all()
        for name, part in zip(NAMES, parts, strict=True)
    )


def coefficients(rows: pd.DataFrame) -> Iterator[str]:
    kinds = {"ar": "φ stands for autoregressive", "ma": "θ stands for moving-average"}
    if used := [text for field, text in kinds.items() if (rows[field] != "").any()]:
        yield f"Here {' and '.join(used)} coefficients."


def troubles(rows: pd.DataFrame) -> Iterator[str]:
    """Estimates that were held at an end of their range, or that failed."""
    fits = each_fit(rows)
    edges = {"gaussian": "α was estimated as 2"}
    if (rows["parameter"] == "beta").any():
        edges["beta_edge"] = "β was estimated as ±1"
    edges["below_table"] = "α was held at the lowest value that is searched"
    for flag, words in edges.items():
        if count := fits[flag].sum():
            worst = fits.loc[fits[flag].idxmax()]
            most = f", with at most {worst[flag]:,} of {worst['replications']:,} in a cell"
            yield f"{words} in {tally(fits, flag)}{most if len(fits) > 1 and count > 1 else ''}."
    if fits["failed"].any():
        yield f"Failures are left out: {tally(fits, 'failed')}."


def tally(fits: pd.DataFrame, flag: str) -> str:
    """How many replications have this flag, for each estimator if there are several."""
    counts = fits.groupby("title", sort=False)[flag].sum()
    if len(counts) == 1:
        return counted(counts.iloc[0], "replication")
    (title, count), *others = counts[counts > 0].items()
    first = f"{counted(count, 'replication')} of {title}"
    return listing([first, *(f"{count:,} of {title}" for title, count in others)], MOST_NAMED)


def each_fit(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each cell and method, since the counts are repeated for each parameter."""
    keys = ["title", "cov", "process", "n", "alpha", "beta"]
    return rows.drop_duplicates([key for key in keys if key in rows])


def dashes(rows: pd.DataFrame, *others: str) -> Iterator[str]:
    """The reasons for missing numbers: the notes of these rows, and any `others`."""
    if "true_value" in rows:  # the lack of one empties the most columns, so its reason comes first
        rows = pd.concat([rows[rows["true_value"].isna()], rows])
    if reasons := [*others, *filter(None, rows["note"].unique())][:MOST_REASONS]:
        yield f"A dash can mean that {'; or that '.join(reasons)}."


def unestimated(rows: pd.DataFrame) -> list[str]:
    """That reason for a dash, if it applies."""
    is_partial = rows.groupby("title")["parameter"].nunique().min() < rows["parameter"].nunique()
    return ["an estimator does not give that parameter"] * bool(is_partial)


def at_most(errors: pd.Series) -> str:
    """The largest of some errors, rounded up to two digits. It is empty if none is known."""
    largest = errors[errors < math.inf].max()
    if not largest > 0:
        return "0" if largest == 0 else ""
    unit = 10.0 ** (math.floor(math.log10(largest)) - 1)
    bound = math.ceil(largest / unit - 1e-9) * unit
    return figures_of([bound], [bound], decimals=0)[0] if 1e-4 < bound < 1e6 else exponent(bound)


def exponent(value: float) -> str:
    return f"{value:.1e}".replace("-", "−")


def monte_carlo(*bounds: tuple[pd.Series, str]) -> Iterator[str]:
    """The size of the Monte Carlo error, from pairs of standard errors and words to follow."""
    if known := [f"{most}{words}" for errors, words in bounds if (most := at_most(errors))]:
        yield f"Monte Carlo standard errors are at most {listing(known)}."


def for_each_parameter(rows: pd.DataFrame, errors: pd.Series) -> list[tuple[pd.Series, str]]:
    return [(errors[rows["parameter"] == name], f" for {SYMBOLS[name]}") for name in NAMES]
