"""Studies small enough to check by hand, and the calls that the scripts make to run them."""

import shutil
from pathlib import Path

from stablequant.core.storage import write_arrays, write_csv
from stablequant.estimation.quantile.lookup import shipped_table
from stablequant.study.batch import Batch
from stablequant.study.cell import frozen_file
from stablequant.study.coverage import intervals
from stablequant.study.estimates import write_estimates
from stablequant.study.plan import FOLDERS, SHARD_RULES, JobKind, Plan
from stablequant.study.rejection import p_values
from stablequant.study.simulation import file_theory
from stablequant.study.summary import FAULT_COLUMNS, summarise
from stablequant.study.theory import cell_theory

USER_FILES = Path(__file__).with_name("user_files")
BLOCK_VALUES = 500  # in place of the real size, so that a few series span several blocks
COMMON = {
    "seed": 1,
    "replications": 9,
    "shard_size": 7,
    "sample_sizes": [60],
    "innovations": {"alpha": [1.5], "beta": [0.5], "gamma": 2.0, "delta": 1.0},
    "processes": [{"ma": [0.0]}],
    "estimators": ["mcculloch"],
    "intervals": [],
    "tests": [],
    "quantile_rule": "midpoint",
    "inversion": "refined",
    "perturbation": None,
}
DIFFERENCES = {
    "built-in": {
        "sample_sizes": [40, 100],  # 40 values are too few for the test of fit
        "processes": [{"ma": [0.0]}, {"ma": [-0.4]}],
        "estimators": ["mcculloch", "efficient"],
        "intervals": ["iid", "hac"],
        "tests": ["gof", "drift"],
    },
    "edges": {
        "seed": 2,
        "innovations": {"alpha": [0.5, 1.5, 2.0], "beta": [-1.0, 0.5], "gamma": 2.0, "delta": 1.0},
        "processes": [{}, {"ma": [0.3, 0.2], "ar": [0.01]}],
        "quantile_rule": "printed",
        "inversion": "linear",
        "perturbation": 20,
    },
    "from files": {
        "replications": 24,
        "shard_size": 13,
        "processes": [
            {},
            {"name": "stalling", "file": "stalling.py", "settings": {"shift": -3.0}},
            {"name": "drifting", "file": "drifting.py"},
        ],
        "estimators": [  # the first fails, so a ratio to it has fewer series than its own row
            {"name": "moody", "file": "moody.py", "on_error": "count"},
            "mcculloch",
            {"name": "nanmedian", "file": "nanmedian.py", "settings": {"factor": 0.9}},
        ],
        "intervals": ["iid"],
        "tests": ["gof", "drift"],
    },
}
STUDIES = {study: COMMON | settings for study, settings in DIFFERENCES.items()}


def plan_of(config):
    processes = [process.get("name", "") for process in config["processes"]]
    estimators = [e if isinstance(e, str) else e["name"] for e in config["estimators"]]
    keys = [
        JobKind(rule, e, p).label for rule in FOLDERS for e in ["", *estimators] for p in processes
    ]
    return Plan(config, dict.fromkeys(keys, "the code"), "the table")


def run_study(config, folder):
    """Write the study's shards and CSV files in `folder`, which is its frozen copy too."""
    plan, process_paths = plan_of(config), {}
    for kind in ("estimators", "processes"):
        for entry in (e for e in config[kind] if isinstance(e, dict) and "file" in e):
            copy = frozen_file(folder, kind, entry["name"], entry["file"])
            copy.parent.mkdir(parents=True)
            shutil.copy(USER_FILES / entry["file"], copy)
            if kind == "processes":
                process_paths[entry["name"]] = str(USER_FILES / entry["file"])
    compute_theory(plan, folder)
    simulate(plan, folder)
    for table, rows in summarise(plan, folder).items():
        write_csv(folder / f"{table}.csv", rows, FAULT_COLUMNS if table == "faults" else None)
    write_estimates(plan, folder, process_paths, folder / "estimates.csv.gz")


def compute_theory(plan, folder):
    for name, (rule, spec) in plan.batches.items():
        if rule not in SHARD_RULES:
            is_from_file = rule == "find_marginal"
            values, note = (
                file_theory(spec, folder) if is_from_file else cell_theory(spec, shipped_table())
            )
            (file,) = plan.files_of(name)
            write_arrays(folder / file, {"recipe": spec, "note": note}, values=values)


def simulate(plan, folder):
    measures = {"simulate_intervals": intervals, "simulate_tests": p_values}
    for name, (rule, spec) in plan.batches.items():
        on_error = plan.entry("estimators", spec["estimator"]).get("on_error", "stop")
        for start, stop in plan.spans if rule in SHARD_RULES else []:
            batch, span = Batch(spec, folder, None, on_error), range(start, stop)
            shard, estimates = f"{start}-{stop}.npz", None
            if rule in measures:
                estimates = batch.read(folder / "shards" / spec["estimates"] / shard)
                values = measures[rule](batch, span, estimates)
            else:
                values = batch.estimates(span)
            path = folder / FOLDERS[rule] / name / shard
            write_arrays(path, batch.header(span, estimates), values=values)
