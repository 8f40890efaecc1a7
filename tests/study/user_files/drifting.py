"""A process with no true values. Every other series has a trend, which the tests can find."""

import numpy as np


def simulate(law, n, count, rng):
    x = law.rvs((count, n), rng)
    x[::2] += np.linspace(0, 50, n)
    return x


def marginal(law):
    return None
