"""The stable law as users see it: any scale and location, and arrays of any shape."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, checked_count, real_array
from . import sampler
from .parameters import NAMES, Parameters, checked, s1_shift
from .standard import CDF, CHUNK, DENSITY, SF, StandardLaw


@dataclass(frozen=True)
class Stable:
    """The law S0(α, β, γ, δ) of Nolan, for 0.3 ≤ α ≤ 2. At α = 2 it is normal, of variance 2γ²."""

    alpha: float
    beta: float = 0.0
    gamma: float = 1.0
    delta: float = 0.0

    def __post_init__(self) -> None:
        for name, value in zip(NAMES, checked(*self.params), strict=True):
            object.__setattr__(self, name, value)

    @property
    def params(self) -> Parameters:
        return Parameters(self.alpha, self.beta, self.gamma, self.delta)

    @classmethod
    def from_s1(
        cls, alpha: float, beta: float = 0.0, gamma: float = 1.0, delta: float = 0.0
    ) -> "Stable":
        """The law with these S1 parameters: SciPy's `alpha`, `beta`, `scale` and `loc`."""
        alpha, beta, gamma, delta = checked(alpha, beta, gamma, delta)
        return cls(alpha, beta, gamma, delta + s1_shift(alpha, beta, gamma))

    def to_s1(self) -> Parameters:
        """The S1 parameters, in the order α, β, γ, δ. Only δ differs."""
        return self.params._replace(delta=self.delta - s1_shift(*self.params[:3]))

    def pdf(self, x: ArrayLike) -> Array:
        return self._evaluate(x, DENSITY, 1 / self.gamma)

    def cdf(self, x: ArrayLike) -> Array:
        return self._evaluate(x, CDF)

    def sf(self, x: ArrayLike) -> Array:
        """P(X > x), accurate where 1 - cdf(x) would round to 0."""
        return self._evaluate(x, SF)

    def ppf(self, p: ArrayLike) -> Array:
        """The quantile function: the ends of the support at 0 and 1, and NaN outside them."""
        law = StandardLaw(self.alpha, self.beta)
        return in_chunks(lambda p: self.delta + self.gamma * law.quantiles(p), real_array("p", p))

    def rvs(
        self, size: int | Sequence[int] | None = None, rng: np.random.Generator | int | None = None
    ) -> Array:
        """Independent draws, of shape `size`; by default, one number."""
        sizes = () if size is None else size if isinstance(size, Sequence) else [size]
        shape = tuple(checked_count("size", length, least=0) for length in sizes)
        draws = sampler.draw(self.alpha, self.beta, shape, sampler.generator(rng))
        draws *= self.gamma
        draws += self.delta
        return draws[()]

    def _evaluate(self, x: ArrayLike, row: int, factor: float = 1.0) -> Array:
        law = StandardLaw(self.alpha, self.beta)
        return in_chunks(
            lambda x: factor * law.values((x - self.delta) / self.gamma)[row], real_array("x", x)
        )


def in_chunks(function: Callable[[Array], Array], x: Array) -> Array:
    """Apply a function of vectors to an array of any shape. A scalar gives a scalar."""
    flat, out = x.ravel(), np.empty(x.size)
    with np.errstate(over="ignore"):  # what overflows on rescaling is rightly infinite
        for start in range(0, x.size, CHUNK):
            out[start : start + CHUNK] = function(flat[start : start + CHUNK])
    return out.reshape(x.shape)[()]
