"""Fit one series, with errors that hold under dependence."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, chosen
from ..distribution.parameters import NAMES
from ..distribution.sampler import generator
from ..distribution.stable import Stable
from ..estimation.batch import checked_series, why_failed
from ..estimation.lookup import LOWEST_ALPHA, SUPPORTED_ALPHA, LookupTable, shipped_table
from ..estimation.matching import QuantileEstimator
from ..estimation.methods import make_estimator
from ..estimation.quantiles import sample_quantiles
from .errors import COVARIANCES, Uncertainty, uncertainty
from .intervals import JUST_ABOVE_ZERO

SHORT = 200  # values
FEW_BLOCKS = 20  # stretches of the bandwidth's length
MANY_TIES = 0.02  # the share of the series that is equal to one of the quantiles used


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `fit`. Arrays are in the order α, β, γ, δ."""

    params: Array
    n: int
    method: str
    cov_type: str
    flags: list[str]
    """What to know before trusting the numbers, in plain words. Empty when all is well."""
    _uncertainty: Uncertainty = field(repr=False)

    @property
    def law(self) -> Stable:
        return Stable(*self.params)

    @property
    def stderr(self) -> Array:
        """Standard errors. At α̂ = 2, where β is not identified, β's is infinite."""
        return self._uncertainty.stderr

    @property
    def cov(self) -> Array:
        units = self._uncertainty.units
        cov = self._uncertainty.covariance * np.outer(units, units)
        if self.params[0] == 2:
            cov[1], cov[:, 1], cov[1, 1] = 0, 0, np.inf
        return cov

    @property
    def bandwidth(self) -> int:
        """The HAC bandwidth or the bootstrap's block length; 1 for cov="iid"."""
        return self._uncertainty.bandwidth

    @property
    def widening(self) -> Array:
        """Each standard error over the one that assumes independence; NaN for an unidentified β."""
        errors = self._uncertainty
        ratio = np.sqrt(np.diag(errors.covariance) / np.diag(errors.independent))
        return np.where([True, self.stderr[1] < 0.999, True, True], ratio, np.nan)

    def conf_int(self, level: float = 0.95) -> Array:
        """A row (low, high) for each parameter, inside the parameter space."""
        if not (isinstance(level, Real) and 0 < level < 1):
            raise ValueError(f"level must be between 0 and 1, such as 0.95, not {level!r}")
        return self._uncertainty.conf_int(level)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON can hold it: a number that is not finite becomes None."""

        def named(values: Any) -> dict[str, Any]:
            plain = np.where(np.isfinite(values), np.array(values, dtype=object), np.array(None))
            return dict(zip(NAMES, plain.tolist(), strict=True))

        return {
            "n": self.n,
            "method": self.method,
            "cov": self.cov_type,
            "bandwidth": self.bandwidth,
            "params": named(self.params),
            "stderr": named(self.stderr),
            "conf_int": named(self.conf_int()),
            "widening": named(self.widening),
            "s1": named(self.law.to_s1()),
            "flags": self.flags,
        }

    def describe(self) -> str:
        errors = {
            "hac": f"HAC errors, bandwidth {self.bandwidth}",
            "iid": "errors that assume independence",
            "bootstrap": f"block bootstrap errors, blocks of {self.bandwidth}",
        }
        return (
            f"{self._uncertainty.estimator.title} estimator, n = {self.n}, {errors[self.cov_type]}"
        )

    def __str__(self) -> str:
        header = ("estimate", "std. error", "95% low", "95% high")
        lines = [
            f"Stable law (S0): {self.describe()}",
            " " * 5 + "".join(f"{title:>13}" for title in header) + "   widened by dependence",
        ]
        for name, row, widening in zip(NAMES, shown_numbers(self), self.widening, strict=True):
            # Enough digits to tell the interval's ends apart, however far they are from 0.
            digits = 4 + max(0, int(math.log10(max(abs(row[0]) / row[1], 1)))) if row[1] else 4
            known = self.cov_type != "iid" and np.isfinite(widening)
            cells = [
                f"{row[0]:#.{digits}g}",
                f"{row[1]:#.3g}",
                *(f"{v:#.{digits}g}" for v in row[2:]),
            ]
            lines.append(f"{name:5}" + "".join(f" {cell:>12}" for cell in cells))
            lines[-1] += f"   x {widening:.2f}" if known else "   -"
        alpha, beta, scale, loc = self.law.to_s1()
        lines.append(
            f"S1, as in SciPy: levy_stable({alpha:.6g}, {beta:.6g}, {loc=:.6g}, {scale=:.6g})"
        )
        return "\n".join(lines + [f"Note: {flag}" for flag in self.flags])


def shown_numbers(fit: Fit) -> Array:
    """For each parameter: its estimate, standard error and 95% limits, with an open 0 as 0."""
    rows = np.column_stack([fit.params, fit.stderr, fit.conf_int()])
    rows[rows == JUST_ABOVE_ZERO] = 0
    return rows


def fit(
    series: ArrayLike,
    method: str = "mcculloch",
    cov: str = "hac",
    *,
    rng: np.random.Generator | int | None = 0,
) -> Fit:
    """Estimate the marginal stable law of a stationary series, in time order.

    `cov` is "hac" (valid under dependence of unknown form), "iid" or "bootstrap", which draws
    its blocks from `rng`.
    """
    return fit_with_table(series, method, cov, shipped_table(), rng)


def fit_with_table(
    series: ArrayLike,
    method: str,
    cov: str,
    table: LookupTable,
    rng: np.random.Generator | int | None = 0,
) -> Fit:
    chosen("cov", cov, COVARIANCES)
    if np.ndim(series) > 1:
        raise ValueError(f"fit takes one series, not an array of shape {np.shape(series)}")
    x = checked_series(series)
    estimator = make_estimator(method, table=table)
    (params,) = estimator.estimate(x[None])
    if not np.isfinite(params).all():
        raise ValueError(why_failed(x))
    errors = uncertainty(x, params, estimator, cov, generator(rng))
    return Fit(params, x.size, method, cov, cautions(x, errors), errors)


def cautions(x: Array, errors: Uncertainty) -> list[str]:
    estimator, n = errors.estimator, x.size
    assert isinstance(estimator, QuantileEstimator)
    flags = {name: mask[0] for name, mask in estimator.flags(errors.params[None], n).items()}
    ordered = np.sort(x)
    quantiles = sample_quantiles(ordered, estimator.levels(n))
    ties = (ordered.searchsorted(quantiles, "right") - ordered.searchsorted(quantiles)).max()
    notes = {
        "alpha is at its upper bound of 2: the tails look no heavier than a normal law's, "
        "and beta is not identified.": flags["gaussian"],
        "beta is hardly identified: its standard error is at the limit of 1.": (
            not flags["gaussian"] and errors.stderr[1] > 0.999
        ),
        f"beta is at its bound of {errors.params[1]:+.0f}: the data are at least as skewed as a "
        "stable law can be, so its interval is one-sided.": flags["beta_edge"],
        f"alpha is below the supported range: it is held at {LOWEST_ALPHA} and may be much lower, "
        "so the other estimates are unreliable too.": flags["below_table"],
        f"alpha is below {SUPPORTED_ALPHA}, outside the supported range: beta is poorly identified "
        "and the errors are rough.": LOWEST_ALPHA < errors.params[0] < SUPPORTED_ALPHA,
        f"The series is short ({n} values, under {SHORT}): the errors are rough and the intervals "
        "may cover less often than stated.": n < SHORT,
        f"The series is too short for the outer quantile levels, so fewer were used: "
        f"{estimator.levels(n).size} of {estimator.levels(np.inf).size}.": flags["fewer_levels"],
        "The dependence lasts for much of the series, so the intervals may be too narrow. "
        "If the series trends, as prices do, fit its differences or log-returns.": (
            errors.bandwidth > max(n / FEW_BLOCKS, 10) or errors.persistence > 0.9
        ),
        f"{ties / n:.0%} of the values are tied at one quantile. A stable law has no ties, "
        "so the estimates may be biased.": ties > max(MANY_TIES * n, 3),
    }
    return [note for note, applies in notes.items() if applies]
