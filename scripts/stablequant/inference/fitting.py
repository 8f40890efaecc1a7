"""Fit one series, with errors that hold under dependence."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, chosen
from ..core.old_pickles import State, plain_fit
from ..core.public import public
from ..core.spelling import Spelling
from ..core.time_order import time_order
from ..distribution.parameters import NAMES
from ..distribution.sampler import generator
from ..distribution.stable import Stable
from ..estimation.estimate import one_series, why_failed
from ..estimation.interface import Estimator
from ..estimation.methods import make_estimator
from ..estimation.quantile.lookup import LookupTable
from .cautions import on_dependence, on_heaps, on_rounding, on_the_estimate, on_the_law
from .drift import Drift, drift, wandering
from .goodness import GoodnessOfFit, goodness_of_fit
from .rounding import Rounding, allowing_for, find_rounding, inflation
from .standard_errors import COVARIANCES, uncertainty
from .summary import HEADER, Summary, estimate_cells, estimate_frame, for_json, keyed, scipy_call
from .ties import commonest
from .uncertainty import Uncertainty

if TYPE_CHECKING:
    import pandas as pd

NO_SERIES = (
    "This fit was stored without its series, so it has no tests, and its intervals for alpha and "
    "beta may be too narrow. Fit the series again to get both."
)
TOO_COARSE = "not tested, since the data are too coarse"


@public
@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The result of `fit`. Printing it shows a table of estimates, and any flags.

    Arrays hold Nolan's S0 parameters in the order α, β, γ, δ. A fit keeps a copy of its series,
    so that `gof`, `drift`, `loglik` and `flags` can be computed when first used.

    Attributes
    ----------
    params : ndarray
        The estimates.
    n : int
        The length of the series.
    method, cov_type : str
        The `method` and the `cov` that `fit` was given.
    name : str
        The name of the series, or "" if it had none.

    Examples
    --------
    >>> import stablequant as sq
    >>> fit = sq.fit(sq.Stable(1.5).rvs(2000, rng=0))
    >>> fit.params[0].round(1).item(), fit.stderr[0].round(2).item()
    (1.4, 0.04)
    """

    params: Array
    n: int
    method: str
    cov_type: str
    name: str
    _series: Array  # the values from which `params` were estimated
    _errors: Uncertainty
    _differenced: bool
    _notes: tuple[str, ...] = ()  # on the input, such as the order of its dates
    _spelling: Spelling = Spelling.PYTHON  # of the options that the flags suggest
    _rounding: Rounding | None = None

    def __getstate__(self) -> State:
        """A pickle holds only public classes and plain values."""
        rounding = self._rounding._asdict() if self._rounding else None
        state = vars(self) | {"_errors": self._errors._asdict(), "_rounding": rounding}
        state.pop("_spelling", None)  # whoever loads a pickle writes Python
        return state

    def __setstate__(self, state: State) -> None:
        """Values go by name, so a field added to `Fit` or `Uncertainty` needs a default."""
        state = plain_fit(state)
        errors = {k: v for k, v in state["_errors"].items() if k in Uncertainty._fields}
        rounding = Rounding(**state["_rounding"]) if state.get("_rounding") else None
        vars(self).update(state, _errors=Uncertainty(**errors), _rounding=rounding)

    @property
    def law(self) -> Stable:
        """The fitted law. Its `to_s1()` gives SciPy's default form."""
        return Stable(*self.params)

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were held at given values. Their standard errors are zero."""
        return {NAMES[k]: float(self.params[k]) for k in np.flatnonzero(self._errors.held)}

    @property
    def stderr(self) -> Array:
        """The standard errors. β's is infinite at α̂ = 2, where β has no effect, else at most 1.

        With McCulloch's estimator it is also at most half the width of β's 95% interval.
        """
        return self._errors.stderr

    @property
    def cov(self) -> Array:
        """The 4 × 4 covariance of the estimates, whose diagonal is the square of `stderr`."""
        return self._errors.cov

    @property
    def bandwidth(self) -> int:
        """The longest dependence that the standard errors allow for, in lags; 1 for cov="iid".

        It is a setting of the method, and no sign that the dependence is that long. With
        cov="bootstrap" it is the length of the longest blocks, and with "long-memory" it is n.
        """
        return self._errors.bandwidth

    @property
    def widening(self) -> Array:
        """Each standard error over the one that assumes independence; NaN where there is none."""
        return self._errors.widening

    @cached_property
    def loglik(self) -> float:
        """The log-likelihood of the fitted law, as if the values were independent.

        It is -inf if a value lies outside the law's support, which "mle" never allows. If the fit
        allows for rounding, it is that of the values as they were spread within their steps.
        """
        return float(self.law.logpdf(self._series).sum())

    @cached_property
    def gof(self) -> GoodnessOfFit:
        """The goodness of fit: the `statistic` and `pvalue` of a test that the law is stable.

        It allows for dependence, whatever `cov` was. Any fixed parameters are part of what is
        tested. Both numbers are NaN for a series of under 50 values, or one that is rounded too
        coarsely.
        """
        if self._too_coarse:
            return GoodnessOfFit(np.nan, np.nan)
        return goodness_of_fit(self._tested, self.law, self._errors.held)

    @cached_property
    def drift(self) -> Drift:
        """The `statistic` and `pvalue` of a test that the centre and the scale are steady.

        A small p-value says that one of them wanders more slowly than the default standard errors
        allow for, as after a break, along a trend or under long memory. The test uses only the
        order of the values, so it is the same for every `method` and `cov`.
        """
        return drift(self._wandering)

    @cached_property
    def _wandering(self) -> Array:
        return wandering(self._tested)

    @cached_property
    def flags(self) -> list[str]:
        """What to know before trusting the numbers, in plain words. Empty when all is well."""
        return [
            *self._notes,
            *on_rounding(self._rounding, self._too_coarse),
            *self._on_the_estimate(),
            *self._on_dependence(self.cov_type),
            *self._on_the_law(),
        ]

    def _on_the_estimate(self) -> Iterator[str]:
        is_smooth = not (self._too_coarse or self._on_heaps())  # a heap misleads the likelihood
        mle = self._spelling.option("method", "mle") if is_smooth else None
        return on_the_estimate(self._series, self._estimator, self._errors, mle)

    def _on_dependence(self, cov: str | None) -> Iterator[str]:
        return on_dependence(self._tested, self._wandering, cov, self._differenced, self._spelling)

    def _on_heaps(self) -> list[str]:
        return list(on_heaps(self._series, self._rounding, self.law, self.method, self._spelling))

    def _on_the_law(self) -> Iterator[str]:
        yield from self._on_heaps()
        if not self._too_coarse:
            yield from on_the_law(self._tested, self.law, self.gof)

    @cached_property
    def _too_coarse(self) -> bool:
        return self._rounding is not None and self._rounding.is_too_coarse(self.law)

    @property
    def _tested(self) -> Array:
        return allowing_for(self._rounding, self._series)

    @property
    def _estimator(self) -> Estimator:  # not stored, so that a pickle carries no lookup table
        return make_estimator(self.method, fixed=self.fixed)

    def conf_int(self, level: float = 0.95) -> Array:
        """Confidence intervals. They stay inside the parameter space, and need not be symmetric.

        Parameters
        ----------
        level : float
            The probability that an interval covers its parameter.

        Returns
        -------
        ndarray
            A row (low, high) for each parameter.

        Raises
        ------
        ValueError
            If `level` is not between 0 and 1.

        Examples
        --------
        >>> import stablequant as sq
        >>> low, high = sq.fit(sq.Stable(1.5).rvs(2000, rng=0)).conf_int(0.99)[0]
        >>> bool(low < 1.5 < high)
        True
        """
        return self._errors.conf_int(level)

    def to_frame(self) -> "pd.DataFrame":
        """The table as a pandas frame, with a row for each parameter and its 95% limits.

        Returns
        -------
        pandas.DataFrame
            Its columns are "estimate", "stderr", "low", "high", "widening" and "fixed".

        Examples
        --------
        >>> import stablequant as sq
        >>> list(sq.fit(sq.Stable(1.5).rvs(2000, rng=0)).to_frame())
        ['estimate', 'stderr', 'low', 'high', 'widening', 'fixed']
        """
        return estimate_frame(self, NAMES).assign(widening=self.widening, fixed=self._errors.held)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON can hold it. A number that is not finite becomes None.

        Returns
        -------
        dict
            The estimates, their errors and 95% limits, the tests and the flags, each by name.

        Examples
        --------
        >>> import stablequant as sq
        >>> list(sq.fit(sq.Stable(1.5).rvs(2000, rng=0)).to_dict()["gof"])
        ['statistic', 'pvalue']
        """
        return {
            "n": self.n,
            "method": self.method,
            "cov": self.cov_type,
            "bandwidth": self.bandwidth,
            "params": keyed(NAMES, self.params),
            "stderr": keyed(NAMES, self.stderr),
            "conf_int": keyed(NAMES, self.conf_int()),
            "widening": keyed(NAMES, self.widening),
            "s1": keyed(NAMES, self.law.to_s1()),
            "fixed": self.fixed,
            "loglik": for_json(self.loglik),
            "gof": keyed(self.gof._fields, self.gof),
            "drift": keyed(self.drift._fields, self.drift),
            "flags": self.flags,
        }

    def describe(self) -> str:
        """One line that names the estimator, the length and the kind of standard errors.

        Returns
        -------
        str
            The line, as it stands in the title of the printed table.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.fit(sq.Stable(1.5).rvs(2000, rng=0), cov="iid").describe()
        'McCulloch estimator, n = 2000, errors that assume independence'
        """
        errors = {
            "hac": "HAC errors",
            "iid": "errors that assume independence",
            "bootstrap": "block bootstrap errors",
            "long-memory": "errors that allow for long memory",
        }
        return f"{self._estimator.title} estimator, n = {self.n}, {errors[self.cov_type]}"

    def _verdicts(self) -> list[str]:
        if not self._series.size:
            return [NO_SERIES]
        return [f"Goodness of fit: {self._gof_verdict()}", f"Drift: {self.drift.describe()}"]

    def _gof_verdict(self) -> str:
        return TOO_COARSE if self._too_coarse else self.gof.describe()

    def _summary(self) -> Summary:
        rows = [[*HEADER, "widened by dependence"]]
        for name, cells, widening in zip(NAMES, estimate_cells(self), self.widening, strict=True):
            known = self.cov_type != "iid" and np.isfinite(widening)
            rows.append([name, *cells, f"x {widening:.2f}" if known else "-"])
        lines = [
            f"S1, as in SciPy: {scipy_call(self.law)}",
            *self._verdicts(),
            *(f"Note: {flag}" for flag in self.flags),
        ]
        subject = f" of {self.name}" if self.name else ""
        return Summary(f"Stable law (S0){subject}: {self.describe()}", rows, lines)

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()


@public
def fit(
    series: ArrayLike,
    method: str = "mcculloch",
    cov: str = "hac",
    *,
    rng: np.random.Generator | int | None = 0,
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """Estimate the marginal stable law of a stationary series, with error bars and two tests.

    If the values are rounded enough to matter, the fit finds the step, allows for it and says so
    in a flag. Its estimates then differ from those of `estimate`, which takes values as they are.

    Parameters
    ----------
    series : array_like
        At least 20 finite values in time order: a list, an array, or a pandas series or frame
        of one column. If its index has dates that are out of order, the fit is flagged.
    method : {"mcculloch", "efficient", "mle"}
        The estimator, as in `estimate`.
    cov : {"hac", "iid", "bootstrap", "long-memory"}
        The kind of standard errors. "hac" (heteroskedasticity and autocorrelation consistent)
        allows for dependence of unknown form. "iid" assumes independence. "bootstrap" resamples
        blocks of the series, at the cost of up to 4,000 more estimates. "long-memory" also allows
        for dependence that dies away too slowly for "hac", at the cost of wider intervals.
    rng : int or numpy.random.Generator, optional
        The seed of the bootstrap.
    fixed : mapping, optional
        Values at which to hold any of "alpha", "beta", "gamma" and "delta". Needs method="mle".

    Returns
    -------
    Fit
        The parameters are in Nolan's S0 form; ``fit.law.to_s1()`` gives SciPy's default form.

    Raises
    ------
    ValueError
        If the series is too short or constant, has NaN or infinite values, or has an
        interquartile range of zero, or if an option is not one of those above. With "mle", also if
        so many values are tied that the likelihood has no maximum.

    Examples
    --------
    Dependence makes the centre of this series harder to find than it would otherwise be.

    >>> import stablequant as sq
    >>> process = sq.LinearProcess(sq.Stable(1.5), ar=[0.7])
    >>> fit = sq.fit(process.simulate(2000, rng=0))
    >>> bool(fit.widening[3] > 1.5), bool(fit.gof.pvalue > 0.05)
    (True, True)
    """
    x, name = one_series(series)
    return fit_values(x, method, cov, rng, fixed, name, notes=time_order(series).notes)


def fit_values(
    x: Array,
    method: str,
    cov: str,
    rng: np.random.Generator | int | None,
    fixed: Mapping[str, float] | None,
    name: str,
    differenced: bool = False,
    table: LookupTable | None = None,
    notes: tuple[str, ...] = (),
    spelling: Spelling = Spelling.PYTHON,
) -> Fit:
    """`fit` for checked values, with what the command and the workflow know besides."""
    chosen("cov", cov, COVARIANCES)
    estimator = make_estimator(method, table=table, fixed=fixed)
    rounding = find_rounding(x)
    x = allowing_for(rounding, x).copy()
    errors = estimate_with_errors(x, estimator, cov, generator(rng), spelling)
    if rounding and method != "mcculloch":  # whose larger errors already hide the bias
        errors = errors.inflated(inflation(rounding, Stable(*errors.params)))
    return Fit(
        errors.params, x.size, method, cov, name, x, errors, differenced, notes, spelling, rounding
    )


def estimate_with_errors(
    x: Array, estimator: Estimator, cov: str, rng: np.random.Generator, spelling: Spelling
) -> Uncertainty:
    """The estimate from the values as they are, or a ValueError that says why there is none."""
    (params,) = estimator.estimate(x[None])
    if not np.isfinite(params).all():
        raise ValueError(why_failed(x, estimator, spelling))
    if estimator.can_run_off:
        ties = commonest(x)
        if ties.draws_in(params[0], params[2], estimator.converged(x[None], params[None])[0]):
            raise ValueError(ties.no_maximum())
    return uncertainty(x, params, estimator, cov, rng)
