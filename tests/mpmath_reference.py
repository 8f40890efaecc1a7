"""The standard S0 law in high precision, from textbook formulas that share no code with ours."""

from itertools import pairwise

import mpmath as mp
import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(14)


def by_fourier_inversion(alpha, beta, x):
    """(pdf, cdf) from the characteristic function. Good near the centre, for α ≠ 1."""
    with mp.workdps(30):
        alpha, b = mp.mpf(alpha), beta * mp.tan(mp.pi * alpha / 2)
        edges = mp.linspace(0, 40 ** (1 / alpha), 30)

        def wave(t):
            return mp.exp(-(t**alpha) + 1j * (b * (t**alpha - t) - x * t))

        pdf = mp.quad(lambda t: wave(t).real, edges) / mp.pi
        return float(pdf), float(0.5 - mp.quad(lambda t: wave(t).imag / t, edges) / mp.pi)


def by_nolan(alpha, beta, x):
    """(pdf, cdf, sf) from Theorem 1 of Nolan (1997), with digits to spare for its cancellations."""
    with mp.workdps(170):
        return tuple(float(value) for value in _nolan(mp.mpf(alpha), mp.mpf(beta), mp.mpf(x)))


def logs_by_nolan(alpha, beta, x):
    """The logs of `by_nolan`. Good while none of the three values is below 1e-150."""
    with mp.workdps(170):
        return _logs(*_nolan(mp.mpf(alpha), mp.mpf(beta), mp.mpf(x)))


def logs_by_series(alpha, beta, x):
    """The three logs far out in a heavy tail, from Bergström's series in powers of x^-α."""
    if x < 0:
        return logs_by_series(alpha, -beta, -x)[[0, 2, 1]]
    with mp.workdps(100):
        alpha = mp.mpf(alpha) + (mp.mpf("1e-25") if alpha == 1 else 0)
        b = beta * mp.tan(mp.pi * alpha / 2)
        z = -(1 + 1j * b) * mp.expjpi(alpha / 2) / (x + b) ** alpha
        terms = {k: -(z**k).imag * mp.gamma(alpha * k) / mp.factorial(k) for k in range(1, 30)}
        sf = mp.fsum(terms.values()) / mp.pi
        pdf = mp.fsum(alpha * k * term for k, term in terms.items()) / (mp.pi * (x + b))
        return _logs(pdf, 1 - sf, sf)


def logs_by_laplace(alpha, beta, x, s1=False):
    """The three logs far into a light tail, with x in the S1 form if `s1` is set.

    At β = 1, E exp(-sX) = exp(-s^α / cos(πα/2)) in the S1 form. That is inverted along the
    vertical line through the saddle point.
    """
    if beta < 0 or (alpha == 2 and x > 0):
        return logs_by_laplace(alpha, 1, -x, s1)[[0, 2, 1]]
    with mp.workdps(400):
        alpha = mp.mpf(alpha) + (mp.mpf("1e-30") if alpha == 1 else 0)
        x, cos = x + (0 if s1 else mp.tan(mp.pi * alpha / 2)), mp.cos(mp.pi * alpha / 2)
        saddle = (x * cos / alpha) ** (1 / (alpha - 1))
        height = saddle * x * (1 - 1 / alpha)
        width = 1 / mp.sqrt(-alpha * height)  # of the bell, as a share of the saddle point
        step, pdf, cdf = 0.25, 0, 0
        for t in np.arange(step / 2, 40, step):
            s = 1 + 1j * width * float(t)
            wave = mp.exp(saddle * x * (s - s**alpha / alpha) - height)
            pdf, cdf = pdf + (saddle * wave).real, cdf + (wave / s).real
            if abs(wave) < 1e-16:
                break
        else:
            raise ArithmeticError("the point is not far enough into the tail")
        factor = mp.exp(height) * width * step / mp.pi
        return _logs(factor * pdf, factor * cdf, 1 - factor * cdf)


def _logs(pdf, cdf, sf):
    tails = (mp.log(cdf), mp.log1p(-cdf)) if cdf < sf else (mp.log1p(-sf), mp.log(sf))
    return np.array([mp.log(pdf), *tails], dtype=float)


def _nolan(alpha, beta, x):
    zeta = 0 if alpha in (1, 2) else -beta * mp.tan(mp.pi * alpha / 2)
    if alpha == 1 and beta == 0:
        return 1 / (mp.pi * (1 + x * x)), mp.atan2(1, -x) / mp.pi, mp.atan2(1, x) / mp.pi
    if beta < 0 if alpha == 1 else x < zeta:
        pdf, cdf, sf = _nolan(alpha, -beta, -x)
        return pdf, sf, cdf
    if alpha < 1 and beta == -1:
        return 0, 1, 0
    if alpha == 1:
        start, factor = -mp.pi / 2, 1 / (2 * beta)

        def log_g(t):
            arm = mp.pi / 2 + beta * t
            return (arm * mp.tan(t) - mp.pi * x / 2) / beta + mp.log(2 * arm / mp.pi / mp.cos(t))
    else:
        distance = max(x - zeta, mp.mpf("1e-40"))
        start, factor = mp.atan(zeta) / alpha, alpha / (mp.pi * abs(alpha - 1) * distance)
        constant = mp.log(mp.cos(alpha * start)) / (alpha - 1)

        def log_g(t):
            cos = mp.cos(t)
            ratio = mp.log(distance * cos / mp.sin(alpha * (t - start))) * alpha / (alpha - 1)
            return constant + ratio + mp.log(mp.cos((alpha - 1) * t - alpha * start) / cos)

    length = mp.pi / 2 - start
    below = 1 - length / mp.pi if alpha > 1 or beta < 1 else 0
    peak, small, large = _integrals(log_g, start, length)
    inner, tail = (large, small) if alpha > 1 else (small, large)
    return factor * peak, below + inner / mp.pi, tail / mp.pi


def _integrals(log_g, start, length):
    """∫ g e^-g, ∫ e^-g and ∫ (1 - e^-g) dθ, on panels split until each is nearly level."""

    def at(v):
        share = 1 / (1 + mp.exp(-v))
        return min(max(log_g(start + length * share), -400), 8), length * share * (1 - share)

    def level(v):
        s = at(v)[0]
        return mp.exp(min(s, 6.5)) / 4 + (s / 2 if s > -12 else -6 + (s + 12) / 8)

    edges = [(mp.mpf(v), level(mp.mpf(v))) for v in range(-300, 301, 4)]
    panels, sums = list(pairwise(edges)), np.zeros(3, dtype=object)
    while panels:
        (a, level_a), (b, level_b) = panels.pop()
        change = abs(level_a - level_b)
        if change > 1 or (b - a > 1 and change > 0 and min(level_a, level_b) > -8):
            middle = ((a + b) / 2, level((a + b) / 2))
            panels += [((a, level_a), middle), (middle, (b, level_b))]
            continue
        if change == 0 and abs(level_a) > 50:  # g is beyond a cut-off all along the panel
            sums[1 if level_a < 0 else 2] += length / (1 + mp.exp(-b)) - length / (1 + mp.exp(-a))
            continue
        for node, weight in zip(NODES, WEIGHTS, strict=True):
            s, width = at((a + b) / 2 + (b - a) / 2 * float(node))
            g = mp.exp(s)
            terms = np.array([g * mp.exp(-g), mp.exp(-g), -mp.expm1(-g)])
            sums += terms * (width * (b - a) / 2 * float(weight))
    return sums
