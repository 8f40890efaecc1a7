"""E log|Z - x| for a standard stable Z: the radial part of the integral for G_h."""

import math

import numpy as np

from ..core.arguments import Array
from ..core.interpolation import bicubic
from ..distribution.parameters import off_one, tan_half_pi

STEP = 0.008  # in asinh(asinh(x))
COLUMNS = 540  # on each side of 0, which reaches |x| = 1e16
CHUNK = 1024  # rows looked up at once, so that temporaries stay in the processor's cache
NEAR = 4.0  # up to this |x| the Fourier integral runs along the real axis
TURN = 0.6  # beyond it, along a ray turned by this angle, where exp(-irx) decays


class LogDistance:
    """A table of E log|Z - x| for Z ~ S0(α, β, 1, 0) with α ≥ 0.6 and |β| ≤ `max_beta`."""

    def __init__(self, alpha: float, max_beta: float) -> None:
        self.rows = math.ceil(max_beta * (96 if alpha < 1 else 48))
        self.per_beta = self.rows / max_beta if max_beta else 1e6
        betas = np.arange(-self.rows - 2, self.rows + 3) / self.per_beta
        x = np.sinh(np.sinh(STEP * np.arange(COLUMNS + 3)))
        # Nodes r = log(1 + e^t) are geometric towards 0 and evenly spaced far from it.
        t = np.arange(-66, 25 ** (1 / min(alpha, 1)), 0.2)
        r = np.logaddexp(0, t)
        weights = 0.2 / (1 + np.exp(-t)) / r
        near = fourier(alpha, betas, x[x <= NEAR], r + 0j, weights)
        far = fourier(alpha, betas, x[x > NEAR], r * np.exp(-1j * TURN), weights)
        right = np.hstack([near, far])
        right -= np.log1p(x * x) / 2  # what is left vanishes in the tails
        self.values = np.hstack([right[::-1, :0:-1], right])

    def __call__(self, beta: Array, x: Array) -> Array:
        if len(x) > CHUNK:
            parts = (slice(k, k + CHUNK) for k in range(0, len(x), CHUNK))
            return np.concatenate([self(beta[part], x[part]) for part in parts])
        column = np.clip(np.arcsinh(np.arcsinh(x)) / STEP, -COLUMNS, COLUMNS) + (COLUMNS + 2)
        rest = bicubic(self.values, beta * self.per_beta + (self.rows + 2), column)
        return rest + np.log1p(x * x) / 2


def fourier(alpha: float, betas: Array, x: Array, r: Array, weights: Array) -> Array:
    """Re ∫ (exp(-r) - φ(r) exp(-irx)) dr/r for each β and x, given nodes r and weights dr/r."""
    alpha = off_one(alpha)
    phase = tan_half_pi(alpha) * r * np.expm1((alpha - 1) * np.log(r))
    characteristic = np.exp(1j * np.outer(betas, phase) - r**alpha) * weights
    return (np.exp(-r) @ weights - characteristic @ np.exp(-1j * np.outer(r, x))).real
