"""The standard law S0(α, β, 1, 0): density, distribution function and quantiles."""

import math

import numpy as np

from ..core.arguments import Array
from .parameters import off_one
from .zolotarev import Side

CHUNK = 4096  # points evaluated at once, which bounds the memory
DENSITY, CDF, SF = range(3)


class StandardLaw:
    def __init__(self, alpha: float, beta: float) -> None:
        self.alpha, self.is_cauchy = off_one(alpha), alpha == 1 and beta == 0
        self.right, self.left = Side(self.alpha, beta), Side(self.alpha, -beta)
        zeta = self.right.zeta
        self.support = (
            zeta if self.left.length == 0 else -math.inf,
            zeta if self.right.length == 0 else math.inf,
        )

    def values(self, x: Array) -> Array:
        """Rows DENSITY, CDF and SF at the points of a vector."""
        if self.is_cauchy:  # where points share no nodes, so the integrals are at their slowest
            return np.stack([np.hypot(1, x) ** -2, np.arctan2(1, -x), np.arctan2(1, x)]) / math.pi
        out = np.full((3, x.size), np.nan)
        low, high = x <= self.support[0], x >= self.support[1]
        out[:, low], out[:, high] = [[0], [0], [1]], [[0], [1], [0]]
        if (right := (x >= self.right.zeta) & ~low & ~high).any():
            out[:, right] = self.right.evaluate(x[right])
        if (left := (x < self.right.zeta) & ~low).any():
            out[:, left] = self.left.evaluate(-x[left])[[DENSITY, SF, CDF]]
        return out

    def quantiles(self, p: Array, start: Array | None = None) -> Array:
        """ξ_p for a vector of probabilities, from a first guess `start` if there is one.

        Newton's method on the log of the nearer tail against asinh(x), in which power tails are
        straight lines. A step out of the bracket, or across half of it, gives way to bisection.
        """
        out = np.select([p == 0, p == 1], self.support, np.nan)
        todo = np.flatnonzero((p > 0) & (p < 1))
        sign = np.where(p[todo] > 0.5, -1.0, 1.0)
        target = np.log(np.minimum(p, 1 - p)[todo])
        low, high = np.outer(np.clip(np.arcsinh(self.support), -710.4, 710.4), np.ones(todo.size))
        y = sign * (target + math.log(2)) / self.alpha if start is None else np.arcsinh(start[todo])
        y = np.clip(y, low + 1e-3, high - 1e-3)
        for _ in range(200):
            if todo.size == 0:
                return out
            density, cdf, sf = self.values(np.sinh(y))
            tail = np.where(sign > 0, cdf, sf)
            with np.errstate(all="ignore"):  # a tail of 0 gives NaN, and so bisection
                error = sign * (np.log(tail) - target)
                newton = y - error * tail / (density * np.cosh(y))
            low, high = np.where(error < 0, y, low), np.where(error < 0, high, y)
            close = (np.abs(error) < 1e-7) & np.isfinite(newton)
            inside = close | (newton > low) & (newton < high) & (abs(newton - y) < (high - low) / 2)
            done = close | (high - low <= 1e-15 * np.abs(y))
            reach = 1 + np.abs(y)
            y = np.clip(np.where(inside, newton, (low + high) / 2), y - reach, y + reach)
            out[todo] = np.where(np.abs(y) < 710.39, np.sinh(y), np.copysign(np.inf, y))
            todo, sign, target, low, high, y = (
                a[~done] for a in (todo, sign, target, low, high, y)
            )
        raise ArithmeticError(f"no quantile was found for p = {p[todo[0]]!r}")
