"""Join a study's plan to the code of a run: give each batch its digest, and its recipe."""

import re
from collections.abc import Iterator
from importlib.util import decode_source
from itertools import product
from pathlib import Path
from symtable import symtable
from typing import Any

from ..estimation.methods import METHODS
from ..study.cell import Settings, fingerprint, frozen_file
from ..study.plan import FOLDERS, Plan, code_key
from .run import Run
from .sources import matching
from .user_code import files_of

KINDS = ("estimators", "processes")
SIMULATION_KEYS = (  # of the configuration. The others cannot change a simulated number.
    *("seed", "replications", "shard_size", "sample_sizes", "innovations", *KINDS),
    *("intervals", "tests", "quantile_rule", "inversion", "lookup_shape", "perturbation"),
)


def from_files(config: Settings, kind: str) -> list[Settings]:
    return [entry for entry in config[kind] if isinstance(entry, dict) and "path" in entry]


def users_files(config: Settings) -> dict[str, Path]:
    """All that users' estimators and processes may load, by its place in the frozen copy."""
    found: dict[str, Path] = {}
    modules: dict[str, dict[str, Path]] = {kind: {} for kind in KINDS}
    for kind in KINDS:
        for entry in from_files(config, kind):
            texts = re.findall(r"'([^']*)'", repr(list(entry.get("settings", {}).values())))
            uses = [p for each in entry.get("uses", []) for p in matching(each, [Path()]).values()]
            for name, path in files_of(Path(entry["path"]), texts, uses).items():
                found[f"{kind}/{entry['name']}/{name}"] = path
                if path.suffix == ".py" and not path.samefile(entry["path"]):
                    modules[kind][name] = path
    for name, path in modules["estimators"].items():
        if (other := modules["processes"].get(name, path)).read_bytes() != path.read_bytes():
            raise ValueError(f"one job would import both {path} and {other}. Rename one of them.")
    return found


def plan_study(run: Run) -> Plan:
    config = portable(run.config)
    lookup, shape = run.code("build_lookup"), config["lookup_shape"]
    table = f"table.{fingerprint([shape, lookup['digest']])}"
    run.batches[table] = lookup, {"shape": shape}
    digests = {
        key: {"digest": code["digest"], "packages": code["packages"]}
        for key, code in batch_code(run)
        if not key.startswith("adopt")
    }
    plan = Plan(config, digests, table)
    for rule in FOLDERS:
        for name, recipe in plan.batches[rule].items():
            who = recipe["estimator"], recipe["cell"].get("process", "")
            settings = {"recipe": recipe}
            run.batches[name] = run.code(code_key(rule, *who)), settings
            if rule.startswith("simulate"):
                # on_error is in no fingerprint, so to change it costs none of the finished shards.
                settings["on_error"] = plan.entry("estimators", who[0]).get("on_error", "stop")
                adopted = {"recipe": recipe, "rule": rule, "spans": plan.spans}
                run.batches[f"adopt_{name}"] = run.code(code_key("adopt_batch", *who)), adopted
    return plan


def portable(config: Settings) -> dict[str, Any]:
    """The settings of the simulation, with files known by name, so that moving them is free."""

    def named(entry: Any) -> Any:
        if not isinstance(entry, dict):
            return entry
        rest = {key: value for key, value in entry.items() if key not in ("path", "uses", "title")}
        return rest | {"file": Path(entry["path"]).name} if "path" in entry else rest

    simulation = {key: config[key] for key in SIMULATION_KEYS}
    return simulation | {kind: list(map(named, config[kind])) for kind in KINDS}


def batch_code(run: Run) -> Iterator[tuple[str, Settings]]:
    """The code of each kind of job that works on one cell, under its `code_key`."""
    config, lacking = run.config, without_influence(run)
    estimators = [e if isinstance(e, str) else e["name"] for e in config["estimators"]]
    if config["intervals"] and lacking == estimators:
        raise ValueError("intervals: no estimator's file defines influence(x, params)")
    processes = dict.fromkeys(process.get("name", "") for process in config["processes"])
    for estimator, process in product(estimators, processes):
        known = estimator if estimator in METHODS else ""
        rules = {"simulate_shard": estimator, "adopt_batch": estimator}
        rules |= {"find_marginal": ""} if process else {"integrate_variance": known}
        if config["intervals"] and estimator not in lacking:
            rules["simulate_intervals"] = estimator
        if config["tests"]:
            rules["simulate_tests"] = estimator
        for rule, name in rules.items():
            key = code_key(rule, name, process)
            uses = [f"estimators/{name}/*"] if name and name not in METHODS else []
            uses += [f"processes/{process}/*"] if process else []
            # A user's estimator may call any of ours by name.
            methods = [name] if name in METHODS else METHODS if name else []
            yield key, run.code(key, uses, methods)


def without_influence(run: Run) -> list[str]:
    """The users' estimators that can have no intervals."""
    names = []
    for entry in from_files(run.config, "estimators"):
        path = frozen_file(run.frozen, "estimators", entry["name"], Path(entry["path"]).name)
        table = symtable(decode_source(path.read_bytes()), path.name, "exec")
        if "influence" not in table.get_identifiers():
            names.append(entry["name"])
    return names
