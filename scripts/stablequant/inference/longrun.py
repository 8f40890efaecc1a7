"""The long-run covariance of a bounded series, with no model of its dependence."""

import math

import numpy as np

from ..core.arguments import Array


def autocorrelation(rows: Array, lags: int) -> Array:
    """ρ_0, ..., ρ_lags of each centred row. Long rows go one at a time, to save memory."""
    if rows.ndim > 1 and rows.size > 2**20:
        return np.array([autocorrelation(row, lags) for row in rows])
    size = 1 << (rows.shape[-1] + lags).bit_length()
    power = np.abs(np.fft.rfft(rows, size)) ** 2
    sums = np.fft.irfft(power, size)[..., : lags + 1]
    return sums / np.maximum(sums[..., :1], 1e-300)


def first_autocorrelation(rows: Array) -> Array:
    return np.vecdot(rows[:, 1:], rows[:, :-1]) / np.maximum(np.vecdot(rows, rows), 1e-300)


def bandwidth(rows: Array) -> int:
    """The Bartlett bandwidth, and equally the circular block length, for the centred rows.

    It is the rule of Politis and White (2004), b³ = 3n/2 (Σ|h| ρ_h / Σ ρ_h)², at the row that needs
    the most. The sums are tapered to end at twice the lag after which 5 running ρ_h are negligible.
    """
    n = rows.shape[1]
    reach = min(math.isqrt(n) + 5, n // 3)
    widest = 1.0
    for rho in autocorrelation(rows, 2 * reach):
        small = np.abs(rho[1 : reach + 6]) < 2 * math.sqrt(math.log10(n) / n)
        quiet = np.convolve(small, np.ones(5), "valid") == 5
        last = max(int(quiet.argmax()), 1) if quiet.any() else reach
        lags = np.arange(1, 2 * last)
        tapered = 2 * np.minimum(1, 2 - lags / last) * rho[lags]
        ratio = lags @ tapered / max(1 + tapered.sum(), 0.1)
        widest = max(widest, (1.5 * n * ratio**2) ** (1 / 3))
    return math.ceil(min(widest, 3 * math.sqrt(n), n / 3))


def long_run_covariance(rows: Array, width: int) -> Array:
    """Σ_h Γ_h for the centred rows, which are overwritten.

    The Bartlett kernel alone understates persistence, so each row is first whitened by its own
    AR(1) fit, and the result coloured again (Andrews and Monahan, 1992).
    """
    rho = np.clip(first_autocorrelation(rows), -0.97, 0.97)
    for row, r in zip(rows, rho, strict=True):
        row[1:] -= r * row[:-1]
        row[0] *= math.sqrt(1 - r * r)
    rows -= rows.mean(axis=1, keepdims=True)
    return bartlett(rows, width) / np.outer(1 - rho, 1 - rho)


def bartlett(rows: Array, width: int) -> Array:
    """Σ_h (1 - |h|/width)₊ Γ_h for the centred rows, which are overwritten.

    It equals the covariance of moving sums of `width` values, which takes one pass. Centring
    removes a share width/n of it, and the divisor puts that back.
    """
    n = rows.shape[1]
    for row in rows:
        np.cumsum(row, out=row)
    ends = rows[:, -1:] - rows[:, n - width : -1]  # the windows that hang over the last value
    for row in rows:
        row[width:] -= row[:-width]
    return (rows @ rows.T + ends @ ends.T) / (width * (n - width))
