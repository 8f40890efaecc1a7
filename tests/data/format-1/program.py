"""A program written for release 1.0.0. program.json is what that release printed."""

import json

import numpy as np

import stablequant as sq

results = {}
for k, params in enumerate([(1.5, 0.5, 2, 1), (1.0, -1.0, 3, 0), (0.4, 0.2, 1, 0), (2.0, 0, 1, 5)]):
    law, x = sq.Stable(*params), [-30, -1, 0.5, 7]
    results[f"law {k}"] = [law.pdf(x), law.cdf(x), law.sf(x), law.ppf([0.001, 0.3, 0.9, 0.999])]
    results[f"draws {k}"] = law.rvs((3, 5000), rng=k)[:, ::1250]
    results[f"s1 {k}"] = [law.to_s1(), sq.Stable.from_s1(*params).params]

for k, (ma, ar) in enumerate([([0.4], []), ([0.3], [0.6]), ([], [0.5, -0.3])]):
    process = sq.LinearProcess(sq.Stable(1.4, 0.3, gamma=2, delta=1), ma=ma, ar=ar)
    x = process.simulate(720, replications=3, rng=np.random.default_rng(k))
    results[f"series {k}"] = [*x[:, ::180], process.marginal.params]
    results[f"theory {k}"] = [
        sq.asymptotic_covariance(process).diagonal(),
        sq.asymptotic_covariance(process, "mcculloch", perturbation=400).diagonal(),
        sq.quantile_covariance(process, [0.1, 0.5]).ravel(),
        sq.sample_joint_cdf(x[0], [0, 3], lag=1).ravel(),
    ]
    for method in ("mcculloch", "efficient"):
        params, flags = sq.estimate(x, method, return_flags=True)
        printed = sq.estimate(x, method=method, quantile_rule="printed", inversion="spline")
        fit = sq.fit(x[0], method, "iid", rng=1)
        results[f"{method} {k}"] = [*params, *printed, fit.params, fit.law.params, fit.stderr]
        results[f"{method} facts {k}"] = [fit.n, fit.bandwidth, len(fit.flags), flags["failed"][0]]
        results[f"{method} shapes {k}"] = [fit.cov.shape, fit.conf_int(level=0.9).shape]
        results[f"{method} keys {k}"] = [fit.to_dict()["s1"]["delta"], fit.widening[0]]

print(json.dumps({name: np.array(value, dtype=float).tolist() for name, value in results.items()}))
