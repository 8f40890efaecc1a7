"""Fitting an ARMA process: accuracy and speed beside statsmodels, coverage, checks and scaling.

    python benchmarks/process.py [SERIES]

It needs statsmodels, and takes about six minutes with the default of 500 series a case.
"""

from measure import alone, cpu  # isort: split

import sys
import warnings

import numpy as np
from statsmodels.tsa.arima.model import ARIMA

import stablequant as sq

N = 720
SERIES = int(sys.argv[1]) if sys.argv[1:] else 500


def process(alpha, beta=0.0, ar=(0.6,), ma=(0.3,)):
    return sq.LinearProcess(sq.Stable(alpha, beta, 2, 1), ma=ma, ar=ar)


def label(truth):
    law = truth.innovation
    return f"α = {law.alpha}, β = {law.beta}, ar = {list(truth.ar)}, ma = {list(truth.ma)}"


def beside_statsmodels(alpha, target):
    truth, models, gaussian, seconds = process(alpha), [], [], np.zeros(3)
    series = truth.simulate(N, SERIES, rng=round(10 * alpha))
    for x in series:
        with warnings.catch_warnings(action="ignore"):
            seconds[0] += cpu(lambda x=x: gaussian.append(ARIMA(x, order=(1, 0, 1)).fit().params))
        seconds[1] += cpu(lambda x=x: models.append(sq.fit_process(x, ar=1, ma=1)))
        seconds[2] += cpu(models[-1].conf_int)
    params = np.array([model.params for model in models])
    ours, theirs = (
        np.median(np.abs(values - [0.6, 0.3]), axis=0)
        for values in (params[:, :2], np.array(gaussian)[:, 1:3])
    )
    efficient = sq.estimate(series, "efficient")[:, 0]
    ratio = np.mean((params[:, 2] - alpha) ** 2) / np.mean((efficient - alpha) ** 2)
    print(label(truth))
    print(f"  median error of ar and ma: {(ours / theirs).round(2)} of ARIMA's (target {target})")
    print(f"  time: {1e3 * seconds[1] / SERIES:.0f} ms, {seconds[1] / seconds[0]:.2f} of ARIMA's")
    print(f"    (target 1), and {seconds[1:].sum() / seconds[0]:.2f} with the intervals")
    print(f"  mean squared error of α: {ratio:.2f} of the efficient estimator's (target 0.5)")
    report(truth, models)


def report(truth, models):
    true = np.array([*truth.ar, *truth.ma, *truth.innovation.params])
    low, high = np.array([model.conf_int().T for model in models]).swapaxes(0, 1)
    covered = 100 * ((low <= true) & (true <= high)).mean(axis=0)
    cells = (f"{name} {share:.1f}" for name, share in zip(models[0].names, covered, strict=True))
    print(f"  coverage (target 90%): {', '.join(cells)}")
    print(f"  dependence rejected at the 5% level: {rejected(models):.1%}", flush=True)


def rejected(models):
    return np.mean([model.dependence.pvalue < 0.05 for model in models])


def fitted(series, ar, ma):
    return [sq.fit_process(x, ar=ar, ma=ma) for x in series]


def garch(count):
    """Gaussian GARCH(1, 1) series with a = 0.1 and b = 0.88."""
    x, variance = np.random.default_rng(0).normal(size=(N + 500, count)), np.ones(count)
    for row in x:
        row *= np.sqrt(variance)
        variance = 0.02 + 0.1 * row**2 + 0.88 * variance
    return x[500:].T


sq.fit_process(process(1.5).simulate(N, rng=0), ar=1, ma=1)  # so that no import is timed
for alpha, target in ((1.2, 0.4), (1.5, 0.65), (1.8, 1)):
    beside_statsmodels(alpha, target)

for seed, truth in enumerate(
    [
        process(1.5, ar=[0.5, -0.3], ma=[]),
        process(1.2, 0.5, ar=[0.5, 0.3], ma=[]),
        process(1.5, ar=[], ma=[0.5, 0.3]),
        process(1.8, 0.5, ar=[], ma=[-0.6, 0.3]),
        process(1.5, 0.8),
        process(1.3, -1),
        process(0.8),
        process(2),
    ]
):
    print(label(truth))
    report(truth, fitted(truth.simulate(N, SERIES, rng=seed), len(truth.ar), len(truth.ma)))

print("power of the test of dependence at the 5% level, after fitting AR(1)")
for name, series in {
    "the ARMA(1, 1) above, at α = 1.5": process(1.5).simulate(N, SERIES // 5, rng=0),
    "clustered volatility": garch(SERIES // 5),
}.items():
    print(f"  {name}: {rejected(fitted(series, 1, 0)):.0%}")

for n in (10**4, 10**5, 10**6):
    setup = (
        f"x = sq.LinearProcess(sq.Stable(1.5), ma=[0.3], ar=[0.6]).simulate({n}, rng=0); "
        "sq.fit_process(x[:999], 1, 1)"
    )
    print(f"a fit of {n:,} points:", alone(setup, "sq.fit_process(x, 1, 1)"))
