"""Longer runs of two comparisons in the tests. Run with PYTHONPATH=tests."""

import numpy as np

import real_series
import stablequant as sq
from hard_regions import REGIONS, points
from mpmath_reference import by_nolan

for name in [*real_series.PRICES, *real_series.RETURNS]:
    x = real_series.load(name)
    hac, bootstrap = sq.fit(x), sq.fit(x, cov="bootstrap")
    plain = real_series.arch_bootstrap_errors(x, hac.bandwidth)
    print(
        f"{name}, {len(hac.flags)} flags: HAC errors over our bootstrap's "
        f"{(hac.stderr / bootstrap.stderr).round(2)}, over arch's {(hac.stderr / plain).round(2)}"
    )

for region in REGIONS:
    absolute = relative = 0.0
    for alpha, beta, x in points(region, 30):
        law, exact = sq.Stable(alpha, beta), np.array(by_nolan(alpha, beta, x))
        error = np.abs([law.pdf(x), law.cdf(x), law.sf(x)] - exact)
        absolute = max(absolute, error.max())
        relative = max(relative, (error[exact > 1e-100] / exact[exact > 1e-100]).max())
    print(f"{region}: worst error {absolute:.0e} absolute, {relative:.0e} relative", flush=True)
