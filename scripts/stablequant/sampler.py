"""Draws from the standard S0 law, by the method of Chambers, Mallows and Stuck (1976)."""

import math

import numpy as np

from .parameters import Array, off_one, tan_half_pi

BLOCK = 8192  # the temporaries of one block stay in the processor's cache


def generator(rng: np.random.Generator | int | None) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(f"rng must be a seed or a NumPy Generator, not {rng!r}") from None


def draw(alpha: float, beta: float, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    out = np.empty(math.prod(shape))
    for start in range(0, out.size, BLOCK):
        block = out[start : start + BLOCK]
        block[:] = transform(off_one(alpha), beta, *rng.random((2, block.size)))
    return out.reshape(shape)


def transform(alpha: float, beta: float, u: Array, v: Array) -> Array:
    """One draw from each pair of uniforms; both arrays are overwritten.

    With θ = π(u - ½), W = -log v, ε = 1 - α and b = β tan(πα/2),

        X = N + (N + b) (D^(ε/α) - 1),
        N = (sin αθ + b cos αθ) / cos θ - b,    D = (cos εθ + b sin εθ) / (W cos θ).

    b is huge near α = 1, so it only ever multiplies something of order ε. Sines and cosines come
    from tan θ and tan(εθ/2), and the arithmetic is in place, because both are faster.
    """
    b = beta * tan_half_pi(alpha)
    u -= 0.5 - 2.0**-54  # symmetric about 0, and never at an end
    tan = np.tan(math.pi * u)
    u *= math.pi * (1 - alpha) / 2
    half = np.tan(u, out=u)
    sin = half * half
    sin += 1
    np.divide(half, sin, out=sin)
    sin *= 2  # sin εθ
    half *= sin  # 1 - cos εθ
    d = b * sin
    d -= half
    d += 1  # cos εθ + b sin εθ
    n = tan * d
    n -= sin
    half *= b
    n -= half
    # D², to spare a square root.
    v += 2.0**-55
    d /= np.log(v, out=v)
    d *= d
    tan *= tan
    tan += 1
    d *= tan
    np.log(d, out=d)
    d *= (1 - alpha) / (2 * alpha)
    np.expm1(d, out=d)
    d *= np.add(n, b, out=sin)
    n += d
    return n
