"""What happens to each series of a study, found one at a time and without `stablequant.study`."""

import hashlib
import json
import math
from dataclasses import dataclass, field

import numpy as np

import stablequant as sq
from stablequant.estimation.user import UserEstimator
from stablequant.inference.standard_errors import uncertainty
from stablequant.study.rejection import pvalues
from study.tiny_study import USER_FILES
from study.user_files import drifting, moody, nanmedian, stalling

NAMES = ("alpha", "beta", "gamma", "delta")


@dataclass
class Outcome:
    """What one estimator made of one series. Whatever it failed to give is left out."""

    estimates: dict = field(default_factory=dict)  # by parameter
    intervals: dict = field(default_factory=dict)  # (stderr, low, high), by cov and parameter
    pvalues: dict = field(default_factory=dict)  # by test
    faults: dict = field(default_factory=dict)  # (kind, message), by stage


def generator(seed, law, process, n, *position):
    """The stream that every release has used. A change would make all earlier shards foreign."""
    cell = dict(zip(NAMES, law, strict=True), n=n)
    cell |= {part: np.trim_zeros(process.get(part, []), "b") for part in ("ma", "ar")}
    cell |= {"process": process["name"]} if "name" in process else {}
    key = int(hashlib.sha256(json.dumps(cell, sort_keys=True).encode()).hexdigest()[:16], 16)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(key, *position)))


def draw(seed, law, process, n, count, block_values):
    drawn, size = [], block_values // n
    for block in range(math.ceil(count / size)):
        rng = generator(seed, law, process, n, block)
        if "name" in process:
            file = {"stalling": stalling, "drifting": drifting}[process["name"]]
            drawn += [*file.simulate(sq.Stable(*law), n, size, rng, **process.get("settings", {}))]
        else:
            drawn += [*sq.LinearProcess(sq.Stable(*law), **process).simulate(n, size, rng)]
    return drawn[:count]


def outcome(x, estimator, config):
    if isinstance(estimator, str):
        return built_in(x, estimator, config)
    if estimator["name"] == "nanmedian":
        ((delta, gamma),) = nanmedian.estimate(x[None], **estimator["settings"])
        return from_file(x, estimator, config, {"gamma": gamma, "delta": delta})
    mood = moody.mood(x)
    if mood == "raises":
        message = f'ArithmeticError: no fit, "{x[0]}" is too large'
        return Outcome(faults={"estimate": ("error", message)})
    if mood in ("nan", "infinite"):
        return Outcome(faults={"estimate": ("nan", "the estimate is not a finite number")})
    found = from_file(x, estimator, config, dict(zip(NAMES, moody.params_of(x), strict=True)))
    if mood == "warns":
        found.faults["estimate"] = "warning", f"UserWarning: {x[3]} is large"
    return found


def built_in(x, method, config):
    """As an analyst would get it."""
    if min(x) == max(x):
        return Outcome()
    options = {key: config[key] for key in ("quantile_rule", "inversion")}
    found = Outcome(dict(zip(NAMES, sq.estimate(x, method, **options), strict=True)))
    for cov in config["intervals"]:
        fit = sq.fit(x, method, cov=cov)
        found.intervals[cov] = by_parameter(fit.stderr, fit.conf_int(0.95))
    if config["tests"]:
        found.pvalues = {"gof": fit.gof.pvalue, "drift": fit.drift.pvalue}
    return found


def from_file(x, entry, config, estimates):
    """`fit` takes no estimator from a file, so this calls what `fit` calls."""
    estimator = UserEstimator(entry["name"], USER_FILES / entry["file"], entry.get("settings"))
    found, params = Outcome(estimates), np.array([(estimator.fixed | estimates)[p] for p in NAMES])
    for cov in config["intervals"]:
        if entry["name"] == "moody" and moody.mood(x) == "no influence":
            found.faults[cov] = "error", "LookupError: no influence"
        else:
            errors = uncertainty(x, params, estimator, cov, rng=None)
            found.intervals[cov] = by_parameter(errors.stderr, errors.conf_int(0.95))
    tests = ["gof", "drift"] if len(estimates) == 4 else ["drift"]
    found.pvalues = dict(zip(tests, pvalues(x, params, estimator, tests), strict=True))
    return found


def by_parameter(stderr, limits):
    return {name: (stderr[k], *limits[k]) for k, name in enumerate(NAMES)}
