"""Laws whose α and β are arrays, as SciPy allows and `Stable` does not."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.arguments import Array
from ..distribution import fourier, sampler
from ..distribution.parameters import MIN_ALPHA, off_one
from ..distribution.stable import Stable
from ..distribution.standard import CDF, DENSITY, SF

ROWS = {"pdf": DENSITY, "cdf": CDF, "sf": SF}
BLOCK = 16  # points inverted at once, so that their nodes stay in the processor's cache
EDGE_ROUNDING = 1e-14  # the most, relative to b, by which -b can miss the end of an S0 support


def in_range(alpha: Any, beta: Any) -> Any:
    return (alpha >= MIN_ALPHA) & (alpha <= 2) & (np.abs(beta) <= 1)


def skews(alpha: Array, beta: Array) -> tuple[Array, Array]:
    """`off_one` of each α, and b = β tan(πα/2) with the very digits of `tan_half_pi`."""
    alpha = np.where(alpha == 1, off_one(1), np.asarray(alpha, float))
    angles = math.pi / 2 * np.where(alpha > 1.5, 2 - alpha, 1 - alpha)
    # NumPy's tangent can differ from this in its last digit, and a seed would give other draws.
    tan = np.fromiter(map(math.tan, angles.ravel().tolist()), float).reshape(alpha.shape)
    return alpha, beta * np.divide(1, tan, out=np.array(-tan), where=alpha <= 1.5)


def for_each_law(
    function: Callable[[Stable, Array], Any], x: Any, alpha: Any, beta: Any, s1: bool
) -> Array:
    """function(law, points), once for each distinct law. Parameters out of range give NaN."""
    x, alpha, beta = np.broadcast_arrays(x, alpha, beta)
    out = np.full(x.shape, np.nan)
    valid = np.flatnonzero(in_range(alpha, beta))
    pairs = alpha.flat[valid] + 1j * beta.flat[valid]  # complex numbers sort as pairs do
    order = np.argsort(pairs, kind="stable")
    for run in np.split(order, np.flatnonzero(np.diff(pairs[order])) + 1) if valid.size else ():
        pair, places = pairs[run[0]], valid[run]
        law = (Stable.from_s1 if s1 else Stable)(pair.real, pair.imag)
        out.flat[places] = function(law, x.flat[places])
    return out[()]


def evaluate(name: str, x: Any, alpha: Any, beta: Any, s1: bool) -> Array:
    """The method of `Stable` with this name. Laws that have few points are inverted together."""
    shape = np.broadcast(x, alpha, beta).shape
    x, alpha, beta = (np.broadcast_to(array, shape).ravel() for array in (x, alpha, beta))
    out = np.full(x.size, np.nan)
    if (row := ROWS.get(name.removeprefix("log"))) is not None:
        _, law, counts = np.unique(alpha + 1j * beta, return_inverse=True, return_counts=True)
        few = np.flatnonzero((counts[law] <= fourier.FEW) & in_range(alpha, beta))
        nudged, b = skews(alpha[few], beta[few])
        z = x[few] - b * (alpha[few] != 1) if s1 else x[few]
        for start in range(0, few.size, BLOCK):
            block = slice(start, start + BLOCK)
            out[few[block]] = fourier.log_values(z[block], nudged[block], b[block])[row]
        out = out if name.startswith("log") else np.exp(out)
    rest = np.isnan(out)
    out[rest] = for_each_law(getattr(Stable, name), x[rest], alpha[rest], beta[rest], s1)
    return out.reshape(shape)[()]


def support(alpha: Any, beta: Any, s1: bool) -> tuple[Any, Any]:
    """Its ends. One is the S1 location if α < 1 and |β| = 1, and the others are infinite."""
    ends_left, ends_right = (np.less(alpha, 1) & np.equal(beta, sign) for sign in (1, -1))
    if not (ends_left | ends_right).any():
        return -np.inf, np.inf
    edge = 0.0 if s1 else for_each_law(lambda law, _: law.to_s1().delta, 0, alpha, beta, s1)
    return np.where(ends_left, edge, -np.inf)[()], np.where(ends_right, edge, np.inf)[()]


def draws(alpha: Array, beta: Array, size: tuple[int, ...], generator: Any, s1: bool) -> Array:
    """Random numbers are drawn in SciPy's order, so that a seed gives the sample that it did."""
    u, w = generator.uniform(size=size or 1), generator.standard_exponential(size or 1)
    nudged, b = skews(alpha, beta)
    x = sampler.transform(nudged, b, u, np.exp(-w))
    if s1:
        x += b * (alpha != 1)
    if (one_sided := (alpha < 1) & (np.abs(beta) == 1)).any():
        # Rounding must not take a draw off the support. Few are near enough to need its exact end.
        near = one_sided & (beta * (x if s1 else x + b) < EDGE_ROUNDING * np.abs(b))
        if near.any():
            alpha, beta = (np.broadcast_to(array, x.shape)[near] for array in (alpha, beta))
            x[near] = np.clip(x[near], *support(alpha, beta, s1))
    return x.reshape(size)


def divergent(order: int, beta: Any) -> Array:
    """A moment that diverges. An odd one has a sign only if just one tail is heavy."""
    one_sided = np.where(np.abs(beta) == 1, np.copysign(np.inf, beta), np.nan)
    return one_sided if order % 2 else np.full(np.shape(beta), np.inf)


@np.errstate(over="ignore", invalid="ignore")
def moment(order: int, alpha: Array, beta: Array, loc: Array, scale: Array) -> Array:
    """E(X^order) for any order but 1. Beyond order 0, only the normal law has it."""
    # m(k + 1) = loc · m(k) + k · variance · m(k - 1)
    before, normal = np.zeros(()), np.ones(())
    for k in range(order):
        before, normal = normal, loc * normal + 2 * k * before * scale * scale
    return np.where((alpha == 2) | (order == 0), normal, divergent(order, beta))
