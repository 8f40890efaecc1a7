"""Performance measures with their Monte Carlo standard errors, one cell at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arguments import Array
from ..distribution.parameters import NAMES
from ..estimation.methods import make_estimator
from ..estimation.user import UserEstimator
from .cell import Cell
from .plan import Plan, name
from .shards import read_checked, read_shards

Row = dict[str, Any]
BINS = np.linspace(-4.125, 4.125, 34)  # of errors, in asymptotic standard deviations


def summarise(plan: Plan, folder: Path) -> dict[str, list[Row]]:
    """The rows of summary.csv, distributions.csv and coverage.csv."""
    tables: dict[str, list[Row]] = {"summary": [], "distributions": [], "coverage": []}
    for cell in plan.cells:
        for table, row in cell_rows(plan, cell, folder):
            tables[table].append(row)
    return tables


def cell_rows(plan: Plan, cell: Cell, folder: Path) -> Iterator[tuple[str, Row]]:
    labels, baseline = cell.labels(), None
    for estimator, file in plan.estimators.items():
        recipe = plan.variance(cell, estimator)
        header, theory = read_checked(folder / "variances" / f"{name(recipe)}.npz", recipe)
        recipe = plan.batch(cell, estimator)
        estimates = read_shards(folder / "shards" / name(recipe), recipe, plan.spans)
        method = UserEstimator(estimator, Path(file)) if file else make_estimator(estimator)
        flags = method.flags(estimates, cell.n)
        estimates[flags["failed"]] = np.nan  # a row fails as a whole
        counts = {flag: int(mask.sum()) for flag, mask in flags.items()}
        baseline = estimates if baseline is None else baseline
        keys, sds = [labels | {"estimator": estimator, "parameter": p} for p in NAMES], []
        for k, (truth, variance, bound) in enumerate(theory.T):
            values = estimates[~flags["failed"], k]
            row: Row = keys[k] | measures(values, truth, cell.n)
            row |= {"asymptotic_variance": variance, "cramer_rao": bound}
            row |= mse_ratio(estimates[:, k] - truth, baseline[:, k] - truth)
            yield "summary", row | counts | {"note": header["note"]}
            yield (
                "distributions",
                keys[k] | histogram((values - truth) / np.sqrt(variance / cell.n)),
            )
            sds.append(row["sd"])
        for cov in plan.covs(estimator):
            recipe = plan.batch(cell, estimator, cov)
            intervals = read_shards(folder / "intervals" / name(recipe), recipe, plan.spans)
            for k, truth in enumerate(theory[0]):
                yield "coverage", keys[k] | {"cov": cov} | coverage(intervals[:, k], truth, sds[k])


def mean_and_mcse(values: Array) -> tuple[float, float]:
    if values.size < 2:
        return np.nan, np.nan
    return values.mean(), values.std(ddof=1) / np.sqrt(values.size)


def measures(values: Array, truth: float, n: int) -> Row:
    """The variance's standard error comes from the fourth moment: estimates need not be normal."""
    mean, mean_mcse = mean_and_mcse(values)
    variance, variance_mcse = mean_and_mcse(
        (values - mean) ** 2 * values.size / max(values.size - 1, 1)
    )
    mse, mse_mcse = mean_and_mcse((values - truth) ** 2)
    return {
        "replications": values.size,
        "true_value": truth,
        "mean": mean,
        "mean_mcse": mean_mcse,
        "sd": np.sqrt(variance),
        "n_variance": n * variance,
        "n_variance_mcse": n * variance_mcse,
        "n_mse": n * mse,
        "n_mse_mcse": n * mse_mcse,
    }


def mse_ratio(errors: Array, baseline: Array) -> Row:
    """The mean squared error over the baseline's on the same series, by the delta method."""
    both = np.isfinite(errors) & np.isfinite(baseline)
    top, bottom = errors[both] ** 2, baseline[both] ** 2
    if not bottom.any():
        return {"mse_ratio": np.nan, "mse_ratio_mcse": np.nan}
    ratio = top.sum() / bottom.sum()
    mcse = mean_and_mcse(top - ratio * bottom)[1] / bottom.mean()
    return {"mse_ratio": ratio, "mse_ratio_mcse": mcse}


def histogram(errors: Array) -> Row:
    """The density in each bin, named by its centre; NaN where there is no normal limit."""
    total = np.isfinite(errors).sum() or np.nan
    density = np.histogram(errors, BINS)[0] / np.diff(BINS) / total
    return {f"{x:g}": value for x, value in zip((BINS[1:] + BINS[:-1]) / 2, density, strict=True)}


def coverage(intervals: Array, truth: float, sd: float) -> Row:
    """A failed replication has no interval, so it counts as one that missed."""
    stderr, low, high = intervals.T
    share, mcse = mean_and_mcse(((low <= truth) & (truth <= high)).astype(float))
    fitted = ~np.isnan(stderr)
    median_stderr, median_width = (
        np.median(values[fitted]) if fitted.any() else np.nan for values in (stderr, high - low)
    )
    return {
        "replications": int(fitted.sum()),
        "failed": int((~fitted).sum()),
        "coverage": share,
        "coverage_mcse": mcse,
        "median_stderr": median_stderr,
        "stderr_ratio": median_stderr / sd if sd > 0 else np.nan,
        "median_width": median_width,
    }
