"""A process with some constant series, on which the built-in estimators fail."""

from stablequant import Stable


def simulate(law, n, count, rng, shift):
    x = law.rvs((count, n), rng) + shift
    x[1::4] = shift
    return x


def marginal(law, shift):
    return Stable(law.alpha, law.beta, law.gamma, law.delta + shift)
