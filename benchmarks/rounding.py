"""Coverage and the test of fit for rounded series, with and without the allowance for rounding.

Usage: python rounding.py [SERIES]. It prints the rows of the manual's tables, from so many series.
"""

import sys
from collections.abc import Callable
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

import measure  # noqa: F401 (it keeps the libraries to one thread)
import stablequant as sq
from stablequant.estimation.methods import METHODS

SERIES = int(sys.argv[1]) if sys.argv[1:] else 400
SEED = 140


class Case(NamedTuple):
    alpha: float
    beta: float
    n: int
    step: float  # over γ: the marginal law's for `fit`, and the innovations' for `fit_process`
    kind: str = "values"  # or "levels", which are rounded before their differences are taken
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()

    @property
    def process(self) -> sq.LinearProcess:
        return sq.LinearProcess(sq.Stable(self.alpha, self.beta), ar=self.ar, ma=self.ma)

    def rounded(self, gamma: float, rng: np.random.Generator) -> np.ndarray:
        """A series on a grid with a random offset."""
        x, step, offset = self.process.simulate(self.n, rng=rng), self.step * gamma, rng.random()
        if self.kind == "levels":
            return step * np.diff(np.round(np.r_[0, x.cumsum()] / step + offset))
        return step * (np.round(x / step + offset) - offset)

    def cells(self) -> list[str]:
        parts = [f"{name} {c[0]}" for name, c in (("AR", self.ar), ("MA", self.ma)) if c]
        numbers = [f"{self.alpha:g}", f"{self.beta:g}", f"{self.n:,}", f"{self.step:g}"]
        return [", ".join(parts) or "independent", *numbers, self.kind]


# The cases that are marked were used in tuning, and the others only to judge.
LAWS = [
    Case(1.4, 0.3, 720, 0.05),
    Case(1.7, 0, 5000, 0.02),
    Case(1.5, 0, 10_000, 0.1),
    Case(1.5, 0, 30_000, 0.05),
    Case(1.3, -0.5, 50, 1.2),
    Case(1.7, 0.3, 250, 1.1, "levels"),
    Case(2, 0, 1000, 0.8),
    Case(1.9, 0.5, 5000, 0.55, "levels"),
    Case(1.3, -1, 1000, 0.65),
    Case(1, 0, 3000, 0.6, "levels"),  # tuning
    Case(0.9, 1, 500, 0.45),
    Case(0.75, -0.9, 3000, 0.22, "levels"),
    Case(0.62, 0.3, 1000, 0.28),
    Case(1.5, 0, 10_000, 0.1, ar=(0.5,)),
    Case(1.6, 0.2, 2000, 0.65, "levels", ma=(0.4,)),
    Case(1.2, 0.5, 2000, 0.6, ar=(0.5,), ma=(0.3,)),
    Case(0.9, 0, 1000, 0.6, "levels", ar=(-0.5,)),
    Case(1.8, 0, 2000, 1),
    Case(1.5, 0, 5000, 1, "levels"),
    Case(0.7, 1, 1000, 0.7),
    Case(1.1, 0.4, 1500, 0.7, "levels"),
    Case(0.85, -0.3, 6000, 0.42, "levels"),
    Case(0.95, 0, 600, 0.9),
]
PROCESSES = [
    Case(1.7, 0, 720, 0.15, ar=(0.05,)),
    Case(1.3, 0.5, 2000, 0.28, ar=(0.5,)),
    Case(1.8, 0, 500, 0.42, "levels", ma=(0.4,)),  # tuning
    Case(1.1, 0, 720, 0.3, "levels", ar=(0.6,), ma=(0.3,)),
    Case(1.5, 0, 720, 1, ar=(0.5,)),
    Case(1.7, 0.3, 1000, 0.2, "levels", ma=(0.7,)),
    Case(1, 0, 1000, 0.37, "levels", ar=(0.3,)),
    Case(1.9, 0, 600, 0.3, ma=(-0.7,)),
]


class Outcome(NamedTuple):
    """Of many fits, in percent. The last two are among those that are not called too coarse."""

    too_coarse: float
    heaps: float  # that have a note on ties or clipping, which here is a false alarm
    coverage: float  # the lowest over the parameters
    rejected: float


def outcome(fit: Callable, series: list[np.ndarray], truth: np.ndarray) -> Outcome:
    rows = []
    for x in series:
        try:
            result = fit(x)
        except ValueError:  # too coarse to fit at all
            continue
        law_fit = getattr(result, "residual_fit", result)
        if not law_fit._too_coarse:
            low, high = result.conf_int().T
            covers = (low <= truth) & (truth <= high)
            rows.append([bool(law_fit._on_heaps()), law_fit.gof.pvalue < 0.05, *covers])
    too_coarse = 100 * (1 - len(rows) / len(series))
    if len(rows) < len(series) / 4:
        return Outcome(too_coarse, np.nan, np.nan, np.nan)
    heaps, rejected, *covers = 100 * np.mean(rows, axis=0)
    return Outcome(too_coarse, heaps, min(covers), rejected)


def before_and_after(fit: Callable, series: list[np.ndarray], truth: np.ndarray) -> list[Outcome]:
    with patch("stablequant.inference.rounding.find_grid", return_value=None):
        before = outcome(fit, series, truth)
    return [before, outcome(fit, series, truth)]


def row(case: Case, pairs: list[list[Outcome]]) -> None:
    """Coverage for each method, and then the highest of each other figure over the methods."""

    def change(before: float, after: float) -> str:
        return f"{before:.0f} → {after:.0f}".replace("nan", "–")

    too_coarse, heaps, _, rejected = np.max(pairs, axis=0).T
    coverage = [change(before.coverage, after.coverage) for before, after in pairs]
    cells = [*case.cells(), *coverage, change(*rejected), change(*heaps), f"{too_coarse[1]:.0f}"]
    print(f"| {' | '.join(cells)} |", flush=True)


for number, case in enumerate(LAWS):
    rng, law = np.random.default_rng([SEED, 0, number]), case.process.marginal
    series = [case.rounded(law.gamma, rng) for _ in range(SERIES)]
    fits = [lambda x, method=method: sq.fit(x, method) for method in METHODS]
    row(case, [before_and_after(fit, series, np.array(law.params)) for fit in fits])
print()
for number, case in enumerate(PROCESSES):
    rng, orders = np.random.default_rng([SEED, 1, number]), (len(case.ar), len(case.ma))
    series = [case.rounded(1, rng) for _ in range(SERIES)]
    truth = np.r_[case.ar, case.ma, case.process.innovation.params]
    row(case, [before_and_after(lambda x, o=orders: sq.fit_process(x, *o), series, truth)])
