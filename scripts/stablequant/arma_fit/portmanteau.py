"""Is there dependence left in the residuals? Ljung and Box's test, on their ranks.

Ranks are bounded, so the test holds with infinite variance. It is made twice. The ranks themselves
show dependence in level. Their squared distance from the middle shows dependence in size, which is
volatility clustering. For independent values the two are uncorrelated, whatever the law.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ..core.arguments import Array
from ..core.public import public
from ..inference.summary import verdict

LAGS = 20  # beyond the number of coefficients, as is customary
VALUES_PER_LAG = 5  # at least, so a short series has fewer lags


@public
class Dependence(NamedTuple):
    """A test of whether residuals are independent.

    Examples
    --------
    >>> import stablequant as sq
    >>> sq.fit_process(sq.Stable(1.5).rvs(500, rng=0)).dependence.lags
    20
    """

    statistic: float  # the larger of the two Ljung-Box statistics
    pvalue: float  # of the two tests together
    level_pvalue: float
    size_pvalue: float
    lags: int

    def describe(self) -> str:
        """The verdict in words.

        Returns
        -------
        str
            The p-value, and what follows from it at the 5% level.

        Examples
        --------
        >>> import stablequant as sq
        >>> sq.fit_process(sq.Stable(1.5).rvs(500, rng=0).cumsum()).dependence.describe()
        'p < 1e-10, so independence is rejected at the 5% level'
        """
        return verdict("independence", self.pvalue)


def dependence(residuals: Array, coefficients: int) -> Dependence:
    """The test, for the residuals of a model with this many `coefficients`.

    With infinite variance the coefficients converge so fast that they cost no degrees of freedom.
    None are deducted, which makes the test a little cautious for normal data.
    """
    lags = min(LAGS, residuals.size // VALUES_PER_LAG - coefficients) + coefficients
    _, which, counts = np.unique(residuals, return_inverse=True, return_counts=True)
    ranks = (counts.cumsum() - counts / 2)[which] / residuals.size - 0.5
    statistics = np.array([ljung_box(ranks, lags), ljung_box(ranks**2, lags)])
    spread = 1 + 2 * lags / residuals.size  # the statistic's variance over that of χ²
    level, size = chdtrc(lags / spread, statistics / spread).tolist()
    least = min(level, size)
    together = least * (2 - least)  # Šidák's 1 - (1 - least)², which keeps a tiny p-value's digits
    return Dependence(float(statistics.max()), together, level, size, lags)


def ljung_box(series: Array, lags: int) -> float:
    """n (n + 2) Σ ρ_h² / (n - h), over the autocorrelations ρ_1 to ρ_lags."""
    n, centred = series.size, series - series.mean()
    sums = np.array([centred[h:] @ centred[: n - h] for h in range(lags + 1)])
    correlations = sums[1:] / max(sums[0], 1e-300)
    return float(n * (n + 2) * (correlations**2 / (n - np.arange(1, lags + 1))).sum())
