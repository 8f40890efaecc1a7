"""Complete a study's configuration, tidy what people type, and refuse what is wrong."""

import difflib
import json
import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from ..estimation.methods import METHODS
from ..processes import arma
from ..study.cell import Config, Entry, Settings, trimmed
from .sources import matching

MAX_SHARDS = 500_000
TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
Schema = Mapping[str, Any]  # the JSON schema of the configuration, or of a part of it


def load_config(
    given: Config, root: Path, files: Sequence[Path] = (), arguments: Sequence[str] = ()
) -> dict[str, Any]:
    """The paper's configuration with `given` laid over it. A ValueError lists every fault.

    `given` may have been read from YAML `files` and from `arguments` like "study=1.10". They
    show how its names were typed, and a user's file is also looked for beside those files.
    """
    defaults, schema = (
        yaml.safe_load((root / name).read_bytes())
        for name in ("config/config.yaml", "workflow/schemas/config.schema.yaml")
    )
    schema["$defs"]["estimator"]["enum"] = list(METHODS)
    config = defaults | dict(given)
    for key, _, text in (argument.partition("=") for argument in arguments):
        if key in ("estimators", "processes") and "settings" in text:
            with suppress(yaml.YAMLError):  # Snakemake leaves the values inside these as text
                config[key] = yaml.safe_load(text)
    for key in ("innovations", "tables"):
        if isinstance(config[key], dict):
            config[key] = defaults[key] | config[key]
    config = tidied(config, schema, as_typed(files, arguments))
    move_titles(config)
    faults = [text for e in Draft202012Validator(schema).iter_errors(config) for text in worded(e)]
    folders = [Path(), root, *(Path(file).parent for file in reversed(files))]
    faults = faults or [
        *grid_faults(config),
        *file_faults("estimators", config["estimators"], folders, set(METHODS)),
        *file_faults("processes", config["processes"], folders, set()),
        *title_faults(config),
        *dataset_faults(config["datasets"], folders),
    ]
    if faults:
        raise ValueError("\n  ".join(["Invalid configuration:", *faults]))
    return config


def as_typed(files: Sequence[Path], arguments: Sequence[str]) -> dict[str, Any]:
    """The same configuration with every value as text, since YAML reads the name 1.10 as 1.1."""
    typed: dict[str, Any] = {}
    for file in files:
        with suppress(yaml.YAMLError, TypeError, ValueError):
            typed.update(yaml.load(Path(file).read_bytes(), yaml.BaseLoader))
    for key, _, text in (argument.partition("=") for argument in arguments):
        with suppress(yaml.YAMLError):
            typed[key] = yaml.load(text, yaml.BaseLoader)
    return typed


def spelling(value: Any, typed: Any) -> Any:
    """The text that was read as this number, date or truth value. Other values are unchanged."""
    if isinstance(value, str | dict | list | None):
        return value
    for read in (yaml.safe_load, int, float, lambda text: text == "True"):
        with suppress(yaml.YAMLError, ValueError):
            if isinstance(typed, str) and repr(read(typed)) == repr(value):
                return typed
    return value if isinstance(value, bool) else str(value)


def listed(value: Any, typed: Any, schema: Schema) -> list[tuple[Any, Any]]:
    """The items that `value` stands for, each with its typed form."""
    if isinstance(value, dict) and "=" in schema["items"].get("pattern", ""):
        texts = typed.items() if isinstance(typed, dict) and len(typed) == len(value) else None
        return [
            (f"{spelling(key, typed_key)}={spelling(item, typed_item)}", None)
            for (key, item), (typed_key, typed_item) in zip(
                value.items(), texts or value.items(), strict=True
            )
        ]
    if isinstance(value, str) and schema["items"].get("type") == "integer":  # as in `arma: 1,0`
        value = value.split(",") if schema.get("maxItems") == 2 else value
    if not isinstance(value, list | tuple):
        return [] if value is None else [(value, typed)]
    fits = isinstance(typed, list) and len(typed) == len(value)
    return list(zip(value, typed if fits else value, strict=True))


def tidied(value: Any, schema: Schema, typed: Any = None) -> Any:
    """`value` in the type that the schema asks for, where its meaning is plain."""
    if "if" in schema:  # an estimator or a process, which may be from a file
        is_file = Draft202012Validator(schema["if"]).is_valid(value) or str(value).endswith(".py")
        schema = schema["then" if is_file else "else"]
    kind = schema.get("type")
    if kind == "array":
        return [tidied(item, schema["items"], text) for item, text in listed(value, typed, schema)]
    if kind == "object" and isinstance(value, dict) and "propertyNames" in schema:
        return {key: tidied(item, schema["additionalProperties"]) for key, item in value.items()}
    if kind == "object" and "properties" not in schema:
        return setting(value)
    if kind == "object" and isinstance(value, str) and "path" in schema["properties"]:
        value = {"path": value}
    if kind == "object" and isinstance(value, dict):
        known, texts = schema["properties"], typed if isinstance(typed, dict) else {}
        value = {key: item["default"] for key, item in known.items() if "default" in item} | value
        return {
            str(key): tidied(item, known.get(key, {}), texts.get(key))
            for key, item in value.items()
        }
    if kind == "string":
        return spelling(value, typed)
    if kind == "boolean" and isinstance(value, str):  # as from --config below the top level
        return TRUTHS.get(value.lower(), value)
    if isinstance(kind, list):  # a kind of number, or null
        if value in ("null", "None", None):
            return None
        kind = kind[0]
    if kind in ("number", "integer") and not isinstance(value, bool):
        try:  # YAML 1.1 reads 1e4 as text, and so does --config below the top level
            number = Decimal(str(value))
            if not math.isfinite(number):
                return str(value)
        except (InvalidOperation, ValueError):
            return value
        return int(number) if kind == "integer" and number == int(number) else float(number) + 0.0
    return value


def setting(value: Any) -> Any:
    """A user's setting as JSON can hold it. YAML reads 1e-3 as text, and 2020-01-31 as a date."""
    if isinstance(value, dict):
        return {str(key): setting(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [setting(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"[-+]?\d+\.?\d*[eE][-+]?\d+", value):
        return float(value)
    return value if isinstance(value, int | float | None) else str(value)


def move_titles(config: dict[str, Any]) -> None:
    """Leave a built-in estimator with a title as its name alone, since a dict stands for a file."""
    for k, entry in enumerate(config["estimators"]):
        is_named = isinstance(entry, dict) and entry.keys() <= {"name", "title"}
        if is_named and entry.get("name") in list(METHODS):
            config["estimators"][k] = entry["name"]
            tables = config["tables"]
            if "title" in entry and isinstance(tables, dict):
                with suppress(TypeError):  # the schema refuses `titles` that are no dict
                    tables.setdefault("titles", {})[entry["name"]] = entry["title"]


def titled_entries(config: Config) -> dict[str, list[Entry]]:
    """What tables and figures need to know of the "estimators" and the "processes"."""
    titles = config["tables"].get("titles", {})
    built_in = {name: {"name": name, "title": title} for name, title in titles.items()}
    estimators = [
        built_in.get(e, {"name": e}) if isinstance(e, str) else e for e in config["estimators"]
    ]
    keys = ("name", "ma", "ar", "title", "settings")
    return {
        kind: [{key: entry[key] for key in keys if key in entry} for entry in entries]
        for kind, entries in (("estimators", estimators), ("processes", config["processes"]))
    }


def table_options(config: Config) -> Settings:
    """The arguments of `display.typeset.TableOptions`."""
    return {key: value for key, value in config["tables"].items() if key != "titles"}


def title_faults(config: Config) -> Iterator[str]:
    for kind, entries in titled_entries(config).items():
        seen: dict[str, int] = {}
        for k, entry in enumerate(entries):
            if "title" in entry:
                title = " ".join(unicodedata.normalize("NFC", entry["title"]).split())
                if not title:
                    yield f"{kind}[{k}].title: it is blank"
                elif seen.setdefault(title, k) != k:
                    yield f"{kind}[{k}].title: {kind}[{seen[title]}] has it too; give another"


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
    plain = "a plain name: use letters, digits, _ . and -"
    messages = {
        "minItems": "the list is " + ("too short" if error.instance else "empty"),
        "maxItems": f"the list is longer than the limit of {error.validator_value}",
        "maxLength": f"the text is longer than the limit of {error.validator_value} characters",
        "uniqueItems": "the list has a duplicate, which would repeat cells",
        "pattern": f"{error.instance!r} is not {schema.get('title', plain)}",
    }
    yield f"{key.lstrip('.')}: {messages.get(str(error.validator), error.message[:200])}"


def grid_faults(config: Config) -> Iterator[str]:
    law = config["innovations"]
    seen: list[object] = []
    for k, process in enumerate(config["processes"]):
        if "path" in process:
            seen.append(None)
            continue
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
    stages = 1 + len(config["intervals"]) + bool(config["tests"])
    batches = math.prod(map(len, lists)) * len(config["estimators"]) * stages
    if (shards := batches * math.ceil(config["replications"] / config["shard_size"])) > MAX_SHARDS:
        yield f"shard_size: the study would have {shards:,} shards, and the limit is {MAX_SHARDS:,}"


def locate(entry: dict[str, Any], folders: Sequence[Path]) -> bool:
    """Point the entry's `path` at the first of these folders that has the file, if any does."""
    paths = (folder / Path(entry["path"]).expanduser() for folder in folders)
    if found := next((path for path in paths if path.is_file()), None):
        entry["path"] = shortest(found)
    return found is not None


def shortest(path: Path) -> str:
    """From the working folder if it is inside, so that moving that folder changes nothing."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def file_faults(
    kind: str, entries: list[Any], folders: Sequence[Path], taken: set[str]
) -> Iterator[str]:
    """Faults of estimators or processes from files. Each gets its `path`, and a `name`."""
    for k, entry in enumerate(entries):
        if isinstance(entry, dict) and "path" in entry:
            name = entry.setdefault("name", file_name(Path(entry["path"]).stem)[:40])
            if not locate(entry, folders):
                yield f"{kind}[{k}].path: there is no file {entry['path']}"
            for j, pattern in enumerate(entry.get("uses", [])):
                if folder := next(
                    (folder for folder in folders if matching(pattern, [folder])), None
                ):
                    entry["uses"][j] = shortest(folder / Path(pattern).expanduser())
                else:
                    yield f"{kind}[{k}].uses: {pattern} matches no file"
            if name.lower() in taken:
                yield f"{kind}[{k}].name: {name} is a built-in or an earlier name; give another"
            taken.add(name.lower())
            try:
                json.dumps(entry, allow_nan=False)
            except ValueError:
                yield f"{kind}[{k}].settings: a number is not finite"


def dataset_faults(datasets: list[dict[str, Any]], folders: Sequence[Path]) -> Iterator[str]:
    """Faults of the datasets. Each also gets its `name`, if it has none, and its file's `path`."""
    seen: list[str] = []
    for k, dataset in enumerate(datasets):
        path = Path(dataset["path"])
        dataset.setdefault("name", " ".join(filter(None, [path.stem, dataset.get("column")])))
        if not locate(dataset, folders):
            yield f"datasets[{k}].path: there is no file {path}"
        if (name := file_name(dataset["name"]).lower()) in seen:
            yield f"datasets[{k}].name: gives the same file name as datasets[{seen.index(name)}]"
        seen.append(name)


def file_name(name: str) -> str:
    """A dataset's name, cut down to what is safe in a path and in LaTeX."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9_]+", "-", letters).strip("-")[:100] or "dataset"
