"""How often 95% intervals cover the truth, and how often the test of fit rejects at 5%.

Run with PYTHONPATH=tests. It prints a row for each kind of series; see --help for the choices.
"""

import argparse
import zlib
from itertools import product

import measure  # noqa: F401  (it sets one thread)

# isort: split
import numpy as np

import dependent_series as kinds
import stablequant as sq
from dependent_series import at_lag, linear

LAWS = list(product((1.2, 1.5, 1.8), (0.0, 0.2, 0.5)))
GROUPS = {
    "paper": [
        (f"α = {a}, β = {b}, θ = {theta}", linear(a, b, ma=[theta]), 720)
        for (a, b), theta in product(LAWS, (0.0, 0.2, 0.4))
    ],
    # The method's constants were chosen on these kinds, with other random numbers.
    "tuned": [
        *(
            (f"AR(1), φ = {phi}, α = {a}, β = {b}", linear(a, b, ar=[phi]), 720)
            for phi, (a, b) in product((0.7, 0.9), [(1.2, 0.5), (1.5, 0.0), (1.8, 0.2)])
        ),
        *(("AR at lag 12", linear(ar=at_lag(12, 0.7)), n) for n in (720, 5000)),
        ("MA at lag 24", linear(ma=at_lag(24, 0.9)), 2000),
        *(("clustered volatility", kinds.clustered_volatility, n) for n in (720, 2500)),
    ],
    "unseen": [
        ("AR at lag 7", linear(1.3, 0.4, ar=at_lag(7, 0.6)), 720),
        ("AR at lag 24", linear(1.7, ar=at_lag(24, 0.5)), 2000),
        *(("AR at lag 52", linear(ar=at_lag(52, 0.7)), n) for n in (720, 5000)),
        ("AR(1), φ = -0.8", linear(ar=[-0.8]), 720),
        *(("stochastic volatility", kinds.stochastic_volatility, n) for n in (720, 2500)),
        ("regimes of scale, 50 steps", kinds.regimes(50, scale=2.5), 720),
        ("regimes of level, 50 steps", kinds.regimes(50, shift=1.0), 720),
        ("regimes of scale, 500 steps", kinds.regimes(500, scale=2.5), 720),
        ("long memory, d = 0.3", kinds.long_memory, 720),
    ],
    "edges": [
        (f"α = {a}, β = {b}", linear(a, b), n)
        for a, b, n in [
            *[(2, 0, 720), (1.95, 0.5, 720), (1.9, 0.5, 300), (1.5, 0, 50)],
            *[(1.3, 1, 720), (1.6, -1, 720), (1.5, 0.9, 720), (0.7, 0.5, 720)],
        ]
    ],
    "unstable": [
        ("Student's t3", lambda n, count, rng: (rng.standard_t(3, (count, n)), None), 5000),
        ("Laplace", lambda n, count, rng: (rng.laplace(size=(count, n)), None), 720),
    ],
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("groups", nargs="+", choices=GROUPS)
parser.add_argument("--method", default="mcculloch")
parser.add_argument("--cov", default="hac")
parser.add_argument("--series", type=int, default=2000)
parser.add_argument("--gof", action="store_true", help="also test the fit, which takes longer")
options = parser.parse_args()

for name, kind, n in (case for group in options.groups for case in GROUPS[group]):
    seed = zlib.crc32(f"{name}, {n}".encode())
    series, truth = kind(n, options.series, np.random.default_rng(seed))
    fits = [sq.fit(x, options.method, options.cov) for x in series]
    line = f"{name:34} n = {n:4}"
    if truth is not None:
        low, high = np.array([fit.conf_int().T for fit in fits]).swapaxes(0, 1)
        covered = (low <= truth) & (truth <= high)
        line += "  covers" + "".join(f"{100 * share:6.1f}" for share in covered.mean(axis=0))
        line += "  median width" + "".join(f" {w:#.4g}" for w in np.median(high - low, axis=0))
    if options.gof:
        line += f"  rejects {np.mean([fit.gof.pvalue < 0.05 for fit in fits]):.1%}"
        line += f"  flagged {np.mean([bool(fit.flags) for fit in fits]):.1%}"
    print(line, flush=True)
