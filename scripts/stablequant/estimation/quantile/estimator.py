"""Estimators that match sample quantiles to those of a law, and their influence series."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ...core.arguments import Array, chosen
from ..interface import Estimator, Mask, Theory
from .lookup import INVERSIONS, LEVELS, LOWEST_ALPHA, SUPPORTED_ALPHA, LookupTable, shipped_table
from .sample_quantiles import QUANTILE_RULES, bridge, sample_quantiles, slope_operator, sparsity

CHUNK = 1024  # series estimated at once, which bounds the memory
NEARLY_TWO = 2 - 1e-4  # at α = 2 the Jacobian is singular in β; its other rows have a limit there


class QuantileEstimator(Estimator):
    """An estimate that solves A (ξ̂ - ξ(α, β, γ, δ)) = 0, for sample quantiles ξ̂."""

    options = ("table", "quantile_rule", "inversion")
    lowest_alpha, rough_below = LOWEST_ALPHA, SUPPORTED_ALPHA
    needs_whole_blocks = True
    seconds_per_lag = 0.3  # measured with all 25 levels

    def __init__(
        self,
        table: LookupTable | None = None,
        quantile_rule: str = "midpoint",
        inversion: str = "refined",
    ) -> None:
        chosen("quantile_rule", quantile_rule, QUANTILE_RULES)
        chosen("inversion", inversion, INVERSIONS)
        self.table = table or shipped_table()
        self.quantile_rule, self.inversion = quantile_rule, inversion

    @abstractmethod
    def levels(self, n: float) -> Array:
        """The levels used on n values: some of `lookup.LEVELS`, with the quartiles among them."""

    @abstractmethod
    def solve(self, quantiles: Array, levels: Array) -> Array:
        """A row (α̂, β̂, γ̂, δ̂) for each row of sample quantiles."""

    @abstractmethod
    def contrasts(self, levels: Array, standard: Array, gradient: Array) -> Array:
        """The matrix A, 4 × levels. Its second row is dropped where β̂ is held at ±1.

        `standard` is ξ at γ = 1, δ = 0 and `gradient` is ∂ξ/∂(α, β, γ, δ), levels × 4. Both may
        have a leading axis of laws.
        """

    def estimate(self, x: Array) -> Array:
        levels = self.levels(x.shape[1])
        out = np.full((len(x), 4), np.nan)
        for start in range(0, len(x), CHUNK):
            with np.errstate(all="ignore"):
                q = sample_quantiles(np.sort(x[start : start + CHUNK]), levels, self.quantile_rule)
                inner = np.diff(q[:, levels.searchsorted([0.25, 0.75])])[:, 0]
                usable = np.flatnonzero(np.isfinite((q[:, -1] - q[:, 0]) / inner))
            if usable.size:
                out[start + usable] = self.solve(q[usable], levels)
        return out

    def flags(self, params: Array, n: int) -> dict[str, Mask]:
        fewer = self.levels(n).size < self.levels(np.inf).size
        return super().flags(params, n) | {"fewer_levels": np.full(len(params), fewer)}

    def explain(self, flag: str, n: int) -> str:
        levels = self.levels(n)
        if flag == "fewer_levels":
            return f"{levels.size} of {self.levels(np.inf).size}"
        return (
            f"between their {100 * levels[0]:g}% and {100 * levels[-1]:g}% quantiles the data are "
            "spread no more widely than normal data. This estimator examines nothing beyond those"
        )

    def asymptotic_covariance(self, theory: Theory, perturbation: float | None) -> Array:
        """J Σ J', for the covariance Σ of the sample quantiles and the estimate's Jacobian J."""
        levels = self.levels(np.inf)
        sigma, standard = theory.quantile_covariance(levels), theory.quantiles(levels)
        if perturbation is None:
            jacobian = self.jacobian(levels, standard, *theory.quantile_slopes(levels))
        else:
            jacobian = self.perturbed_jacobian(levels, standard, perturbation)
        return jacobian @ sigma @ jacobian.T

    def influence(self, x: Array, params: Array) -> Array:
        """J (p - 1{x_t ≤ ξ̂_p}) / f(ξ_p). It is bounded, so heavy tails do it no harm."""
        z, levels = (x - params[3]) / params[2], self.levels(x.size)
        slopes, fitted = self.linearise(x.size, *params[:2])
        ordered = np.sort(z)
        quantiles = sample_quantiles(ordered, levels)
        # It is a step function of z_t, which rises by a column of J/f at each quantile.
        steps = np.zeros((4, levels.size + 1))
        np.cumsum(slopes * sparsity(ordered, levels, quantiles, fitted), axis=1, out=steps[:, 1:])
        influence = steps.take(quantiles.searchsorted(z), axis=1)
        influence -= influence.mean(axis=1, keepdims=True)
        return influence

    def jacobian(
        self,
        levels: Array,
        standard: Array,
        by_alpha: Array,
        by_beta: Array,
        *,
        free: Sequence[int] = range(4),
    ) -> Array:
        """J = ∂(α̂, β̂, γ̂, δ̂)/∂ξ̂ = (AM)⁻¹A at γ = 1, from the standard quantiles and their slopes.

        It has a row for each `free` parameter. The others are held, and their contrasts dropped.
        """
        gradient = np.stack([by_alpha, by_beta, standard, np.ones_like(standard)], axis=-1)  # M
        contrasts = self.contrasts(levels, standard, gradient)[..., free, :]
        return np.linalg.solve(contrasts @ gradient[..., free], contrasts)

    def perturbed_jacobian(self, levels: Array, standard: Array, constant: float) -> Array:
        """The paper's J at γ = 1: central differences, of size Δξ = (ξ_0.75 - ξ_0.25)/C."""
        step = np.diff(standard[levels.searchsorted([0.25, 0.75])]) / constant
        moves = step * np.eye(levels.size)
        up, down = self.solve(standard + moves, levels), self.solve(standard - moves, levels)
        return ((up - down) / (2 * step)).T

    @lru_cache(maxsize=1)  # noqa: B019 (one set of errors asks twice)
    def linearise(self, n: int, alpha: float, beta: float) -> tuple[Array, Array]:
        """The Jacobian J and the sparsities 1/f(ξ_p) of a standard law, from the table."""
        levels = self.levels(n)
        law = np.array([min(alpha, NEARLY_TWO)]), np.array([beta])
        standard = np.concatenate(self.table.standard(LEVELS, *law))
        fitted = np.hypot(1, standard[0]) * (slope_operator(*LEVELS) @ np.arcsinh(standard[0]))
        used = LEVELS.searchsorted(levels)
        standard, fitted = standard[:, used], fitted[used]
        slopes = self.jacobian(levels, *standard)
        if abs(beta) == 1:
            # β̂ is then held on its bound about half of the time. Each other parameter has one
            # variance with β estimated and one with β held, and the larger of them counts.
            held = slopes.copy()
            held[[0, 2, 3]] = self.jacobian(levels, *standard, free=[0, 2, 3])
            both = np.stack([slopes, held]) * fitted
            free_variance, held_variance = np.vecdot(both @ bridge(levels), both)
            slopes = np.where((held_variance > free_variance)[:, None], held, slopes)
        return slopes, fitted
