"""Simulating, estimating and fitting, beside SciPy, pystab and levy-stable."""

from measure import alone, cpu, scipy_seconds_per_series  # isort: split

import levy
import numpy as np
import stab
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
print("a fit of 10 million points:", alone(setup, "sq.fit(x)"))

series, likelihood = law.rvs((200, 720), rng=0), []
slow = cpu(lambda: likelihood.extend(levy.fit(x).params.as_tuple() for x in series))
fast = cpu(lambda: sq.estimate(series, "efficient"), repeats=9)
print(f"efficient estimator: {1e6 * fast / 200:.0f} µs a series")
print(f"  1/{slow / fast:.0f} of maximum likelihood's {slow / 200:.2f} s (target 1/1000)")
estimates = {method: sq.estimate(series, method) for method in ("mcculloch", "efficient")}
estimates["maximum likelihood"] = np.array(likelihood)[:, [0, 1, 3, 2]]  # its δ comes before γ
for name, values in estimates.items():
    error = np.sqrt(((values - law.params) ** 2).mean(axis=0))
    print(f"  root mean squared error of α, β, γ, δ, {name}: {error.round(4)}")
