"""Stationary ARMA processes with stable innovations."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..core.arguments import Array, checked_count
from ..core.public import public
from ..distribution import sampler
from ..distribution.parameters import weighted_sum
from ..distribution.stable import Stable
from . import arma

PAST_DRAWS = 2**21  # held at once while the past of an AR part is drawn


@public
@dataclass(frozen=True)
class LinearProcess:
    """A stationary ARMA process with independent stable innovations ε_t.

        X_t = ar_1 X_(t-1) + ... + ar_p X_(t-p) + ε_t + ma_1 ε_(t-1) + ... + ma_q ε_(t-q)

    Parameters
    ----------
    innovation : Stable
        The law of each ε_t.
    ma, ar : sequence of float, optional
        The coefficients as they stand in the equation above, with no leading 1. statsmodels'
        ``ArmaProcess`` takes lag polynomials instead: its ``ar=[1, -0.5]`` is ``ar=[0.5]`` here,
        and its ``ma=[1, 0.4]`` is ``ma=[0.4]``. With neither, the values are independent.

    Raises
    ------
    ValueError
        If the process is not stationary, or is so nearly non-stationary that it needs over
        10 million past values, or if an order is over 1,000. Also if α < 0.3 and the AR and MA
        parts have a common factor, which rounding would then fail to cancel.

    Examples
    --------
    >>> import stablequant as sq
    >>> sq.LinearProcess(sq.Stable(1.5), ar=[0.5]).ar  # X_t = 0.5 X_(t-1) + ε_t
    (0.5,)
    """

    innovation: Stable
    ma: Sequence[float] = ()
    ar: Sequence[float] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.innovation, Stable):
            raise ValueError(f"innovation must be a Stable, not {self.innovation!r}")
        for name in ("ma", "ar"):
            object.__setattr__(self, name, arma.checked_coefficients(name, getattr(self, name)))
        arma.memory(self.innovation.alpha, self.ar)
        arma.refuse_common_factor(self.innovation.alpha, self.ma, self.ar)

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds no cached results."""
        return {"innovation": self.innovation, "ma": self.ma, "ar": self.ar}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({name: state[name] for name in ("innovation", "ma", "ar")})

    @cached_property
    def marginal(self) -> Stable:
        """The stable law of each X_t, in the S0 form.

        Examples
        --------
        >>> import stablequant as sq
        >>> round(sq.LinearProcess(sq.Stable(1), ma=[0.5]).marginal.gamma, 6)  # scales add up
        1.5
        """
        return Stable(*arma.marginal(self.innovation.params, self.ma, self.ar))

    def simulate(
        self, n: int, replications: int | None = None, rng: np.random.Generator | int | None = None
    ) -> Array:
        """Simulate series that are stationary from their first value.

        Parameters
        ----------
        n : int
            The length of a series.
        replications : int, optional
            The number of independent series. By default there is one.
        rng : int or numpy.random.Generator, optional
            A seed gives the same series in every release.

        Returns
        -------
        ndarray
            Of shape (replications, n), or (n,) if `replications` is not given.

        Raises
        ------
        ValueError
            If `n` or `replications` is not a positive whole number.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.LinearProcess(sq.Stable(1.5), ar=[0.5]).simulate(720, 3, rng=0).shape
        (3, 720)
        """
        n, rng = checked_count("n", n), sampler.generator(rng)
        rows = 1 if replications is None else checked_count("replications", replications)
        alpha, beta, gamma, delta = self.innovation.params
        ma = np.trim_zeros(np.array(self.ma), "b")
        y = sampler.draw(alpha, beta, (rows, n + ma.size), rng)
        if any(self.ar):
            y = self._autoregress(y, rng)
        x = gamma * y[:, ma.size :]
        for lag in np.flatnonzero(ma) + 1:
            x += gamma * ma[lag - 1] * y[:, ma.size - lag : -lag]
        x += delta * arma.gain(self.ma, self.ar)
        return x[0] if replications is None else x

    def _autoregress(self, noise: Array, rng: np.random.Generator) -> Array:
        """Filter standard noise by the AR part, from a state drawn from its stationary law."""
        from scipy.linalg import hankel  # slow to import, and only AR parts need them
        from scipy.signal import lfilter

        alpha, beta = self.innovation.params[:2]
        terms, location = self._past
        rows, step = len(noise), max(1, PAST_DRAWS // len(terms))
        past = [
            sampler.draw(alpha, beta, (min(step, rows - start), len(terms)), rng) @ terms
            for start in range(0, rows, step)
        ]
        polynomial = np.trim_zeros(arma.ar_polynomial(self.ar))
        # The filter's state k is what the past values add to output k: Σ_i ar_(k+i) Y_-i.
        state = (np.concatenate(past) + location) @ hankel(-polynomial[1:])
        return lfilter([1.0], polynomial, noise, zi=state)[0]

    @cached_property
    def _past(self) -> tuple[Array, Array]:
        """Rows v_j and a location m with (Y_-1, ..., Y_-p) = m + Σ v_j ε_j, for the AR part Y."""
        alpha, beta = self.innovation.params[:2]
        order = np.trim_zeros(np.array(self.ar), "b").size
        c = arma.weights(alpha, (), self.ar)
        lagged = sliding_window_view(np.pad(c, order - 1), order)[:, ::-1]  # c_j, c_(j-1), ...
        terms = arma.merge_parallel(alpha, lagged)
        return terms, weighted_sum(alpha, beta, c)[2] - weighted_sum(alpha, beta, terms.T)[2]
