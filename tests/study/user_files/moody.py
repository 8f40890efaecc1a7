"""An estimator that goes wrong in every way that a study counts. The series decides which."""

import warnings

import numpy as np

MOODS = ("raises", "nan", "infinite", "warns", "no influence", "on the edge", *["well"] * 4)


def mood(series):
    return MOODS[np.argmax(series[: len(MOODS)])]


def params_of(series):
    low, middle, high = np.quantile(series, [0.25, 0.5, 0.75])
    shape = 0.3 * np.tanh(series[-2:]) + [1.5, 0.4]
    return {
        "nan": [2.0, 1.0, np.nan, middle],  # what is left of these two must be counted nowhere
        "infinite": [-np.inf, *shape, middle],
        "on the edge": [2.0, -1.0, (high - low) / 2, middle],
    }.get(mood(series), [*shape, (high - low) / 2, middle])


def estimate(x):
    for series in x:
        if mood(series) == "raises":
            raise ArithmeticError(f'no fit,\n"{series[0]}" is too large')
        if mood(series) == "warns":
            warnings.warn(f"{series[3]} is large", stacklevel=1)
    return [params_of(series) for series in x]


def influence(x, params):
    if mood(x) == "no influence":
        raise LookupError("no influence")
    return np.tanh([x, x / 2, x / 3, x - params[3]])
