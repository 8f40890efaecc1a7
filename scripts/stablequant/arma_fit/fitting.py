"""Fit an ARMA process with stable innovations to one series."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, checked_count
from ..core.old_pickles import State, plain_process_fit
from ..core.public import public
from ..core.spelling import Spelling
from ..core.time_order import IN_ORDER, TimeOrder, time_order
from ..distribution.parameters import NAMES
from ..distribution.sampler import generator
from ..distribution.stable import Stable
from ..estimation.estimate import one_series, why_failed
from ..estimation.likelihood.mle import MaximumLikelihood
from ..estimation.likelihood.newton import Maximum
from ..inference.cautions import REJECTED, on_heaps, on_rounding
from ..inference.fitting import Fit, estimate_with_errors
from ..inference.rounding import allowing_for, find_rounding, inflation
from ..inference.summary import (
    HEADER,
    Summary,
    estimate_cells,
    estimate_frame,
    for_json,
    keyed,
    rounded,
)
from ..inference.ties import commonest
from ..processes.linear import LinearProcess
from .cautions import UNIT_AR_ROOT, on_differencing, process_cautions
from .intervals import Profile
from .likelihood import ArmaLikelihood
from .portmanteau import Dependence, dependence
from .rounding import residual_rounding
from .search import search_arma

if TYPE_CHECKING:
    import pandas as pd

SHORTEST, PER_COEFFICIENT = 50, 10  # values that a series needs, and more for each coefficient
FARTHEST = 1e100  # half interquartile ranges from the median, beyond which products overflow
DEPENDENT = 0.05  # the p-value below which the residuals' errors allow for dependence


@public
@dataclass(frozen=True, eq=False, repr=False)
class ProcessFit:
    """The result of `fit_process`. Printing it shows a table of estimates, checks and flags.

    Arrays hold the AR coefficients, the MA coefficients, and then the innovations' α, β, γ and δ
    in Nolan's S0 form.

    Attributes
    ----------
    process : LinearProcess
        The fitted process. ``process.marginal`` is the law of the series that follows from it.
    residuals : ndarray
        The estimated innovations. There are none for the first p values, where p is the AR order.
    residual_fit : Fit
        The maximum likelihood fit of the residuals. Its `gof` tests whether they are stable.
        Its errors assume independence, unless `dependence` rejects that at the 5% level.
    dependence : Dependence
        The `statistic` and `pvalue` of a test that the residuals are independent. It uses ranks,
        so it holds with infinite variance. Its two parts are `level_pvalue`, for correlation, and
        `size_pvalue`, for volatility clustering.
    n : int
        The length of the series.
    name : str
        The name of the series, or "" if it had none.

    Examples
    --------
    >>> import stablequant as sq
    >>> x = sq.LinearProcess(sq.Stable(1.5), ar=[0.6]).simulate(1000, rng=0)
    >>> model = sq.fit_process(x, ar=1)
    >>> model.names, model.flags
    (['ar1', 'alpha', 'beta', 'gamma', 'delta'], [])
    """

    process: LinearProcess
    residuals: Array
    residual_fit: Fit
    dependence: Dependence
    n: int
    name: str
    _series: Array
    _profile: Profile
    _differenced: bool
    _notes: tuple[str, ...] = ()  # on the input, such as the order of its dates

    def __getstate__(self) -> State:
        """A pickle holds only public classes and plain values. The rest follows from the series."""
        profile = self._profile
        plain = profile.top._asdict() | {"inverse": profile.inverse, "known": profile.known}
        return vars(self) | {"_profile": plain}

    @np.errstate(all="ignore")
    def __setstate__(self, state: State) -> None:
        state = plain_process_fit(state)
        process, fit, plain = state["process"], state["residual_fit"], state["_profile"]
        likelihood = ArmaLikelihood(state["_series"], len(process.ar), len(process.ma))
        top = Maximum(plain["point"], plain["value"], plain["converged"])
        profile = Profile(likelihood, top, inflation(fit._rounding, fit.law))
        profile.inverse, profile.known = plain["inverse"], plain["known"]
        vars(self).update(state, _profile=profile)

    @property
    def names(self) -> list[str]:
        """The names of `params`: "ar1", ..., "ma1", ..., "alpha", "beta", "gamma", "delta"."""
        parts = {"ar": self.process.ar, "ma": self.process.ma}
        return [f"{part}{k + 1}" for part in parts for k in range(len(parts[part]))] + list(NAMES)

    @property
    def params(self) -> Array:
        """The estimates."""
        return np.append(self._profile.estimates, self.residual_fit.params)

    @property
    def stderr(self) -> Array:
        """Standard errors. The coefficients' errors are not normal, so prefer `conf_int`."""
        stderr = np.append(self._profile.covariance.diagonal() ** 0.5, self.residual_fit.stderr)
        stderr[-1] = math.hypot(stderr[-1], self._profile.delta_stderr)
        return stderr

    @cached_property
    def loglik(self) -> float:
        """The log-likelihood of all n values, so that it can be compared between orders.

        The first p values, which have no residuals, each count with the marginal law's density.
        """
        first = self._series[: len(self.process.ar)]
        return self.residual_fit.loglik + float(self.process.marginal.logpdf(first).sum())

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, k log n - 2 `loglik` for k parameters.

        Of several orders fitted to one series, prefer the one for which it is lowest.
        """
        return self.params.size * math.log(self.n) - 2 * self.loglik

    @cached_property
    @np.errstate(all="ignore")
    def flags(self) -> list[str]:
        """What to know before trusting the numbers, in plain words. Empty when all is well."""
        x, fit, spelling = self._series, self.residual_fit, self.residual_fit._spelling
        rounding = find_rounding(x) if fit._rounding else None  # of the series, not its residuals
        # Dependence that is left in the residuals gets one note, which is the model's own.
        left = () if self.dependence.pvalue < REJECTED else fit._on_dependence(cov=None)
        innovations = [*fit._on_the_estimate(), *left, *fit._on_the_law()]
        return [
            *self._notes,
            *on_rounding(fit._rounding, fit._too_coarse),
            *on_heaps(x, rounding, self.process.marginal, "mle", spelling),
            *process_cautions(self._profile, self.dependence, self._differenced, spelling),
            *(f"Innovations: {flag}" for flag in innovations),
        ]

    def conf_int(self, level: float = 0.95) -> Array:
        """Confidence intervals. The coefficients' come from the profile likelihood.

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
        >>> x = sq.LinearProcess(sq.Stable(1.5), ar=[0.6]).simulate(1000, rng=0)
        >>> low, high = sq.fit_process(x, ar=1).conf_int(0.99)[0]
        >>> bool(low < 0.6 < high)
        True
        """
        innovations, delta = self.residual_fit.conf_int(level), self.residual_fit.params[3]
        coefficients, reach = self._profile.intervals(float(level))
        innovations[3] = delta + np.hypot(innovations[3] - delta, reach) * [-1, 1]
        return np.vstack([coefficients, innovations])

    def to_frame(self) -> "pd.DataFrame":
        """The table as a pandas frame, with a row for each parameter and its 95% limits.

        Returns
        -------
        pandas.DataFrame
            Its columns are "estimate", "stderr", "low" and "high".

        Examples
        --------
        >>> import stablequant as sq
        >>> list(sq.fit_process(sq.Stable(1.5).rvs(500, rng=0), ma=1).to_frame())
        ['estimate', 'stderr', 'low', 'high']
        """
        return estimate_frame(self, self.names)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON can hold it. A number that is not finite becomes None.

        Returns
        -------
        dict
            The estimates, their errors and 95% limits, the tests and the flags, each by name.

        Examples
        --------
        >>> import stablequant as sq
        >>> list(sq.fit_process(sq.Stable(1.5).rvs(500, rng=0), ma=1).to_dict()["innovation"])
        ['alpha', 'beta', 'gamma', 'delta']
        """
        return {
            "n": self.n,
            "ar": list(self.process.ar),
            "ma": list(self.process.ma),
            "innovation": self.process.innovation.params._asdict(),
            "marginal": self.process.marginal.params._asdict(),
            "params": keyed(self.names, self.params),
            "stderr": keyed(self.names, self.stderr),
            "conf_int": keyed(self.names, self.conf_int()),
            "loglik": for_json(self.loglik),
            "bic": for_json(self.bic),
            "gof": keyed(self.residual_fit.gof._fields, self.residual_fit.gof),
            "dependence": self.dependence._asdict(),
            "flags": self.flags,
        }

    def _summary(self) -> Summary:
        rows = [
            [name, *cells] for name, cells in zip(self.names, estimate_cells(self), strict=True)
        ]
        law = self.process.marginal
        lines = [
            f"Marginal law (S0): alpha = {law.alpha:.4g}, beta = {law.beta:.4g}, "
            f"gamma = {law.gamma:.4g}, delta = {rounded(law.delta, law.gamma / self.n**0.5)}",
            f"Log-likelihood {self.loglik:.2f}, BIC {self.bic:.2f} (lower is better)",
            f"Goodness of fit of the innovations: {self.residual_fit._gof_verdict()}",
            f"Dependence in the residuals: {self.dependence.describe()}",
            *(f"Note: {flag}" for flag in self.flags),
        ]
        orders = f"ARMA({len(self.process.ar)}, {len(self.process.ma)})"
        subject = f" of {self.name}" if self.name else ""
        title = f"{orders} model{subject}, with stable innovations (S0): n = {self.n}"
        return Summary(title, [list(HEADER), *rows], lines)

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()


@public
def fit_process(series: ArrayLike, ar: int = 0, ma: int = 0) -> ProcessFit:
    """Estimate a stationary, invertible ARMA process and its stable innovations ε_t.

        X_t = ar_1 X_(t-1) + ... + ar_p X_(t-p) + ε_t + ma_1 ε_(t-1) + ... + ma_q ε_(t-q)

    The coefficients have the signs of this equation, as in `LinearProcess` and in the results of
    statsmodels' ``ARIMA``. There is no constant, since the innovations' δ sets the level. The
    estimate maximises the stable likelihood of the residuals.

    Parameters
    ----------
    series : array_like
        Finite values in time order: a list, an array, or a pandas series or frame of one column.
        It needs 50 values, and 10 more for each coefficient.
    ar, ma : int
        The orders p and q.

    Returns
    -------
    ProcessFit
        Its `params` are the AR coefficients, the MA coefficients, and the innovations' α, β, γ and
        δ in Nolan's S0 form. Read its `flags` before relying on them.

    Raises
    ------
    ValueError
        If an order is not a whole number from 0. If the series is too short, has NaN or infinite
        values, has too many ties, has dates that are out of order, or is predicted exactly. If the
        estimate is so close to non-stationary that it has no marginal law.

    Examples
    --------
    >>> import stablequant as sq
    >>> x = sq.LinearProcess(sq.Stable(1.5), ar=[0.6], ma=[0.3]).simulate(2000, rng=0)
    >>> sq.fit_process(x, ar=1, ma=1).params[:3].round(1).tolist()
    [0.6, 0.3, 1.5]
    """
    x, name = one_series(series)
    return fit_process_values(x, ar, ma, name, order=time_order(series))


@np.errstate(all="ignore")
def fit_process_values(
    x: Array,
    ar: int,
    ma: int,
    name: str,
    differenced: bool = False,
    order: TimeOrder = IN_ORDER,
    spelling: Spelling = Spelling.PYTHON,
) -> ProcessFit:
    """`fit_process` for checked values, with what the command and the workflow know besides."""
    p, q = checked_count("the order ar", ar, least=0), checked_count("the order ma", ma, least=0)
    if order.fault and p + q:
        raise ValueError(order.fault)
    if x.size < (needed := SHORTEST + PER_COEFFICIENT * (p + q)):
        raise ValueError(
            f"the series is too short: ARMA({p}, {q}) needs {needed} values, not {x.size}"
        )
    likelihood = ArmaLikelihood(x, p, q)
    if not np.isfinite(likelihood.x).all():
        raise ValueError(why_failed(x, MaximumLikelihood(), spelling))
    if not np.abs(likelihood.x).max() < FARTHEST:
        raise ValueError("a value is over 1e100 interquartile ranges from the rest: is it a code?")
    top = search_arma(likelihood)
    if (ties := commonest(x)).draws_in(top.point[0], likelihood.gamma(top.point), top.converged):
        raise ValueError(ties.no_maximum())
    residuals = likelihood.innovations(top.point) if p + q else x.copy()
    rounding = residual_rounding(x, residuals, *likelihood.polynomials(top.point))
    test = dependence(allowing_for(rounding, residuals), p + q)
    cov = "hac" if test.pvalue < DEPENDENT else "iid"
    errors = estimate_with_errors(residuals, MaximumLikelihood(), cov, generator(0), spelling)
    factor = inflation(rounding, Stable(*errors.params))
    residual_fit = Fit(
        errors.params,
        residuals.size,
        "mle",
        cov,
        f"the residuals of {name}" if name else "the residuals",
        residuals.copy(),
        errors.inflated(factor),
        _differenced=True,
        _spelling=spelling,
        _rounding=rounding,
    )
    profile = Profile(likelihood, top, factor)
    estimates = profile.estimates.tolist()
    try:
        process = LinearProcess(residual_fit.law, ma=estimates[p:], ar=estimates[:p])
    except ValueError as error:
        advice = "Try a lower order."
        if not differenced:
            advice = f"{on_differencing(spelling)} Otherwise try a lower order."
        raise ValueError(f"{UNIT_AR_ROOT}. {advice}") from error
    return ProcessFit(
        process,
        residuals,
        residual_fit,
        test,
        x.size,
        name,
        x.copy(),
        profile,
        differenced,
        order.notes,
    )
