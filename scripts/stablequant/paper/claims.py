"""The claims of the paper's simulation section, each as a test on our numbers."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..distribution.parameters import SYMBOLS
from .grid import KEYS


class Claim(NamedTuple):
    text: str
    test: str
    cases: pd.Series  # whether it holds, indexed by case

    @property
    def verdict(self) -> str:
        return "holds" if self.cases.all() else "holds in part" if self.cases.any() else "fails"

    @property
    def exceptions(self) -> str:
        """The cases that fail, gathered by all that they are indexed by except θ."""
        failed = self.cases[~self.cases].sort_index().index.to_frame(index=False)
        failed = failed.drop(columns="theta", errors="ignore").drop_duplicates()
        keys = [key for key in failed if key != "parameter"]
        groups: dict[str, list[str]] = {}
        for case in failed.to_dict("records"):
            estimate = f"{SYMBOLS[case['parameter']]}\u0302" if "parameter" in case else ""
            groups.setdefault(estimate, []).append(f"({', '.join(f'{case[k]:g}' for k in keys)})")
        where = f"({', '.join(SYMBOLS[key] for key in keys)}) = "
        return "; ".join(
            f"{estimate} at {where}{', '.join(cases)}".lstrip() if keys else estimate
            for estimate, cases in groups.items()
        )


def claims(cells: pd.DataFrame, curves: pd.DataFrame) -> list[Claim]:
    """`cells` are the summary's rows for the paper's grid; `curves` are variances along θ."""
    return [
        *on_means(cells.set_index(KEYS)),
        *on_variances(cells.set_index(KEYS)),
        *on_theory(curves),
    ]


def on_means(cells: pd.DataFrame) -> Iterator[Claim]:
    bias = (cells["mean"] - cells["true_value"]).abs()
    yield Claim(
        "Every mean lies within one standard deviation of the true value.",
        "bias below 1 sd",
        bias < cells["sd"],
    )
    yield Claim(
        "The means are mostly far closer than that.",
        "median bias over the cells below 0.25 sd, for each parameter",
        (bias / cells["sd"]).groupby("parameter").median() < 0.25,
    )
    yield Claim(
        "The estimators are unbiased at n = 720.",
        "bias within 3 Monte Carlo standard errors of 0",
        bias < 3 * cells["mean_mcse"],
    )


def on_variances(cells: pd.DataFrame) -> Iterator[Claim]:
    ratio = cells["n_variance"] / cells["asymptotic_variance"]
    yield Claim(
        "At n = 720 the asymptotic variance approximates n times the variance well.",
        "their ratio between 0.8 and 1.25",
        ratio.between(0.8, 1.25),
    )
    for symbol, where, low, high, case in (
        ("α", "α = 1.8", 0, 2, "parameter == 'alpha' and alpha == 1.8"),
        ("β", "α = 1.8, β = 0.5", -1, 1, "parameter == 'beta' and alpha == 1.8 and beta == 0.5"),
    ):
        rows = cells.query(case)
        yield Claim(
            f"At {where}, estimates of {symbol} vary less than the asymptotic variance says.",
            "ratio below 1",
            ratio[rows.index] < 1,
        )
        sd = np.sqrt(rows["asymptotic_variance"] / rows["n"])
        kept = clipped_variance((low - rows["true_value"]) / sd, (high - rows["true_value"]) / sd)
        yield Claim(
            f"That shortfall comes from cutting the estimates of {symbol} to their range.",
            "ratio within 20% of that of the normal limit cut to the same range",
            (ratio[rows.index] / kept - 1).abs() < 0.2,
        )
    sd = cells["sd"].unstack(["parameter", "alpha"])
    yield Claim(
        "Estimates of β at α = 1.8 are the least precise.",
        "the largest sd of any parameter and α, for each β and θ",
        sd["beta", 1.8] == sd.max(axis="columns"),
    )


def clipped_variance(a: pd.Series, b: pd.Series) -> pd.Series:
    """The variance of a standard normal variable clipped to [a, b]."""
    f_a, f_b = (np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi) for x in (a, b))
    below, above = (np.vectorize(math.erfc)(x / np.sqrt(2)) / 2 for x in (-a, b))
    mean = a * below + b * above + f_a - f_b
    return a**2 * below + b**2 * above + 1 - above - below + a * f_a - b * f_b - mean**2


def on_theory(curves: pd.DataFrame) -> Iterator[Claim]:
    variance = curves.set_index(KEYS)["asymptotic_variance"].unstack("theta")
    towards_two = variance[0.0]["beta"].unstack("alpha").loc[:, 1.8:]
    yield Claim(
        "The asymptotic variance for β grows without bound as α nears 2.",
        f"it more than doubles at each step of α = {', '.join(map(str, towards_two))}",
        (towards_two.pct_change(axis="columns").iloc[:, 1:] > 1).all(axis="columns"),
    )
    variance = variance.dropna()
    yield Claim(
        "Each asymptotic variance rises from θ = 0 to 0.2 to 0.4.",
        "both steps upwards",
        (variance[0.0] < variance[0.2]) & (variance[0.2] < variance[0.4]),
    )
    effect = variance[0.4] / variance[0.0]
    yield Claim(
        "The effect of θ weakens as α rises.",
        "the ratio of the variances at θ = 0.4 and 0 falls at each step of α",
        (effect.unstack("alpha").diff(axis="columns").iloc[:, 1:] < 0).all(axis="columns"),
    )
    effect = effect.unstack("parameter")
    yield Claim(
        "The effect of θ is greater for γ and δ than for α and β.",
        "that ratio is greater for both of γ and δ than for either of α and β",
        effect[["gamma", "delta"]].min(axis="columns")
        > effect[["alpha", "beta"]].max(axis="columns"),
    )
    symmetric = (variance / variance.to_numpy()[:, ::-1] - 1).abs().max(axis="columns") < 1e-3
    is_gamma = symmetric.index.get_level_values("parameter") == "gamma"
    test = f"the variances at ±θ differ by {{}} 0.1%, for θ up to {variance.columns.max():g}"
    yield Claim(
        "The asymptotic variance for γ is symmetric in θ.",
        test.format("under"),
        symmetric[is_gamma],
    )
    yield Claim(
        "Those for α, β and δ are not symmetric in θ.", test.format("over"), ~symmetric[~is_gamma]
    )
