"""Complete a study's configuration, tidy what people type, and refuse what is wrong."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from ..estimation.methods import METHODS
from ..processes import arma
from .cell import Settings, trimmed

MAX_SHARDS = 500_000


def load_config(given: Settings, root: Path) -> dict[str, Any]:
    """The paper's configuration with `given` laid over it. A ValueError lists every fault."""
    defaults, schema = (
        yaml.safe_load((root / name).read_bytes())
        for name in ("config/config.yaml", "workflow/schemas/config.schema.yaml")
    )
    schema["$defs"]["estimator"]["enum"] = list(METHODS)
    config = defaults | dict(given)
    if isinstance(config["innovations"], dict):
        config["innovations"] = defaults["innovations"] | config["innovations"]
    config = tidied(config, schema)
    faults = [text for e in Draft202012Validator(schema).iter_errors(config) for text in worded(e)]
    if faults := faults or [*grid_faults(config), *dataset_faults(config["datasets"], root)]:
        raise ValueError("\n  ".join(["Invalid configuration:", *faults]))
    return config


def tidied(value: Any, schema: Settings) -> Any:
    """`value` in the type that the schema asks for, where its meaning is plain."""
    kind = schema.get("type")
    if kind == "array":
        items = value if isinstance(value, list | tuple) else [] if value is None else [value]
        return [tidied(item, schema["items"]) for item in items]
    if kind == "object" and isinstance(value, str) and "path" in schema["properties"]:
        value = {"path": value}
    if kind == "object" and isinstance(value, dict):
        known = schema["properties"]
        value = {key: item["default"] for key, item in known.items() if "default" in item} | value
        return {str(key): tidied(item, known.get(key, {})) for key, item in value.items()}
    if kind == "string" and not isinstance(value, bool | dict | list | None):
        return str(value)
    if kind == ["number", "null"] and value in ("null", "None", None):
        return None
    if kind in ("number", "integer", ["number", "null"]) and not isinstance(value, bool):
        try:  # YAML 1.1 reads 1e4 as text, and so does --config below the top level
            number = Decimal(str(value))
            if not math.isfinite(number):
                return str(value)
        except (InvalidOperation, ValueError):
            return value
        return int(number) if kind == "integer" and number == int(number) else float(number) + 0.0
    return value


def worded(error: ValidationError) -> Iterator[str]:
    """Short messages for a breach of the schema, each beginning with its key."""
    key = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in error.absolute_path)
    schema: Any = error.schema
    if error.validator == "additionalProperties":
        known = list(schema["properties"])
        for name in sorted(set(error.instance) - set(known)):
            close = difflib.get_close_matches(name, known, n=1)
            hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(known)}"
            yield f"{key}.{name}: unknown key; {hint}".lstrip(".")
        return
    messages = {
        "minItems": "the list is " + ("too short" if error.instance else "empty"),
        "maxItems": f"the list is longer than the limit of {error.validator_value}",
        "uniqueItems": "the list has a duplicate, which would repeat cells",
        "pattern": f"{error.instance!r} is not a plain name: use letters, digits, _ . and -",
    }
    yield f"{key.lstrip('.')}: {messages.get(str(error.validator), error.message[:200])}"


def grid_faults(config: Settings) -> Iterator[str]:
    law = config["innovations"]
    seen: list[object] = []
    for k, process in enumerate(config["processes"]):
        try:
            arma.memory(min(law["alpha"]), process["ar"])
        except ValueError as error:
            yield f"processes[{k}].ar: {error}"
        if (key := (trimmed(process["ma"]), trimmed(process["ar"]))) in seen:
            yield f"processes[{k}]: a duplicate of processes[{seen.index(key)}] and its cells"
        seen.append(key)
    if abs(law["delta"]) > 1e9 * law["gamma"]:
        yield "innovations.delta: over 1e9 times gamma, where rounding would swamp the series"
    lists = [law["alpha"], law["beta"], *(config[k] for k in ("processes", "sample_sizes"))]
    batches = (
        math.prod(map(len, lists)) * len(config["estimators"]) * (1 + len(config["intervals"]))
    )
    if (shards := batches * math.ceil(config["replications"] / config["shard_size"])) > MAX_SHARDS:
        yield f"shard_size: the study would have {shards:,} shards, and the limit is {MAX_SHARDS:,}"


def dataset_faults(datasets: list[dict[str, Any]], root: Path) -> Iterator[str]:
    """Faults of the datasets. Each also gets its `name`, if it has none, and its file's `path`."""
    seen: list[str] = []
    for k, dataset in enumerate(datasets):
        path = Path(dataset["path"])
        dataset.setdefault("name", " ".join(filter(None, [path.stem, dataset.get("column")])))
        if found := [p for p in (path.expanduser(), root / path) if p.is_file()]:
            dataset["path"] = str(found[0])
        else:
            yield f"datasets[{k}].path: there is no file {path}"
        if (name := file_name(dataset["name"]).lower()) in seen:
            yield f"datasets[{k}].name: gives the same file name as datasets[{seen.index(name)}]"
        seen.append(name)


def file_name(name: str) -> str:
    """A dataset's name, cut down to what is safe in a path and in LaTeX."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9_]+", "-", letters).strip("-")[:100] or "dataset"
