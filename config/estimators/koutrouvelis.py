"""Koutrouvelis's (1980) regression on the characteristic function, as Kogon and Williams (1998)
simplified it: standardise once, then use ten fixed frequencies and no iteration.

For u > 0 the characteristic function φ of the law S0(α, β, γ, δ) gives two linear regressions:

    log(-log |φ(u)|) = α log γ + α log u
    arg φ(u)         = δ u + β tan(πα/2) ((γu)^α - γu)
"""

import numpy as np

FREQUENCIES = np.arange(1, 11) / 10


def estimate(x):
    """From series of shape (series, n) to estimates (α, β, γ, δ) of shape (series, 4)."""
    with np.errstate(all="ignore"):  # a series that allows no estimate gives NaN
        low, centre, high = np.quantile(x, [0.25, 0.5, 0.75], axis=1)
        scale = (high - low) / 2
        z = (x - centre[:, None]) / scale[:, None]
        phi = np.column_stack([np.exp(1j * u * z).mean(axis=1) for u in FREQUENCIES])
        alpha, beta, gamma, delta = regress(phi).T
    beta = np.where(alpha >= 2, 0, np.clip(beta, -1, 1))  # at α = 2 it has no effect
    return np.column_stack([np.minimum(alpha, 2), beta, gamma * scale, centre + delta * scale])


def regress(phi):
    """Both regressions, for each row of values of φ at the frequencies."""
    u = FREQUENCIES
    alpha, intercept = least_squares(np.log(-np.log(np.abs(phi))), np.log(u), np.ones_like(u))
    gamma = np.exp(intercept / alpha)
    a, scaled = alpha[:, None], gamma[:, None] * u
    skew = np.tan(np.pi * a / 2) * (scaled**a - scaled)
    beta, delta = least_squares(np.unwrap(np.angle(phi)), skew, u)
    return np.column_stack([alpha, beta, gamma, delta])


def least_squares(y, v, w):
    """The coefficients of y on two regressors v and w, along the last axis."""
    vv, vw, ww, vy, wy = (np.vecdot(*pair) for pair in ((v, v), (v, w), (w, w), (v, y), (w, y)))
    return (ww * vy - vw * wy) / (vv * ww - vw**2), (vv * wy - vw * vy) / (vv * ww - vw**2)


def influence(x, params):
    """Optional, for `intervals`: each value's effect on (α̂, β̂, γ̂/γ, δ̂/γ), of shape (4, n).

    The estimate is a smooth function of the means of exp(iuz), so this is the delta method.
    """
    waves = np.exp(1j * np.outer(FREQUENCIES, (x - params[3]) / params[2]))
    phi, size = waves.mean(axis=1), 1e-6
    steps = size * np.concatenate([np.eye(len(phi)), 1j * np.eye(len(phi))])
    slopes = (regress(phi + steps) - regress(phi - steps)) / (2 * size)
    waves -= phi[:, None]
    return slopes.T @ np.concatenate([waves.real, waves.imag])
