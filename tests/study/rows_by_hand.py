"""The rows that a study's CSV files should hold, from plain loops over its series."""

import json
from collections import defaultdict
from itertools import product
from math import isnan, nan, sqrt
from statistics import covariance, fmean, median, stdev, variance

import stablequant as sq
from study.series_by_hand import NAMES, draw, outcome
from study.theory_by_hand import cramer_rao_bounds, mcculloch_variances, true_values
from study.tiny_study import BLOCK_VALUES, USER_FILES

UNKNOWN = [nan] * 4


def expected_files(config):
    files, given = defaultdict(list), config["innovations"]
    for alpha, beta, process, n in product(
        given["alpha"], given["beta"], config["processes"], config["sample_sizes"]
    ):
        law, first = (alpha, beta, given["gamma"], given["delta"]), None
        cell = dict(zip(NAMES, law, strict=True), n=n, process=process.get("name", ""))
        cell |= {part: " ".join(map(str, process.get(part, []))) for part in ("ma", "ar")}
        drawn = draw(config["seed"], law, process, n, config["replications"], BLOCK_VALUES)
        for estimator in config["estimators"]:
            name = estimator if isinstance(estimator, str) else estimator["name"]
            outcomes = [outcome(x, estimator, config) for x in drawn]
            first = first or outcomes
            theory = theory_of(law, process, estimator, config["perturbation"])
            for file, rows in {
                "summary.csv": summary_rows(outcomes, first, theory, name, n),
                "distributions.csv": distribution_rows(outcomes, theory, n),
                "coverage.csv": coverage_rows(outcomes, theory, config["intervals"]),
                "tests.csv": rejection_rows(outcomes, config["tests"]),
                "faults.csv": fault_rows(outcomes, ["estimate", *config["intervals"]]),
                "estimates.csv.gz": estimate_rows(outcomes, process, config),
            }.items():
                for row in rows:
                    files[file].append(cell | {"estimator": name} | row)
    return dict(files)


def theory_of(law, process, estimator, perturbation):
    """For each parameter, the columns of summary.csv that no series affects."""
    variances = bounds = UNKNOWN
    if process.get("name") == "drifting":
        truth, note = UNKNOWN, "the marginal law is not stable, so there are no true values"
    elif process.get("name") == "stalling":
        truth = [*law[:3], law[3] + process["settings"]["shift"]]
        note = "no asymptotic variance is known for a process from a file"
    else:
        truth = true_values(*law, **process)
        variances, note = variances_of(law, process, estimator, perturbation)
        if not any(map(any, process.values())) and 0.6 <= law[0] < 2 and abs(law[1]) < 1:
            bounds = cramer_rao_bounds(*law)
    return {
        name: {"true_value": t, "asymptotic_variance": v, "cramer_rao": b, "note": note}
        for name, t, v, b in zip(NAMES, truth, variances, bounds, strict=True)
    }


def variances_of(law, process, estimator, perturbation):
    if not isinstance(estimator, str):
        return UNKNOWN, "no asymptotic variance is known for an estimator from a file"
    if estimator == "mcculloch" and perturbation is None:
        return mcculloch_variances(*law, *process.get("ma", [0.0])), ""
    try:  # tests/theory checks this function
        model = sq.LinearProcess(sq.Stable(*law), **process)
        return sq.asymptotic_covariance(model, estimator, perturbation=perturbation).diagonal(), ""
    except ValueError as reason:
        return UNKNOWN, str(reason)


def estimates_by_parameter(outcomes):
    values = defaultdict(list)
    for each in outcomes:
        for name, value in each.estimates.items():
            values[name].append(float(value))
    return values


def summary_rows(outcomes, first, theory, estimator, n):
    fits = [each.estimates for each in outcomes if each.estimates]
    lowest_alpha = 0.5 if estimator in ("mcculloch", "efficient") else nan
    counts = {
        "replications": len(fits),
        "failed": len(outcomes) - len(fits),
        "warned": sum("warning" in each.faults.get("estimate", ()) for each in outcomes),
        "gaussian": sum(fit.get("alpha") == 2 for fit in fits),
        "beta_edge": sum(fit.get("beta") in (-1, 1) for fit in fits),
        "below_table": sum(fit.get("alpha") == lowest_alpha for fit in fits),
        "fewer_levels": len(outcomes) if estimator == "efficient" and n < 500 else 0,
    }
    for name, values in estimates_by_parameter(outcomes).items():
        truth = theory[name]["true_value"]
        pairs = [
            (ours.estimates[name] - truth, theirs.estimates[name] - truth)
            for ours, theirs in zip(outcomes, first, strict=True)
            if ours.estimates and theirs.estimates
        ]
        row = spread(values, n) | accuracy(values, truth, n) | ratio_of_squares(pairs)
        yield {"parameter": name} | counts | theory[name] | row


def standard_error(values):
    """Of their mean."""
    return nan if isnan(values[0]) else stdev(values) / sqrt(len(values))


def spread(values, n):
    count, mean, sd = len(values), fmean(values), stdev(values)
    variance_mcse = standard_error([(value - mean) ** 2 for value in values]) * count / (count - 1)
    return {
        "mean": mean,
        "mean_mcse": sd / sqrt(count),
        "sd": sd,
        "sd_mcse": variance_mcse / (2 * sd) if sd else 0.0,
        "n_variance": n * variance(values),
        "n_variance_mcse": n * variance_mcse,
    }


def accuracy(values, truth, n):
    errors = [value - truth for value in values]
    squares = [error**2 for error in errors]
    rmse = sqrt(fmean(squares))
    return {
        "bias": fmean(errors),
        "bias_mcse": standard_error(errors),
        "rmse": rmse,
        "rmse_mcse": standard_error(squares) / (2 * rmse) if rmse else 0.0,
        "n_mse": n * fmean(squares),
        "n_mse_mcse": n * standard_error(squares),
    }


def ratio_of_squares(pairs):
    """The delta method for a ratio of means, in its textbook form."""
    top, bottom = ([error**2 for error in errors] for errors in zip(*pairs, strict=True))
    a, b = fmean(top), fmean(bottom)
    relative = covariance(top, top) / (a * a) + covariance(bottom, bottom) / (b * b)
    relative -= 2 * covariance(top, bottom) / (a * b)
    return {"mse_ratio": a / b, "mse_ratio_mcse": a / b * sqrt(relative / len(pairs))}


def distribution_rows(outcomes, theory, n):
    for name, values in estimates_by_parameter(outcomes).items():
        truth, sd = theory[name]["true_value"], sqrt(theory[name]["asymptotic_variance"] / n)
        row = {"parameter": name}
        for centre in (k / 4 for k in range(-16, 17)):
            count = sum(abs((value - truth) / sd - centre) < 1 / 8 for value in values)
            row[f"{centre:g}"] = nan if isnan(sd) else 4 * count / len(values)
        yield row


def share(name, hits):
    """A binomial share and its standard error."""
    p = fmean(hits) if hits else nan
    return {name: p, f"{name}_mcse": sqrt(p * (1 - p) / (len(hits) - 1))}


def coverage_rows(outcomes, theory, covs):
    for cov, (name, values) in product(covs, estimates_by_parameter(outcomes).items()):
        given = [each.intervals[cov][name] for each in outcomes if cov in each.intervals]
        truth, failed = theory[name]["true_value"], len(outcomes) - len(given)
        hits = [low <= truth <= high for _, low, high in given] + [False] * failed
        median_stderr = median(stderr for stderr, _, _ in given)
        yield share("coverage", [] if isnan(truth) else hits) | {
            "parameter": name,
            "cov": cov,
            "replications": len(given),
            "failed": failed,
            "median_stderr": median_stderr,
            "stderr_ratio": median_stderr / stdev(values),
            "median_width": median(high - low for _, low, high in given),
            "note": theory[name]["note"] if isnan(truth) else "",
        }


def rejection_rows(outcomes, tests):
    for test in tests:
        pvalues = [each.pvalues.get(test, nan) for each in outcomes]
        hits = [p < 0.05 for p in pvalues if not isnan(p)]
        counts = {"replications": len(hits), "failed": len(outcomes) - len(hits)}
        yield {"test": test} | counts | share("rejected", hits)


def fault_rows(outcomes, stages):
    """Here the messages of one stage and kind differ only in their numbers, so they share a row."""
    rows = {}
    for stage, (number, each) in product(stages, enumerate(outcomes)):
        if stage in each.faults:
            kind, message = each.faults[stage]
            row = {"stage": stage, "kind": kind, "message": message, "replication": number}
            rows.setdefault((stage, kind), row | {"count": 0})["count"] += 1
    return rows.values()


def estimate_rows(outcomes, process, config):
    row = {"seed": config["seed"]}
    if "name" in process:
        row["process_path"] = str(USER_FILES / process["file"])
        row["process_settings"] = json.dumps(process.get("settings", {}))
    elif any("name" in other for other in config["processes"]):
        row |= {"process_path": "", "process_settings": ""}
    for number, each in enumerate(outcomes):
        hats = {f"{name}_hat": each.estimates.get(name, nan) for name in NAMES}
        yield row | {"replication": number} | hats
