"""What theory says of a known process: asymptotic covariances, and their Cramér-Rao bound."""

from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Array, real_array
from ..core.calculus import derivative
from ..core.public import public
from ..distribution.parameters import Parameters, weighted_sum
from ..distribution.standard import DENSITY, StandardLaw
from ..estimation.interface import Estimator
from ..estimation.methods import make_estimator
from ..estimation.quantile.estimator import QuantileEstimator
from ..estimation.quantile.lookup import SUPPORTED_ALPHA
from ..processes import arma
from .joint import indicator_covariance

if TYPE_CHECKING:  # so that editing the sampler reruns no integration
    from ..processes.linear import LinearProcess

LEAST_C = 10  # with a smaller constant, a perturbation is no longer small beside the quartiles
STEP = 1e-5  # of the differences in α and β, which balances rounding against curvature
NEAREST_TO_TWO = 2 - 1e-6  # the largest α at which a slope in β stands clear of rounding
EDGE = 0.001  # from α = 2 and |β| = 1
REACH = 4.3  # of the trapezoid rule in t = asinh(asinh x), which then reaches |x| = 5e15
NODES, NODES_BELOW_ONE = 801, 4001  # tuned: for α from 1, and for the sharper peaks below it
SHAPE_STEP, SHIFT_STEP = 1e-6, 1e-5  # of the differences in α and β, and in asinh x; tuned


@public
def asymptotic_covariance(
    process: "LinearProcess", method: str = "mcculloch", *, perturbation: float | None = None
) -> Array:
    """The covariance of the normal limit of √n (estimate - truth), for a known process.

    For a quantile estimator it is J Σ J', where Σ is `quantile_covariance` and J is the
    derivative of the estimate with respect to the sample quantiles. For maximum likelihood it is
    the inverse of the Fisher information, and the process must be an independent sequence.

    Parameters
    ----------
    process : LinearProcess
        The process whose marginal law is estimated.
    method : {"mcculloch", "efficient", "mle"}
        The estimator, as in `estimate`.
    perturbation : float, optional
        The paper's constant C (it uses 400). J is then taken by central differences, of size
        the interquartile range over C. By default J is exact. Maximum likelihood has no J.

    Returns
    -------
    ndarray
        Of shape (4, 4), for the S0 parameters in the order α, β, γ, δ.

    Raises
    ------
    ValueError
        Where there is no normal limit (α = 2, or a marginal |β| = 1), below α = 0.6, and where
        the dependence lasts over 4,000 lags. For maximum likelihood, under any dependence.

    Examples
    --------
    >>> import stablequant as sq
    >>> process = sq.LinearProcess(sq.Stable(1.5, 0.5, 2, 1), ma=[0.4])
    >>> sq.asymptotic_covariance(process).diagonal().round(2).tolist()
    [5.92, 13.45, 10.77, 29.24]
    """
    return estimator_covariance(*parts(process), make_estimator(method), perturbation)


@public
def quantile_covariance(process: "LinearProcess", levels: ArrayLike) -> Array:
    """The covariance Σ of the normal limit of √n (ξ̂_p - ξ_p), for sample quantiles ξ̂_p.

        Σ_ij = Σ_h (G_h(ξ_i, ξ_j) - p_i p_j) / (f(ξ_i) f(ξ_j)),

    where G_h(a, b) = P(X_t ≤ a, X_(t+h) ≤ b) and f is the marginal density.

    Parameters
    ----------
    process : LinearProcess
        Unlike `asymptotic_covariance`, this allows α = 2 and |β| = 1.
    levels : array_like
        The probabilities p, each strictly between 0 and 1.

    Returns
    -------
    ndarray
        A square matrix, with a row for each level.

    Raises
    ------
    ValueError
        For a level outside (0, 1), below α = 0.6, and where the dependence lasts over 4,000 lags.

    Examples
    --------
    The median of independent Cauchy values has the asymptotic variance π²/4.

    >>> import stablequant as sq
    >>> sq.quantile_covariance(sq.LinearProcess(sq.Stable(1)), [0.5]).round(4).tolist()
    [[2.4674]]
    """
    levels = np.atleast_1d(real_array("levels", levels))
    if levels.ndim > 1 or levels.size == 0 or not ((levels > 0) & (levels < 1)).all():
        raise ValueError("levels must be a list of probabilities strictly between 0 and 1")
    return ProcessTheory(*parts(process)).quantile_covariance(levels) * process.marginal.gamma**2


def parts(process: "LinearProcess") -> tuple[Parameters, Sequence[float], Sequence[float]]:
    if not hasattr(process, "innovation"):
        raise ValueError(f"process must be a LinearProcess, not {process!r}")
    return process.innovation.params, process.ma, process.ar


def estimator_covariance(
    innovation: Parameters,
    ma: Sequence[float],
    ar: Sequence[float],
    estimator: Estimator,
    perturbation: float | None = None,
) -> Array:
    """`asymptotic_covariance`, for the parts of a process and any estimator."""
    if perturbation is not None and not (
        isinstance(perturbation, Real) and perturbation >= LEAST_C
    ):
        raise ValueError(f"perturbation must be a number, at least {LEAST_C}, not {perturbation!r}")
    alpha, beta, gamma, _ = arma.marginal(innovation, ma, ar)
    if alpha == 2 or abs(beta) == 1:
        edge = "α = 2, where β is not identified" if alpha == 2 else "|β| = 1"
        raise ValueError(
            f"the normal limit does not exist at {edge}: the estimate falls on that boundary "
            "about half of the time"
        )
    standard = estimator.asymptotic_covariance(ProcessTheory(innovation, ma, ar), perturbation)
    units = np.array([1, 1, gamma, gamma])
    return (standard + standard.T) / 2 * np.outer(units, units)


def exact_jacobian(estimator: QuantileEstimator, alpha: float, beta: float) -> Array:
    """J = ∂(α̂, β̂, γ̂, δ̂)/∂ξ̂ for the law S0(α, β, 1, 0)."""
    theory, levels = ProcessTheory(Parameters(alpha, beta), (), ()), estimator.levels(np.inf)
    return estimator.jacobian(levels, theory.quantiles(levels), *theory.quantile_slopes(levels))


class ProcessTheory:
    """The `Theory` that an estimator draws on: of a linear process, rescaled to γ = 1, δ = 0."""

    def __init__(self, innovation: Parameters, ma: Sequence[float], ar: Sequence[float]) -> None:
        if (alpha := innovation.alpha) < SUPPORTED_ALPHA:
            raise ValueError(f"the asymptotic covariance needs α ≥ {SUPPORTED_ALPHA}, not {alpha}")
        self.alpha, self.innovation_beta = alpha, innovation.beta
        self.weights = arma.weights(alpha, ma, ar)
        self.beta = float(weighted_sum(alpha, innovation.beta, self.weights)[0])
        self.law = StandardLaw(alpha, self.beta)

    def quantiles(self, levels: Array) -> Array:
        return self.law.quantiles(levels)

    def quantile_slopes(self, levels: Array) -> tuple[Array, Array]:
        """∂ξ_p/∂α and ∂ξ_p/∂β, from the law itself and not from the lookup table."""
        alpha, beta, z = self.alpha, self.beta, self.quantiles(levels)
        by_alpha = derivative(lambda a: StandardLaw(a, beta).quantiles(levels, z), alpha, STEP)
        # The slope in β vanishes like 2 - α, so beside α = 2 it is taken further off and scaled.
        near = min(alpha, NEAREST_TO_TWO)
        by_beta = derivative(
            lambda b: StandardLaw(near, b).quantiles(levels, z), beta, STEP / (2 - near) ** 0.5
        )
        return by_alpha, by_beta * (2 - alpha) / (2 - near)

    def quantile_covariance(self, levels: Array) -> Array:
        """σ_ij = Σ_h (G_h(ξ_i, ξ_j) - p_i p_j) / (f(ξ_i) f(ξ_j))."""
        z = self.quantiles(levels)
        density = self.law.values(z)[DENSITY]
        q = indicator_covariance(self.alpha, self.innovation_beta, self.weights, levels, z)
        return q / np.outer(density, density)

    def inverse_information(self) -> Array:
        if np.count_nonzero(self.weights) > 1:
            raise ValueError(
                "maximum likelihood's asymptotic covariance is computed for independent data only: "
                "under dependence it needs the covariance of the scores at every lag"
            )
        covariance = inverse_information(Parameters(self.alpha, self.beta))
        if np.isnan(covariance).any():
            raise ValueError(
                "the Fisher information is not computed within 0.001 of α = 2 or |β| = 1"
            )
        return covariance


def inverse_information(law: Parameters) -> Array:
    """The Cramér-Rao bound I⁻¹, where I is the covariance of one value's scores for (α, β, γ, δ).

    NaN within 0.001 of α = 2 or |β| = 1, where the information diverges.
    """
    alpha, beta, gamma, _ = law
    if alpha > 2 - EDGE or abs(beta) > 1 - EDGE:
        return np.full((4, 4), np.nan)
    t, dt = np.linspace(-REACH, REACH, NODES_BELOW_ONE if alpha < 1 else NODES, retstep=True)
    y, dy = np.sinh(t), np.cosh(t) * dt  # y = asinh x
    x = np.sinh(y)

    def log_density(alpha: float = alpha, beta: float = beta, shift: float = 0) -> Array:
        return StandardLaw(alpha, beta).log_values(np.sinh(y + shift))[DENSITY]

    by_x = derivative(lambda shift: log_density(shift=shift), 0, SHIFT_STEP) / np.cosh(y)
    by_alpha = derivative(lambda a: log_density(alpha=a), alpha, SHAPE_STEP)
    by_beta = derivative(lambda b: log_density(beta=b), beta, SHAPE_STEP)
    scores = np.stack([by_alpha, by_beta, -1 - x * by_x, -by_x])
    information = (scores * np.exp(log_density()) * np.cosh(y) * dy) @ scores.T
    inverse, units = np.linalg.inv(information), np.array([1, 1, gamma, gamma])
    return (inverse + inverse.T) / 2 * np.outer(units, units)
