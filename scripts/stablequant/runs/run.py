"""A run is one call of Snakemake for one study. It freezes the code, and writes the recipes."""

import json
import os
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ..core.storage import content_digest
from ..study.cell import Config, Settings, fingerprint
from ..study.plan import JobKind
from .git import commit_of
from .previous import is_comparable
from .receipts import Stamp, digest_of, stamp
from .recipes import Code, Recipe, as_json, write_recipe
from .record import Record, hold_lock
from .sources import Sources

Wildcards = Mapping[str, str]
NAME = f"{time.strftime('%FT%H%M%S')}-{os.urandom(3).hex()}"  # a module may be read twice in a run


class Run:
    """The main process reads the code from its `sources`, and notes what it finds in its `record`.

    A cluster job reads the Snakefile again, perhaps after edits. It has no sources, takes
    everything from the record, and writes nothing.
    """

    def __init__(self, record_file: Path, record: Record, sources: Sources | None = None) -> None:
        self.record_file, self.record, self.sources = record_file, record, sources
        self.config, self.folder = record.config, Path(record.folder)
        self.frozen = Path(record.frozen)
        self.job_kinds: dict[JobKind, Code] = {}
        # What the rules declare:
        self.products: dict[str, bool] = {}  # whether each is in the default target
        self.product_settings: dict[JobKind, Callable[[Any], Settings]] = {}  # from the wildcards
        self.first_digests: dict[str, str | None] = {}  # of comparable products, before any job
        # What the run's targets depend on, which is found while Snakemake plans the jobs:
        self.recipes: dict[Path, Recipe] = {}  # by their folders
        self.shards: dict[str, Stamp] = {}  # as they were before any job

    @classmethod
    def begin(cls, config: Config, folder: Path, root: Path, users: Mapping[str, Path]) -> "Run":
        """Freeze the code, which is the workflow at `root` and the `users` files."""
        sources = Sources(root, users)
        record = Record(
            config=config,
            folder=str(folder),
            frozen=str(sources.freeze(folder / "code")),
            git=commit_of(root, sources.origins.values()),
            originals={name: os.path.relpath(path) for name, path in users.items()},
        )
        records = Path(".snakemake/stablequant") / folder.as_posix().replace("/", "-")
        records.mkdir(parents=True, exist_ok=True)
        run = cls(records / f"{NAME}.json", record, sources)
        hold_lock(run.record_file.with_suffix(".lock"))
        record.write(run.record_file)
        return run

    def code(self, kind: JobKind, uses: Iterable[str] = (), methods: Iterable[str] = ()) -> Code:
        """As `Sources.code`. Only the first call for a kind of job needs the other arguments."""
        if self.sources and kind.label not in self.record.code:
            self.record.code[kind.label] = self.sources.code(kind.script, uses, methods)
            self.record.write(self.record_file)
        self.job_kinds[kind] = self.record.code[kind.label]
        return self.job_kinds[kind]

    def data_digest(self, path: str) -> str:
        if self.sources and path not in self.record.data:
            self.record.data[path] = content_digest(Path(path))
            self.record.write(self.record_file)
        return self.record.data[path]

    def recipe_name(self, kind: JobKind, settings: Settings, wildcards: Iterable[str] = ()) -> str:
        """The name of the folder for a recipe, unless its job makes a batch or the lookup table."""
        known = [kind.label, self.code(kind)["digest"], json.loads(as_json(settings)), *wildcards]
        return f"{kind.script}.{fingerprint(known)}"

    def write_recipe(
        self, name: str, kind: JobKind, settings: Settings, wildcards: Wildcards | None = None
    ) -> Path:
        """Write it once in a run, and return its folder."""
        recipe_folder = self.folder / "recipes" / name
        if self.sources and recipe_folder not in self.recipes:
            code, makes_products = self.code(kind), kind in self.product_settings
            self.recipes[recipe_folder] = Recipe(
                script=kind.script,
                variant=kind.variant,
                wildcards=dict(wildcards or {}),
                code=code,
                settings=settings,
                originals={k: v for k, v in self.record.originals.items() if k in code["files"]},
                makes_products=makes_products,
                study_products=list(self.products) if makes_products else [],
                written_by=self.record_file.stem,
            )
            write_recipe(recipe_folder, self.recipes[recipe_folder])
        return recipe_folder

    def add_product(self, name: str, is_default: bool) -> None:
        self.products[name] = is_default
        if self.sources and is_comparable(name):
            self.first_digests[name] = digest_of(self.folder / name)

    def note_shards(self, names: Iterable[str]) -> None:
        """Note that the targets need these shards, so that the run can say how many it computed."""
        for name in names:
            if name not in self.shards:
                self.shards[name] = stamp(self.folder / name)
