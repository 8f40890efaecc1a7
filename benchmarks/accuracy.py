"""Longer runs of two comparisons in the tests. Run with PYTHONPATH=tests."""

import numpy as np

import real_series
import stablequant as sq
from hard_regions import far_points, light_points, stored
from mpmath_reference import logs_by_laplace, logs_by_series

for name in [*real_series.PRICES, *real_series.RETURNS]:
    x = real_series.load(name)
    hac, bootstrap = sq.fit(x), sq.fit(x, cov="bootstrap")
    print(f"{name}: HAC errors over the bootstrap's {(hac.stderr / bootstrap.stderr).round(2)}")


def report(title, cases):
    """The worst relative errors over triples of a law, a point and the three exact logs there."""
    ours = np.array([[law.logpdf(x), law.logcdf(x), law.logsf(x)] for law, x, _ in cases])
    exact = np.array([logs for _, _, logs in cases])
    error = np.abs(np.subtract(ours, exact, where=ours != exact, out=np.zeros_like(ours)))
    print(
        f"{title}, {len(cases)} points: worst relative error "
        f"{(error / np.maximum(np.abs(exact), 1e-300)).max():.0e} in the logs, "
        f"and {error[exact > -700].max():.0e} in the values that do not underflow"
    )


for region, cases in stored().items():
    report(region, [(sq.Stable(alpha, beta), x, logs) for (alpha, beta, x), logs in cases])
report(
    "far power tails",
    [(sq.Stable(a, b), x, logs_by_series(a, b, x)) for a, b, x in far_points(300)],
)
report(
    "far light tails and edges of the support",
    [
        ((sq.Stable.from_s1 if a < 0.9 else sq.Stable)(a, b), x, logs_by_laplace(a, b, x, a < 0.9))
        for a, b, x in light_points(300)
    ],
)
