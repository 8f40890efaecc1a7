"""Simulating, estimating and fitting, beside SciPy, pystab and levy-stable."""

from measure import alone, cpu, scipy_seconds_per_series  # isort: split

import levy
import numpy as np
import stab
from scipy.optimize import minimize
from scipy.stats import levy_stable

import stablequant as sq

law = sq.Stable(1.5, 0.5)
process = sq.LinearProcess(law, ma=[0.4])  # the peers are spared the moving average

ours = cpu(lambda: sq.estimate(process.simulate(720, 2000, rng=0)), repeats=9) / 2000
scipy = scipy_seconds_per_series()
pystab = cpu(lambda: stab.fit_quantiles(stab.stables(1.5, 0.5, 720)), repeats=2000)
print(f"simulating and estimating a series of 720: {1e6 * ours:.0f} µs")
print(f"  1/{scipy / ours:.0f} of SciPy's time (target 1/12)")
print(f"  1/{pystab / ours:.0f} of pystab's time (target 1/3)")

x = process.simulate(720, rng=0)
calls = [lambda: sq.fit(x), lambda: sq.fit(x).conf_int(), lambda: levy_stable._fitstart(x)]
fit, intervals, start = np.median([[cpu(call, 25) for call in calls] for _ in range(40)], axis=0)
print(f"a fit with HAC errors: {1e3 * fit:.2f} ms, {fit / start:.1f} times _fitstart (target 5)")
print(f"  with its intervals: {intervals / start:.1f} times")
setup = "x = sq.LinearProcess(sq.Stable(1.5), ar=[0.7]).simulate(10**7, rng=0); sq.fit(x[:99])"
print("a fit of 10 million points, with its test and flags:", alone(setup, "str(sq.fit(x))"))

series, likelihood = law.rvs((200, 720), rng=0), []
slow = cpu(lambda: likelihood.extend(levy.fit(x).params.as_tuple() for x in series))
fast = cpu(lambda: sq.estimate(series, "efficient"), repeats=9)
print(f"efficient estimator: {1e6 * fast / 200:.0f} µs a series")
print(f"  1/{slow / fast:.0f} of levy-stable's {slow / 200:.2f} s (target 1/1000)")
first = cpu(lambda: sq.estimate(series[0], "mle"))
mle = cpu(lambda: sq.estimate(series, "mle"), repeats=3)
scipy_fit = cpu(lambda: levy_stable.fit(series[0]))  # one series, as it takes minutes
print(f"maximum likelihood: {1e3 * mle / 200:.1f} ms a series, and {first:.2f} s for the first")
print(f"  1/{slow / mle:.0f} of levy-stable's time (target 1/10)")
print(f"  1/{200 * scipy_fit / mle:.0f} of SciPy's {scipy_fit:.0f} s (target 1/1000)")
setup = "x = sq.Stable(1.5, 0.5).rvs(10**6, rng=0)"
print("  a million points:", alone(setup, "sq.estimate(x, 'mle')"))
estimates = {method: sq.estimate(series, method) for method in ("mcculloch", "efficient", "mle")}
estimates["levy-stable"] = np.array(likelihood)[:, [0, 1, 3, 2]]  # its δ comes before γ
for name, values in estimates.items():
    error = np.sqrt(((values - law.params) ** 2).mean(axis=0))
    print(f"  root mean squared error of α, β, γ, δ, {name}: {error.round(4)}")


def shortfall(x, truth):
    """How much higher Nelder and Mead's method gets on the exact log-likelihood.

    It starts from our estimate, and again from the true parameters. It resolves about 1e-5.
    """

    def loss(params):
        alpha, beta, gamma, delta = params
        return -sq.Stable(min(alpha, 2), np.clip(beta, -1, 1), gamma, delta).logpdf(x).sum()

    ours, losses = sq.estimate(x, "mle"), []
    for start, size in ((ours, 0.003), (np.array(truth.params), 0.05)):
        simplex = start - size * np.eye(5, 4) * [1, np.copysign(1, start[1]), 1, 1]
        options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": 1e-5}
        with np.errstate(invalid="ignore"):
            losses.append(minimize(loss, start, method="Nelder-Mead", options=options).fun)
    return loss(ours) - min(losses)


laws = [sq.Stable(a, b) for a in (0.6, 0.8, 1, 1.3, 1.6, 1.9, 1.98, 2) for b in (0, 0.9, -1)]
worst = max(shortfall(law.rvs(720, rng=seed), law) for seed, law in enumerate(laws))
print(f"log-likelihood below the maximum, at worst of {len(laws)} laws: {worst:.1g} (target 0.001)")
