"""Join a study's plan to the code of a run: give each batch its version, and its recipe."""

from collections.abc import Iterator
from importlib.util import decode_source
from itertools import product
from pathlib import Path
from symtable import symtable
from typing import Any

from ..estimation.methods import METHODS
from ..study.cell import Config, Entry, fingerprint, frozen_file
from ..study.plan import SHARD_RULES, JobKind, Plan
from ..study.spec import Spec, Version
from .recipes import Code
from .run import Run
from .sources import matching
from .user_code import files_of

FROM_FILES = ("estimators", "processes")  # the keys whose entries may be users' files
SIMULATION_KEYS = (  # of the configuration. The others cannot change a simulated number.
    *("seed", "replications", "shard_size", "sample_sizes", "innovations", *FROM_FILES),
    *("intervals", "tests", "quantile_rule", "inversion", "lookup_shape", "perturbation"),
)
BUILD_LOOKUP = JobKind("build_lookup")


def from_files(config: Config, key: str) -> list[Entry]:
    return [entry for entry in config[key] if isinstance(entry, dict) and "path" in entry]


def users_files(config: Config) -> dict[str, Path]:
    """All that users' estimators and processes may load, by its path in the frozen copy."""
    found: dict[str, Path] = {}
    modules: dict[str, dict[str, Path]] = {key: {} for key in FROM_FILES}
    for key in FROM_FILES:
        for entry in from_files(config, key):
            texts = list(texts_in(list(entry.get("settings", {}).values())))
            uses = [p for each in entry.get("uses", []) for p in matching(each, [Path()]).values()]
            for name, path in files_of(Path(entry["path"]), texts, uses).items():
                found[f"{key}/{entry['name']}/{name}"] = path
                if path.suffix == ".py" and not path.samefile(entry["path"]):
                    modules[key][name] = path
    for name, path in modules["estimators"].items():
        if (other := modules["processes"].get(name, path)).read_bytes() != path.read_bytes():
            raise ValueError(f"one job would import both {path} and {other}. Rename one of them.")
    return found


def texts_in(value: Any) -> Iterator[str]:
    """Every string in a setting, however deep it lies in lists and mappings."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from texts_in([*value.keys(), *value.values()])
    elif isinstance(value, list):
        for item in value:
            yield from texts_in(item)


def plan_study(run: Run) -> Plan:
    config = simulation_config(run.config)
    table = f"table.{fingerprint([config['lookup_shape'], run.code(BUILD_LOOKUP)['digest']])}"
    versions = {
        kind.label: Version(digest=code["digest"], packages=code["packages"])
        for kind, code in batch_code(run)
        if kind.script != "adopt_batch"
    }
    return Plan(config, versions, table)


def write_lookup_recipe(run: Run, plan: Plan) -> Path:
    return run.write_recipe(plan.table, BUILD_LOOKUP, {"shape": plan.config["lookup_shape"]})


def write_batch_recipe(run: Run, plan: Plan, name: str) -> Path:
    rule, spec = plan.batches[name]
    settings: dict[str, Any] = {"spec": spec}
    if rule in SHARD_RULES:
        # on_error is in no fingerprint, so to change it costs none of the finished shards.
        settings["on_error"] = plan.entry("estimators", spec["estimator"]).get("on_error", "stop")
    return run.write_recipe(name, job_kind(rule, spec), settings)


def write_adoption_recipe(run: Run, plan: Plan, name: str) -> Path:
    rule, spec = plan.batches[name]
    settings = {"spec": spec, "rule": rule, "spans": plan.spans}
    return run.write_recipe(f"adopt_{name}", job_kind("adopt_batch", spec), settings)


def job_kind(script: str, spec: Spec) -> JobKind:
    return JobKind(script, spec["estimator"], spec["cell"].get("process", ""))


def simulation_config(config: Config) -> Config:
    """What bears on the simulation, with files known by name, so that moving them is free."""

    def named(entry: Any) -> Any:
        if not isinstance(entry, dict):
            return entry
        rest = {key: value for key, value in entry.items() if key not in ("path", "uses", "title")}
        return rest | {"file": Path(entry["path"]).name} if "path" in entry else rest

    simulation = {key: config[key] for key in SIMULATION_KEYS}
    return simulation | {key: list(map(named, config[key])) for key in FROM_FILES}


def batch_code(run: Run) -> Iterator[tuple[JobKind, Code]]:
    """The code of each kind of job that works on one cell."""
    config, lacking = run.config, without_influence(run)
    estimators = [e if isinstance(e, str) else e["name"] for e in config["estimators"]]
    if config["intervals"] and lacking == estimators:
        raise ValueError("intervals: no estimator's file defines influence(x, params)")
    processes = dict.fromkeys(process.get("name", "") for process in config["processes"])
    for estimator, process in product(estimators, processes):
        known = estimator if estimator in METHODS else ""
        scripts = {"simulate_shard": estimator, "adopt_batch": estimator}
        scripts |= {"find_marginal": ""} if process else {"integrate_variance": known}
        if config["intervals"] and estimator not in lacking:
            scripts["simulate_intervals"] = estimator
        if config["tests"]:
            scripts["simulate_tests"] = estimator
        for script, name in scripts.items():
            kind = JobKind(script, name, process)
            uses = [f"estimators/{name}/*"] if name and name not in METHODS else []
            uses += [f"processes/{process}/*"] if process else []
            # A user's estimator may call any of ours by name.
            methods = [name] if name in METHODS else METHODS if name else []
            yield kind, run.code(kind, uses, methods)


def without_influence(run: Run) -> list[str]:
    """The users' estimators that can have no intervals."""
    names = []
    for entry in from_files(run.config, "estimators"):
        path = frozen_file(run.frozen, "estimators", entry["name"], Path(entry["path"]).name)
        table = symtable(decode_source(path.read_bytes()), path.name, "exec")
        if "influence" not in table.get_identifiers():
            names.append(entry["name"])
    return names
