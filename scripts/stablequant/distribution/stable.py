"""The stable law as users see it: any scale and location, and arrays of any shape."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, checked_count, real_array
from ..core.public import public
from . import fourier, sampler
from .parameters import NAMES, Parameters, checked, off_one, s1_location, s1_shift, tan_half_pi
from .standard import CDF, CHUNK, DENSITY, SF, StandardLaw


@public
@dataclass(frozen=True)
class Stable:
    """The stable law S0(α, β, γ, δ), in Nolan's S0 parameterisation.

    X = δ + γZ, where Z has the characteristic function

        exp(-|t|^α [1 + iβ sign(t) tan(πα/2) (|t|^(1-α) - 1)]),

    or its limit at α = 1. The law is continuous in all four parameters. At α = 2 it is normal, with
    variance 2γ², and at α = 1, β = 0 it is Cauchy's.

    A function of `x` or `p` takes a number or an array of any shape, and returns the same shape.
    NaN gives NaN, and anything but real numbers raises a ValueError.

    Parameters
    ----------
    alpha : float
        The index of stability, from 0.1 to 2. The smaller it is, the heavier the tails.
    beta : float, default 0
        The skewness, from -1 to 1. The right tail is the heavier if it is positive.
    gamma : float, default 1
        The scale, which is positive.
    delta : float, default 0
        The location.

    Raises
    ------
    ValueError
        If a parameter is not a finite number in its range.

    See Also
    --------
    Stable.from_s1 : The law with given S1 parameters, which SciPy uses by default.

    Examples
    --------
    >>> import stablequant as sq
    >>> law = sq.Stable(1.5, 0.5, gamma=2, delta=1)
    >>> law.cdf([-5, 0, 5]).round(4)
    array([0.0258, 0.322 , 0.8555])
    """

    alpha: float
    beta: float = 0.0
    gamma: float = 1.0
    delta: float = 0.0

    def __post_init__(self) -> None:
        for name, value in zip(NAMES, checked(*self.params), strict=True):
            object.__setattr__(self, name, value)

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds the parameters, and any S1 location, which `from_s1` gave exactly."""
        return {key: value for key, value in vars(self).items() if key in (*NAMES, "_s1_location")}

    @property
    def params(self) -> Parameters:
        """The S0 parameters, as a named tuple.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.Stable(1.5, 0.5).params
        Parameters(alpha=1.5, beta=0.5, gamma=1.0, delta=0.0)
        """
        return Parameters(self.alpha, self.beta, self.gamma, self.delta)

    @classmethod
    def from_s1(
        cls, alpha: float, beta: float = 0.0, gamma: float = 1.0, delta: float = 0.0
    ) -> "Stable":
        """The law with these S1 parameters.

        Only the location differs between the two forms. The S0 location is the S1 location plus
        βγ tan(πα/2), or plus (2/π) βγ log γ if α = 1.

        Parameters
        ----------
        alpha, beta, gamma, delta : float
            SciPy's `alpha`, `beta`, `scale` and `loc`.

        Returns
        -------
        Stable
            The law. Its attributes are its S0 parameters.

        Raises
        ------
        ValueError
            If a parameter is not a finite number in its range.

        Examples
        --------
        >>> import stablequant as sq
        >>> levy = sq.Stable.from_s1(0.5, 1)
        >>> round(levy.delta, 12), levy.support()
        (1.0, (0.0, inf))
        """
        alpha, beta, gamma, delta = checked(alpha, beta, gamma, delta)
        law = cls(alpha, beta, gamma, delta + s1_shift(alpha, beta, gamma))
        vars(law)["_s1_location"] = delta, 0.0  # converting back would round it
        return law

    def to_s1(self) -> Parameters:
        """The S1 parameters of this law.

        Returns
        -------
        Parameters
            A named tuple of α, β, γ and δ. Only δ differs from `params`; see `from_s1`.

        Examples
        --------
        >>> import stablequant as sq
        >>> round(sq.Stable(1.5, 0.5).to_s1().delta, 12)
        0.5
        """
        return self.params._replace(delta=self._s1_location[0])

    def pdf(self, x: ArrayLike) -> Array:
        """The probability density function.

        Parameters
        ----------
        x : array_like
            The points.

        Returns
        -------
        ndarray or float
            The density at each point.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.Stable(1.5, 0.5).pdf([0, 10]).round(6)
        array([0.284284, 0.00169 ])
        """
        return self._evaluate(x, DENSITY, np.exp)

    def logpdf(self, x: ArrayLike) -> Array:
        """The log of the density, accurate also where the density underflows.

        Parameters
        ----------
        x : array_like
            The points.

        Returns
        -------
        ndarray or float
            The log-density. It is -inf outside the support, or if it is below -1.8e308.

        Examples
        --------
        >>> import stablequant as sq
        >>> print(sq.Stable.from_s1(1.5, 1).logpdf(-25).round(2))
        -1157.12
        """
        return self._evaluate(x, DENSITY)

    def cdf(self, x: ArrayLike) -> Array:
        """The cumulative distribution function.

        Parameters
        ----------
        x : array_like
            The points.

        Returns
        -------
        ndarray or float
            P(X ≤ x).

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.Stable(1).cdf([-1, 0, 1]).round(6)
        array([0.25, 0.5 , 0.75])
        """
        return self._evaluate(x, CDF, np.exp)

    def logcdf(self, x: ArrayLike) -> Array:
        """The log of `cdf`, accurate also where that underflows or rounds to 1.

        Parameters
        ----------
        x : array_like
            The points.

        Returns
        -------
        ndarray or float
            log P(X ≤ x).

        Examples
        --------
        >>> import stablequant as sq
        >>> print(*(f"{value:.4g}" for value in sq.Stable(2).logcdf([-60, 20])))
        -904.7 -1.044e-45
        """
        return self._evaluate(x, CDF)

    def sf(self, x: ArrayLike) -> Array:
        """The survival function, accurate also where `1 - cdf(x)` would round to 0.

        Parameters
        ----------
        x : array_like
            The points.

        Returns
        -------
        ndarray or float
            P(X > x).

        Examples
        --------
        >>> import stablequant as sq
        >>> print(f"{sq.Stable(1.5).sf(1e20):.4g}")
        1.995e-31
        """
        return self._evaluate(x, SF, np.exp)

    def logsf(self, x: ArrayLike) -> Array:
        """The log of `sf`, accurate also where that underflows or rounds to 1.

        Parameters
        ----------
        x : array_like
            The points.

        Returns
        -------
        ndarray or float
            log P(X > x).

        Examples
        --------
        >>> import stablequant as sq
        >>> print(sq.Stable(1.5).logsf(1e300).round(2))
        -1037.78
        """
        return self._evaluate(x, SF)

    def ppf(self, p: ArrayLike) -> Array:
        """The quantile function, which is the inverse of `cdf`.

        Parameters
        ----------
        p : array_like
            Probabilities.

        Returns
        -------
        ndarray or float
            The x with P(X ≤ x) = p. At 0 and 1 it is an end of the support, and beyond them NaN.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.Stable(1).ppf([0, 0.25, 0.75]).round(6)
        array([-inf,  -1.,   1.])
        """
        return self._quantiles(p, 1)

    def isf(self, p: ArrayLike) -> Array:
        """The inverse of `sf`, accurate also where `1 - p` would round to 1.

        Parameters
        ----------
        p : array_like
            Probabilities.

        Returns
        -------
        ndarray or float
            The x with P(X > x) = p. At 0 and 1 it is an end of the support, and beyond them NaN.

        Examples
        --------
        >>> import stablequant as sq
        >>> print(f"{sq.Stable(1.5).isf(1e-100):.4g}")
        1.585e+66
        """
        return self._quantiles(p, -1)

    def mean(self) -> float:
        """The expected value, which is finite only if α > 1.

        Returns
        -------
        float
            The S1 location if α > 1. Otherwise it is inf if β = 1 and -inf if β = -1, since only
            one tail is heavy, and NaN for any other β.

        Examples
        --------
        >>> import stablequant as sq
        >>> round(sq.Stable(1.5, 0.5).mean(), 12), sq.Stable(0.5, 1).mean(), sq.Stable(1).mean()
        (0.5, inf, nan)
        """
        if self.alpha > 1:
            return self._s1_location[0]
        return self.beta * math.inf if abs(self.beta) == 1 else math.nan

    def median(self) -> float:
        """The point with half of the probability on each side.

        Returns
        -------
        float
            `ppf(0.5)`, and exactly δ if the law is symmetric.

        Examples
        --------
        >>> import stablequant as sq
        >>> round(sq.Stable(1.5, 0.5).median(), 6)
        0.133853
        """
        return self.delta if self.beta == 0 or self.alpha == 2 else float(self.ppf(0.5))

    def mode(self) -> float:
        """The point at which the density is greatest. Every stable law has just one.

        Returns
        -------
        float
            The mode, which is exactly δ if the law is symmetric.

        Examples
        --------
        >>> import stablequant as sq
        >>> round(sq.Stable.from_s1(0.5, 1).mode(), 6)
        0.333333
        """
        if self.beta == 0 or self.alpha == 2:
            return self.delta
        law = StandardLaw(self.alpha, self.beta)
        return self._anchor(law) + self.gamma * law.mode_offset()

    def support(self) -> tuple[float, float]:
        """The interval on which the density is positive.

        Returns
        -------
        tuple of float
            Its ends. They are infinite unless α < 1 and |β| = 1, when one is the S1 location.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.Stable(1.5, 1).support(), sq.Stable(0.5, 1).support()
        ((-inf, inf), (-1.0, inf))
        """
        if self.alpha >= 1 or abs(self.beta) < 1:
            return -math.inf, math.inf
        edge = self._s1_location[0]
        return (edge, math.inf) if self.beta == 1 else (-math.inf, edge)

    def rvs(
        self, size: int | Sequence[int] | None = None, rng: np.random.Generator | int | None = None
    ) -> Array:
        """Independent draws, by the method of Chambers, Mallows and Stuck (1976).

        Parameters
        ----------
        size : int or sequence of int, optional
            The shape of the result. By default it is one number.
        rng : int or numpy.random.Generator, optional
            A seed or a generator. By default the draws differ from call to call.

        Returns
        -------
        ndarray or float
            The draws.

        Raises
        ------
        ValueError
            If `size` is not a shape, or `rng` is neither a seed nor a generator.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.Stable(1.5, 0.5).rvs(3, rng=0).round(3)
        array([ 0.836, -0.378, -0.8  ])
        """
        size = size.tolist() if isinstance(size, np.ndarray) else size
        sizes = () if size is None else size if isinstance(size, Sequence) else [size]
        shape = tuple(checked_count("size", length, least=0) for length in sizes)
        draws = sampler.draw(self.alpha, self.beta, shape, sampler.generator(rng))
        draws *= self.gamma
        draws += self.delta
        if self.alpha < 1 and abs(self.beta) == 1:  # rounding must not take a draw off the support
            np.clip(draws, *self.support(), out=draws)
        return draws[()]

    @cached_property
    def _s1_location(self) -> tuple[float, float]:
        return s1_location(*self.params)

    def _anchor(self, law: StandardLaw) -> float:
        """The point from which `law` measures its offsets."""
        return self._s1_location[0] if law.is_sharp else self.delta

    def _evaluate(
        self, x: ArrayLike, row: int, then: Callable[[Array], Array] = np.asarray
    ) -> Array:
        x = real_array("x", x)
        if x.size <= fourier.FEW and (self.alpha, self.beta) != (1, 0):  # Cauchy's is closed
            logs = self._log_values_of_few(x.ravel())[row]
            if not np.isnan(logs).any():
                return in_chunks(then, logs.reshape(x.shape))
        law = StandardLaw(self.alpha, self.beta)
        return in_chunks(lambda x: then(self._log_values(law, x)[row]), x)

    @np.errstate(over="ignore")
    def _log_values_of_few(self, x: Array) -> Array:
        """`_log_values` by the method that is faster for few points, or NaN where it gives up."""
        alpha, z = off_one(self.alpha), (x - self.delta) / self.gamma
        logs = fourier.log_values(z, alpha, self.beta * tan_half_pi(alpha))
        logs[DENSITY] -= math.log(self.gamma)
        return logs

    def _log_values(self, law: StandardLaw, x: Array) -> Array:
        centred, distance = x - self.delta, None
        if self.alpha < 1:  # the float nearest to the S1 location stands for that location
            location, remainder = self._s1_location
            distance = np.where(x == location, 0, x - location - remainder) / self.gamma
        z = centred / self.gamma
        logs = law.log_values(z, distance)
        if (overflowed := np.isinf(z) & np.isfinite(centred)).any():
            log_size = np.log(np.abs(centred[overflowed])) - math.log(self.gamma)
            logs[:, overflowed] = law.far_log_values(z[overflowed], log_size)
        logs[DENSITY] -= math.log(self.gamma)
        return logs

    def _quantiles(self, p: ArrayLike, sign: int) -> Array:
        """The quantiles of sign × X, times sign."""
        law = StandardLaw(self.alpha, sign * self.beta)
        anchor, (low, high) = self._anchor(law), self.support()
        at_zero, at_one = (low, high) if sign == 1 else (high, low)

        def quantiles(p: Array) -> Array:
            x = anchor + sign * self.gamma * law.quantile_offsets(p)
            return np.where(p == 0, at_zero, np.where(p == 1, at_one, x))

        return in_chunks(quantiles, real_array("p", p))


def in_chunks(function: Callable[[Array], Array], x: Array) -> Array:
    """Apply a function of vectors to an array of any shape. A scalar gives a scalar."""
    flat, out = x.ravel(), np.empty(x.size)
    with np.errstate(over="ignore"):  # what overflows on rescaling is rightly infinite
        for start in range(0, x.size, CHUNK):
            out[start : start + CHUNK] = function(flat[start : start + CHUNK])
    return out.reshape(x.shape)[()]
