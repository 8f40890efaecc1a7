"""The Cramér-Rao bound, from the Fisher information of our own density."""

import numpy as np

from ..core.arguments import Array
from ..core.calculus import derivative
from ..distribution.parameters import Parameters
from ..distribution.standard import DENSITY, StandardLaw


def cramer_rao(law: Parameters) -> Array:
    """The least asymptotic variances of (α̂, β̂, γ̂, δ̂) from independent data: diag of I⁻¹.

    NaN within 0.001 of α = 2 or |β| = 1, where the information diverges.
    """
    alpha, beta, gamma, _ = law
    if alpha > 1.999 or abs(beta) > 0.999:
        return np.full(4, np.nan)
    t, dt = np.linspace(-4.3, 4.3, 4001 if alpha < 1 else 801, retstep=True)
    y, dy = np.sinh(t), np.cosh(t) * dt  # y = asinh x
    x = np.sinh(y)

    def log_density(alpha: float = alpha, beta: float = beta, shift: float = 0) -> Array:
        return np.log(StandardLaw(alpha, beta).values(np.sinh(y + shift))[DENSITY])

    by_x = derivative(lambda shift: log_density(shift=shift), 0, 1e-5) / np.cosh(y)
    by_alpha = derivative(lambda a: log_density(alpha=a), alpha, 1e-6)
    by_beta = derivative(lambda b: log_density(beta=b), beta, 1e-6)
    scores = np.stack([by_alpha, by_beta, -(1 + x * by_x) / gamma, -by_x / gamma])
    information = (scores * np.exp(log_density()) * np.cosh(y) * dy) @ scores.T
    return np.diag(np.linalg.inv(information))
