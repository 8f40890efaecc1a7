"""The classes that SciPy's tools see. They sort out arguments, and leave the rest to others."""

import contextlib
import functools
import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats

from ..core.arguments import Array, chosen
from ..distribution.parameters import MIN_ALPHA, s1_shift
from ..distribution.stable import Stable
from ..estimation.estimate import on_clipping
from . import arrays, fitting
from .expectation import entropy, expectation
from .scipy_internals import FrozenLaw, check_overridden, shape_info

QUAD_USED = {"points", "complex_func", "weight", "wvar"}  # the keywords of `quad` that count here
QUAD_IGNORED = {"epsabs", "epsrel", "limit", "limlst", "maxp1", "wopts", "full_output"}
WAVES = {"cos": math.cos, "sin": math.sin}  # the other weights of `quad` depend on its pieces


def parameters(alpha: Any, beta: Any, loc: Any = 0, scale: Any = 1) -> tuple[Any, Any, Any, Any]:
    """The four, however they were divided between positions and keywords."""
    return alpha, beta, loc, scale


def is_below_limit(alpha: Any) -> bool:
    """Whether SciPy would accept an α that we cannot."""
    return bool((np.greater(alpha, 0) & np.less(alpha, MIN_ALPHA)).any())


def scipys_pair(name: str) -> tuple[Any, Any]:
    """A method of `Stable` as users call it, and as SciPy does, with loc = 0 and scale = 1."""
    key = "q" if name in ("ppf", "isf") else "x"

    @functools.wraps(inherited := getattr(stats.rv_continuous, name))
    def for_users(self: "LevyStable", /, *args: Any, **kwds: Any) -> Any:
        first, rest = (args[0], args[1:]) if args else (kwds.pop(key, None), ())
        if first is None:
            raise TypeError(f"{name}() needs the argument {key!r}")
        alpha, beta, loc, scale = parameters(*rest, **kwds)
        if math.isnan(self.badvalue) and (law := self._one_law(alpha, beta, loc, scale)):
            ndim = np.broadcast(alpha, beta, loc, scale).ndim
            return getattr(law, name)(np.array(first, copy=None, ndmin=ndim))
        loc = np.add(loc, self._shift(alpha, beta, scale))
        return inherited(self, first, alpha, beta, loc, scale)

    def for_scipy(self: "LevyStable", x: Array, alpha: Array, beta: Array) -> Array:
        return arrays.evaluate(name, x, alpha, beta, self._is_s1())

    return for_users, for_scipy


class FrozenLevyStable(FrozenLaw):  # type: ignore[misc]
    """`levy_stable` with its parameters given."""

    @property
    def parameterization(self) -> str:
        """The form of `loc`: "S1" or "S0". Setting it changes this law alone."""
        return self.dist.parameterization

    @parameterization.setter
    def parameterization(self, value: str) -> None:
        self.dist.parameterization = value


class LevyStable(stats.rv_continuous):  # type: ignore[misc]
    """The stable law with the interface of `scipy.stats.levy_stable`, for which it stands in.

    The parameters are `alpha` (from 0.1 to 2), `beta`, `loc` and `scale`, in that order, and may
    be arrays. It has every method of `scipy.stats.rv_continuous`, and calling it gives a frozen
    law. As in SciPy, parameters out of range give NaN.

    Attributes
    ----------
    parameterization : {"S1", "S0"}
        The form in which `loc` is given and fitted. A frozen law keeps the one that it was made
        with. SciPy's other settings, such as `pdf_default_method`, may be set but have no effect.

    See Also
    --------
    Stable : The law itself, in the S0 form, with the scale before the location.

    Examples
    --------
    >>> from stablequant import levy_stable
    >>> print(levy_stable.ppf(0.5, 1, 1, loc=1, scale=3).round(6))
    4.825085
    >>> levy_stable(1.5, [0, 0.5]).cdf(0).round(4)
    array([0.5   , 0.5984])
    """

    pdf_default_method = cdf_default_method = "piecewise"
    quad_eps = 1.2e-14
    piecewise_x_tol_near_zeta = piecewise_alpha_tol_near_one = 0.005
    pdf_fft_min_points_threshold = pdf_fft_n_points_two_power = None
    pdf_fft_grid_spacing = 0.001
    pdf_fft_interpolation_level = pdf_fft_interpolation_degree = 3

    def __init__(self, parameterization: str = "S1", **options: Any) -> None:
        self.parameterization, self._options = parameterization, options
        super().__init__(**{"name": "levy_stable", "shapes": "alpha, beta"} | options)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the settings and the random state, and none of SciPy's internals."""
        return settings(self.__dict__) | {
            "options": self._options,
            "random_state": self.random_state,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        """It also takes the whole of `vars(self)`, with SciPy's names for the last two entries."""
        state = dict(state)
        LevyStable.__init__(self, **state.pop("options", state.get("_ctor_param", {})))
        self.random_state = state.pop("random_state", state.get("_random_state"))
        self.__dict__.update(settings(state))

    pdf, _pdf = scipys_pair("pdf")
    cdf, _cdf = scipys_pair("cdf")
    sf, _sf = scipys_pair("sf")
    ppf, _ppf = scipys_pair("ppf")
    isf, _isf = scipys_pair("isf")
    logpdf, _logpdf = scipys_pair("logpdf")
    logcdf, _logcdf = scipys_pair("logcdf")
    logsf, _logsf = scipys_pair("logsf")

    @functools.wraps(stats.rv_continuous.rvs)
    def rvs(
        self, alpha: Any, beta: Any, loc: Any = 0, scale: Any = 1, size: Any = None, **kwds: Any
    ) -> Any:
        if is_below_limit(alpha):
            raise ValueError(f"alpha below {MIN_ALPHA} is not supported")
        draws = super().rvs(alpha, beta, loc, scale, size, **kwds)
        return np.reshape(draws + self._shift(alpha, beta, scale), np.shape(draws))[()]

    def freeze(self, *args: Any, **kwds: Any) -> FrozenLevyStable:
        """The law with these parameters, which keeps the current `parameterization`."""
        return FrozenLevyStable(self, *args, **kwds)

    def interval(self, confidence: Any, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """The ends of the range that holds this probability, with equal tails outside it."""
        if np.any(np.greater(confidence, 1) | np.less(confidence, 0)):
            raise ValueError("confidence must be between 0 and 1 inclusive")
        tail = np.subtract(1, confidence) / 2
        return self.ppf(tail, *args, **kwds), self.isf(tail, *args, **kwds)

    def std(self, *args: Any, **kwds: Any) -> Any:
        """The standard deviation: √2 times the scale at α = 2, and otherwise infinite."""
        alpha, beta, loc, scale = parameters(*args, **kwds)
        # The variance itself may overflow or underflow.
        return np.sqrt(self.var(alpha, beta, loc, np.sign(scale))) * scale

    def moment(self, order: int, *args: Any, **kwds: Any) -> Any:
        """E(X^order). One that diverges is infinite, or NaN if the two tails pull both ways."""
        if order < 0 or order != math.floor(order):
            raise ValueError(f"order must be a whole number, at least 0, not {order!r}")
        if order == 1:
            return self.mean(*args, **kwds)
        alpha, beta, loc, scale = (np.asarray(p, float) for p in parameters(*args, **kwds))
        is_valid = self._argcheck(alpha, beta) & (scale > 0) & ~np.isnan(loc)
        values = arrays.moment(int(order), alpha, beta, loc, scale)
        return np.where(is_valid, values, self.badvalue)[()]

    def expect(
        self,
        func: Callable[[Any], Any] | None = None,
        args: tuple[Any, ...] = (),
        loc: float = 0,
        scale: float = 1,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **kwds: Any,
    ) -> Any:
        """The expected value of a function, to 1e-6 of that of its absolute value.

        Parameters
        ----------
        func : callable, optional
            A function of one number. By default it is x itself.
        args, loc, scale
            `(alpha, beta)`, the location and the scale of one law.
        lb, ub : float, optional
            The limits of the integral. By default it is over the whole support.
        conditional : bool
            Whether to divide by the probability between the limits.
        **kwds
            The options of `scipy.integrate.quad`. Give as `points` any singularities of `func`,
            other than 0 and `loc`, and the ends of any narrow window. Tolerances have no effect.

        Returns
        -------
        float
            The expectation. One that diverges is infinite or NaN. One that cannot be found to
            that accuracy comes with an `IntegrationWarning`.

        Examples
        --------
        >>> from stablequant import levy_stable
        >>> law = levy_stable(1.7, 0, scale=0.01)
        >>> print(law.expect(ub=law.ppf(0.01), conditional=True).round(6))  # expected shortfall
        -0.114713
        >>> print(law.expect(lambda x: x**2))
        inf
        """
        weight, points = kwds.get("weight"), kwds.get("points")
        if weight == "cauchy":  # a principal value, which is no expectation
            return super().expect(func, args, loc, scale, lb, ub, conditional, **kwds)
        if len(args) != 2:
            raise TypeError("expect() needs args=(alpha, beta)")
        alpha, beta = args
        low, high = -np.inf if lb is None else lb, np.inf if ub is None else ub
        if np.broadcast(alpha, beta, loc, scale, low, high).size != 1:
            raise ValueError("expect() takes one law and one pair of limits, not arrays of them")
        if (law := self._one_law(alpha, beta, loc, scale)) is None:
            return np.float64(self.badvalue)
        loc, low, high = (float(np.asarray(value).item()) for value in (loc, low, high))
        if unknown := kwds.keys() - QUAD_USED - QUAD_IGNORED:
            raise TypeError(f"expect() got unknown arguments: {', '.join(sorted(unknown))}")
        if weight is not None:
            chosen("weight", weight, WAVES)
        if math.isnan(low) or math.isnan(high):
            return np.float64(np.nan)

        def function(x: Any) -> Any:
            value = x if func is None else func(x)
            return value if weight is None else value * WAVES[weight](kwds.get("wvar") * x)

        cuts = [loc, *(() if points is None else map(float, points))]
        where = law, min(low, high), max(low, high), conditional, cuts
        if kwds.get("complex_func"):
            real = expectation(lambda x: np.real(function(x)), *where)
            result: Any = np.complex128(real, expectation(lambda x: np.imag(function(x)), *where))
        else:
            result = np.float64(expectation(function, *where))
        return -result if low > high and not conditional else result

    def fit(self, data: Any, *args: float, **kwds: Any) -> tuple[float, ...]:
        """Estimate the parameters by maximum likelihood.

        Parameters
        ----------
        data : array_like or scipy.stats.CensoredData
            The sample. An array is flattened, and needs at least 20 values.
        *args, loc, scale : float, optional
            Starting values. Our search finds its own, and ignores them.
        falpha, fbeta, floc, fscale : float, optional
            Values at which to hold parameters. `f0`, `f1`, `fix_alpha` and `fix_beta` work too.
        optimizer : callable, optional
            With this, SciPy's slower search is run on our density. It starts from any starting
            values, or else from our maximum, and warns if it ends below that.

        Returns
        -------
        tuple of float
            `alpha`, `beta`, `loc` and `scale`, in the current `parameterization`.

        Raises
        ------
        ValueError
            If the data are too few or not finite, or a held value is out of range, or every
            parameter is held, or `method` is not "MLE". Stable laws lack the moments for "MM".
        scipy.stats.FitError
            If no law with the held parameters fits.

        Warns
        -----
        UserWarning
            If the search stops short, many values are tied, or the data seem to be clipped. Where
            ties leave the likelihood with no maximum, the warning says how the fit got round them.

        Examples
        --------
        >>> from stablequant import levy_stable
        >>> x = levy_stable.rvs(1.5, 0, loc=1, scale=2, size=2000, random_state=0)
        >>> [round(value, 1) for value in levy_stable.fit(x, fbeta=0)]
        [1.5, 0.0, 1.0, 2.1]
        """
        if (method := str(kwds.pop("method", "MLE"))).upper() != "MLE":
            raise ValueError(f'method must be "MLE", not {method!r}: stable laws lack moments')
        if len(args) > 2:
            raise TypeError("fit() takes starting values for alpha and beta only, by position")
        sample = fitting.as_sample(data)
        if "optimizer" in kwds:
            fitted, notes = self._scipys_fit(data, args, kwds)
        else:
            fitted, notes = self._our_fit(data, kwds)
        for note in [*on_clipping(sample.stand_ins(), "mle"), *notes]:
            warnings.warn(note, stacklevel=2)
        return fitted

    def fit_loc_scale(self, data: Any, *args: float) -> tuple[float, float]:
        """A quick `loc` and `scale` for a given `alpha` and `beta`.

        They match the mean and the variance at α = 2, and otherwise the quartiles.
        """
        alpha, beta, _, _ = parameters(*args)
        x = fitting.as_sample(data).exact
        if alpha == 2:  # the squares of x may overflow
            return x.mean(), np.hypot.reduce(x - x.mean()) / math.sqrt(2 * x.size)
        lower, median, upper = np.quantile(x, [0.25, 0.5, 0.75], method="hazen")
        standard = self.ppf([0.25, 0.5, 0.75], alpha, beta)
        scale = (upper - lower) / (standard[2] - standard[0])
        return median - scale * standard[1] - self._shift(alpha, beta, scale), scale

    def _our_fit(self, data: Any, kwds: dict[str, Any]) -> tuple[tuple[float, ...], list[str]]:
        fixed = fitting.held(kwds)
        params, notes = fitting.most_likely(fitting.as_sample(data), fixed, self._is_s1())
        alpha, beta, loc, scale = self._in_scipy_form(params)
        return (alpha, beta, float(fixed.get("delta", loc)), scale), notes

    def _scipys_fit(
        self, data: Any, args: tuple[float, ...], kwds: dict[str, Any]
    ) -> tuple[tuple[float, ...], list[str]]:
        """The search with a user's optimizer. Ours gives it a start, and checks where it ends."""
        try:
            ours, notes = self._our_fit(data, {k: v for k, v in kwds.items() if k != "optimizer"})
        except (ValueError, stats.FitError):  # SciPy's takes fewer values, and a lower α
            return tuple(map(float, super().fit(data, *args, **kwds))), []
        starts = {"loc": ours[2], "scale": ours[3]}
        theirs = tuple(map(float, super().fit(data, *args, *ours[len(args) : 2], **starts | kwds)))
        sample = fitting.as_sample(data)
        best, found = (sample.log_likelihood(self(*params)) for params in (ours, theirs))
        if not best - found <= fitting.SHORTFALL:
            notes.append(f"the optimizer ended {best - found:.3g} below the highest log-likelihood")
        return theirs, notes

    def _fitstart(self, data: Any) -> tuple[float, ...]:
        """McCulloch's estimate. Programs call SciPy's method of this name for a quick fit."""
        return self._in_scipy_form(fitting.quick_estimate(data))

    def _in_scipy_form(self, params: Array) -> tuple[float, ...]:
        alpha, beta, gamma, delta = params.tolist()
        return alpha, beta, delta - s1_shift(alpha, beta, gamma) if self._is_s1() else delta, gamma

    def _is_s1(self) -> bool:
        check_overridden()  # here, because every result passes through
        chosen("parameterization", self.parameterization, ("S0", "S1"))
        return self.parameterization == "S1"

    def _one_law(self, alpha: Any, beta: Any, loc: Any, scale: Any) -> Stable | None:
        """The law, if the parameters are single numbers in their ranges."""
        make = Stable.from_s1 if self._is_s1() else Stable
        if np.broadcast(alpha, beta, loc, scale).size == 1:
            with contextlib.suppress(ValueError):
                return make(*(np.asarray(p).item() for p in (alpha, beta, scale, loc)))
        if is_below_limit(alpha):
            warnings.warn(f"alpha below {MIN_ALPHA} is not supported: it gives NaN", stacklevel=3)
        return None

    def _shift(self, alpha: Any, beta: Any, scale: Any) -> Any:
        """What to add to loc + scale · Z. At α = 1 the S1 form is not a location-scale family."""
        if not self._is_s1() or not (at_one := np.equal(alpha, 1)).any():
            return np.float64(0)
        scale = np.where(at_one & np.greater(scale, 0), scale, 1.0)
        return 2 / math.pi * special.xlogy(beta * scale, scale)

    def _rvs(self, alpha: Array, beta: Array, size: tuple[int, ...], random_state: Any) -> Array:
        return arrays.draws(alpha, beta, size, random_state, self._is_s1())

    def _shape_info(self) -> list[Any]:
        return [shape_info("alpha", MIN_ALPHA, 2), shape_info("beta", -1, 1)]

    def _get_support(self, alpha: Any, beta: Any) -> tuple[Any, Any]:
        return arrays.support(alpha, beta, self._is_s1())

    def _stats(self, alpha: Array, beta: Array) -> tuple[Array, ...]:
        finite_mean = 0.0 if self._is_s1() else -arrays.skews(alpha, beta)[1]
        mean = np.where(alpha > 1, finite_mean, arrays.divergent(1, beta))
        shape = np.where(alpha == 2, 0, np.nan)
        return mean, np.where(alpha == 2, 2, np.inf), shape, shape

    _munp = _mom0_sc = _mom1_sc = moment  # SciPy's own integrate, whether or not there is a moment
    _entropy = staticmethod(entropy)
    _argcheck = staticmethod(arrays.in_range)

    def _unpack_loc_scale(self, theta: Any) -> tuple[Any, ...]:
        loc, scale, shapes = super()._unpack_loc_scale(theta)
        return loc + self._shift(shapes[0], shapes[1], scale), scale, shapes

    def _updated_ctor_param(self) -> dict[str, Any]:
        return super()._updated_ctor_param() | {"parameterization": self.parameterization}


def settings(attributes: dict[str, Any]) -> dict[str, Any]:
    """Those attributes of a law that a user may have set."""
    return {k: v for k, v in attributes.items() if not k.startswith("_") and not callable(v)}
