"""What a study's replication costs, beside one `fit(x).gof` of release 1.1.0."""

from measure import ROOT, cpu  # isort: split

import subprocess
import sys
import tempfile

import numpy as np

import stablequant as sq
from stablequant.estimation.methods import make_estimator
from stablequant.inference.standard_errors import COVARIANCES, uncertainty
from stablequant.study.rejection import pvalues
from stablequant.study.tests import TESTS

RELEASE, ROUNDS = "570142e", 9
EARLIER = """
import time, stablequant as sq
assert not hasattr(sq.Fit, "drift")
series = sq.LinearProcess(sq.Stable(1.5, 0.5), ma=[0.4]).simulate(720, 50, rng=0)
sq.fit(series[0]).gof
start = time.process_time()
for x in series:
    sq.fit(x).gof
print((time.process_time() - start) / len(series))
"""
series = sq.LinearProcess(sq.Stable(1.5, 0.5), ma=[0.4]).simulate(720, 250, rng=0)
estimator, rng = make_estimator("mcculloch"), np.random.default_rng(0)


def cost(cov=None, tests=(), count=None):
    """The seconds for each series, where the estimates are made a block at a time."""
    block = series[:count]

    def replicate():
        for x, params in zip(block, estimator.estimate(block), strict=True):
            if cov:
                errors = uncertainty(x, params, estimator, cov, rng)
                errors.stderr, errors.conf_int(0.95)
            pvalues(x, params, estimator, tests)

    return cpu(replicate) / len(block)


with tempfile.TemporaryDirectory() as folder:
    archive = subprocess.check_output(["git", "archive", f"{RELEASE}:scripts"], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    command = [sys.executable, "-c", EARLIER]
    cost("hac", TESTS, count=1)
    rounds = [
        (float(subprocess.check_output(command, cwd=folder)), cost("hac", TESTS))
        for _ in range(ROUNDS)
    ]
earlier, ours = np.min(rounds, axis=0)  # other work on the machine can only add time
print(f"an estimate from 720 values, with HAC intervals and both tests: {1e3 * ours:.2f} ms")
print(f"  1/{earlier / ours:.1f} of release 1.1.0's {1e3 * earlier:.1f} ms (target 1/5)")
for cov in COVARIANCES:
    print(f"  {cov} intervals: {1e3 * cost(cov, count=10 if cov == 'bootstrap' else None):.2f} ms")
for test in TESTS:
    print(f"  the test {test}: {1e3 * cost(tests=[test]):.2f} ms")
