"""The likelihood of an ARMA(p, q) series with stable innovations, given its first p values.

It is the product of the residuals' densities. The q innovations before the first residual are
estimated along with the rest, since with heavy tails they may be far from typical.
"""

import math

import numpy as np
from scipy.signal import lfilter

from ..core.arguments import Array
from ..estimation.likelihood.log_density import SCORES, SECOND, VALUE, centre, log_density, width
from ..estimation.likelihood.log_likelihood import CHUNK, HIGH, LONGEST_STEP, LOW
from ..estimation.likelihood.newton import Expansion, Region, straight

LARGEST_PARTIAL = 0.9999  # in size, which keeps every root outside the unit circle
LAW, LOG_WIDTH, INTERCEPT = slice(0, 3), 2, 3  # places in a point
CENTRE = 3  # the place of the centre among `log_density`'s scores, after those of LAW
REGRESSION = slice(INTERCEPT, None)  # the places that move the residuals, each with a regressor
NOT_QUITE_ZERO = 1e-100  # keeps a filter's decaying output from the slow, subnormal numbers
RIDGE = 1e-12  # the share by which a matrix's diagonal is raised, to keep it invertible
EASING = 3  # over n: how far beyond ±1 the poles of Laplace's term are put; tuned


def from_partials(partials: Array) -> Array:
    """The AR coefficients with these partial autocorrelations, along the last axis."""
    coefficients = partials.copy()
    for k in range(1, partials.shape[-1]):
        coefficients[..., :k] -= partials[..., k, None] * coefficients[..., k - 1 :: -1]
    return coefficients


def to_partials(coefficients: Array, largest: float = LARGEST_PARTIAL) -> Array:
    """The inverse of `from_partials`, with each drawn in so that the process is stationary."""
    partials = coefficients.copy()
    for k in reversed(range(partials.size)):
        last = partials[k] = min(max(partials[k], -largest), largest)
        partials[:k] = (partials[:k] + last * partials[:k][::-1]) / (1 - last**2)
    return partials


class ArmaLikelihood:
    """The likelihood at points (α, β, log width, intercept, q first inputs, p + q partials).

    The series is measured in `unit`, from `origin`. The inputs x_t - Σ ar_i x_(t-i) - intercept
    follow the q free ones, and undoing the MA part turns them into residuals of centre 0.
    The coefficients are given as partial autocorrelations, because the process is stationary and
    invertible just when each of those is between -1 and 1 (Barndorff-Nielsen and Schou, 1973).
    """

    def __init__(self, x: Array, p: int, q: int) -> None:
        lower, self.origin, upper = np.quantile(x, [0.25, 0.5, 0.75], method="nearest").tolist()
        self.unit, self.p, self.q = upper / 2 - lower / 2, p, q
        self.x = (x - self.origin) / self.unit
        self.first_inputs, self.partials = slice(4, 4 + q), slice(4 + q, None)  # of a point
        self.coefficient_rows = slice(1 + q, None)  # of the regressors
        bound = np.repeat([np.inf, LARGEST_PARTIAL], [q, p + q])
        self.region = Region(
            np.ones(4 + bound.size, dtype=bool),
            np.append(LOW, -bound),
            np.append(HIGH, bound),
            np.append(LONGEST_STEP, bound / 2),
            self.bend if max(p, q) > 1 else straight,
        )

    def bend(self, start: Array, end: Array) -> Array:
        """The end of a step that leaves in the same direction, but is straight in the coefficients.

        Where roots cancel, the likelihood has a narrow ridge that is straight in those. A part with
        a partial on its bound is left as it is.
        """
        step = (end - start) @ self.coefficient_slopes(start)
        ar, ma = np.split(self.coefficients(start) + step, [self.p])
        end = end.copy()
        parts = np.split(end[self.partials], [self.p])  # views, through which `end` is changed
        for part, coefficients in zip(parts, (ar, -ma), strict=True):
            if (np.abs(part) < LARGEST_PARTIAL).all():
                part[:] = to_partials(coefficients)
        return end

    def coefficients(self, point: Array) -> Array:
        """The AR coefficients and then the MA ones, along the last axis."""
        ar, ma = np.split(point[..., self.partials], [self.p], axis=-1)
        return np.concatenate([from_partials(ar), -from_partials(ma)], axis=-1)

    def coefficient_slopes(self, point: Array) -> Array:
        """A row for each coordinate. The coefficients are linear in each, so these are exact."""
        return self.coefficients(point + np.eye(point.size)) - self.coefficients(point)

    def polynomials(self, point: Array) -> tuple[Array, Array]:
        """The lag polynomials 1 - Σ ar_i z^i and 1 + Σ ma_j z^j."""
        coefficients = self.coefficients(point)
        return np.append(1, -coefficients[: self.p]), np.append(1, coefficients[self.p :])

    def residuals(self, point: Array) -> Array:
        """The q innovations before the first residual, and the n - p residuals."""
        ar, ma = self.polynomials(point)
        inputs = np.convolve(self.x, ar, "valid") - point[INTERCEPT]
        return lfilter([1.0], ma, np.append(point[self.first_inputs], inputs))

    def regressors(self, point: Array, residuals: Array) -> Array:
        """Minus the residuals' slopes in the intercept, the first inputs and the coefficients."""
        p, q, n = self.p, self.q, self.x.size
        rows = np.full((point.size - INTERCEPT, residuals.size), NOT_QUITE_ZERO)
        rows[0, q:] = 1
        for lag in range(1, p + 1):
            rows[q + lag, q:] = self.x[p - lag : n - lag]
        for lag in range(1, q + 1):
            rows[lag, lag - 1] = -1
            rows[q + p + lag, lag:] = residuals[:-lag]
        return lfilter([1.0], self.polynomials(point)[1], rows) if q else rows

    def moments(self, regressors: Array) -> Array:
        """Their sums of products, kept invertible even if roots cancel exactly."""
        moments = regressors @ regressors.T
        return moments + np.diag(RIDGE * moments.diagonal())

    def level(self, point: Array) -> float:
        """The centre of the innovations of the series itself, in `unit`."""
        ar, ma = self.polynomials(point)
        return (point[INTERCEPT] + self.origin / self.unit * ar.sum()) / ma.sum()

    def innovations(self, point: Array) -> Array:
        """The n - p residuals of the series itself."""
        return self.unit * (self.residuals(point)[self.q :] + self.level(point))

    def gamma(self, point: Array) -> float:
        """The innovations' scale."""
        return self.unit * math.exp(point[LOG_WIDTH]) / width(point[0])

    def delta(self, point: Array) -> float:
        """The innovations' S0 location."""
        alpha, beta, log_width = point[LAW].tolist()
        gamma = math.exp(log_width) / width(alpha)
        return self.unit * (self.level(point) - gamma * centre(alpha, beta))

    def loglik(self, point: Array) -> float:
        """The sum of the log-densities of the series' own n - p residuals."""
        alpha, beta, log_width = point[LAW].tolist()
        z = self.residuals(point)[self.q :] * math.exp(-log_width)
        chunks = np.array_split(z, 1 + z.size // CHUNK)
        total = sum(log_density(alpha, beta, chunk)[VALUE].sum() for chunk in chunks)
        return total - z.size * (log_width + math.log(self.unit))

    def expand(self, point: Array) -> Expansion:
        """What the search maximises, with its derivatives. It is for the rescaled series."""
        alpha, beta, log_width = point[LAW].tolist()
        residuals, per_width = self.residuals(point), math.exp(-log_width)
        shifts = self.regressors(point, residuals) * per_width  # each acts as the centre does
        value, gradient, by_centre = -residuals.size * log_width, np.zeros(point.size), []
        hessian, products = np.zeros((2, point.size, point.size))
        for start in range(0, residuals.size, CHUNK):
            shift = shifts[:, start : start + CHUNK]
            rows = log_density(alpha, beta, residuals[start : start + CHUNK] * per_width)
            first = rows[SCORES]
            scores = np.vstack([first[LAW], first[CENTRE] * shift])
            value += rows[VALUE].sum()
            gradient += scores.sum(axis=1)
            products += scores @ scores.T
            hessian[LAW, LAW] += rows.sum(axis=1)[SECOND[LAW, LAW]]
            # The slope of each of `scores` in the centre, and so in each regressor's coefficient.
            mixed = np.vstack([rows[SECOND[CENTRE, LAW]], rows[SECOND[CENTRE, CENTRE]] * shift])
            hessian[:, REGRESSION] += mixed @ shift.T
            by_centre.append(first[CENTRE].copy())
        hessian[REGRESSION, LAW] = hessian[LAW, REGRESSION].T
        hessian[REGRESSION, REGRESSION] += self.ma_curvature(
            point, shifts, np.concatenate(by_centre)
        )
        if alpha == 2:  # β has no effect, and any curvature keeps Newton's method from moving it
            hessian[1, 1] = -1
        here = self.in_partials(point, Expansion(value, gradient, hessian, products))
        return self.integrated(point, here)

    def integrated(self, point: Array, here: Expansion) -> Expansion:
        """Laplace's correction, which integrates out the intercept and the first inputs.

        Maximising over them would draw the MA part to the unit circle, where their effect lasts.
        For MA partials r_k it is q log width + Σ ½k log(1 - r_k²) + log(1 - r_k). That holds in
        a long series, and in a finite one the poles at r_k = ±1 lie a little further out.
        """
        places, half = np.arange(point.size - self.q, point.size), np.arange(1, self.q + 1) / 2
        pole = 1 + EASING / self.x.size
        above, below = pole - point[places], pole + point[places]
        here.gradient[LOG_WIDTH] += self.q
        here.gradient[places] += half / below - (half + 1) / above
        here.hessian[places, places] -= half / below**2 + (half + 1) / above**2
        correction = self.q * point[LOG_WIDTH] + half @ np.log(below) + (half + 1) @ np.log(above)
        return here._replace(value=here.value + correction)

    def ma_curvature(self, point: Array, shifts: Array, by_centre: Array) -> Array:
        """The part of the Hessian that arises because residuals are not linear in the MA part."""
        out = np.zeros((len(shifts), len(shifts)))
        backwards = lfilter([1.0], self.polynomials(point)[1], by_centre[::-1])[::-1]
        for lag in range(1, self.q + 1):
            out[self.q + self.p + lag] = -(shifts[:, :-lag] @ backwards[lag:])
        return out + out.T

    def in_partials(self, point: Array, here: Expansion) -> Expansion:
        """Derivatives in the coefficients, carried over to the partials as at a maximum."""
        chain = np.eye(point.size)
        chain[:, self.partials] = self.coefficient_slopes(point)
        hessian, products = chain @ here.hessian @ chain.T, chain @ here.score_products @ chain.T
        usable = np.isfinite(here.value + hessian.sum() + products.sum())
        return Expansion(
            here.value if usable else -np.inf, chain @ here.gradient, hessian, products
        )
