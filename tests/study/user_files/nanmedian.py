"""An estimator of two parameters, in an order of its own. Its name holds the letters of NaN."""

import numpy as np

PARAMETERS = ["delta", "gamma"]


def estimate(x, factor):
    middle = np.median(x, axis=1)
    return np.column_stack([middle, 0.1 + factor * np.median(np.abs(x.T - middle), axis=0)])


def influence(x, params):
    return np.sign([x - params[0], np.abs(x - params[0]) - params[1]])
