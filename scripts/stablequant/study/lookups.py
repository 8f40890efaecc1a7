"""Where a study keeps its lookup table, and the name by which its shards know it.

Each study has its own file, `results/_lookup/<name>.<study>.npz`, so that two studies never wait
for the same output. The name is the fingerprint of the table's recipe.
"""

import filecmp
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from .cell import Settings, fingerprint
from .receipts import RECEIPTS
from .sources import Sources


def tables_of(folder: Path) -> dict[str, Path]:
    """A study's tables, by name."""
    paths = sorted(folder.with_name("_lookup").glob(f"{'?' * 16}.{folder.name}.npz"))
    return {path.name[:16]: path for path in paths}


def table_name(table: Settings, folder: Path, sources: Sources, recipe: Settings) -> str:
    """The table's fingerprint, or the name of an earlier table that has the very same bytes.

    So new code for an unchanged table keeps the shards. Finding that out takes a trial build
    before the jobs are planned, and the answer is remembered.
    """
    name, earlier = fingerprint(table), tables_of(folder)
    if (answer := folder / RECEIPTS / f"table-{name}").exists():
        return answer.read_text() or name
    if name in earlier or not earlier or not (folder / "shards").is_dir():
        return name
    print("Checking whether the lookup table has changed...", file=sys.stderr)
    with tempfile.TemporaryDirectory() as scratch:
        plan, trial = Path(scratch, "recipe.json"), Path(scratch, "trial.npz")
        plan.write_text(json.dumps(recipe))
        script = sources.freeze(Path(scratch)) / "scripts/build_lookup.py"
        command = [sys.executable, str(script), f"input.recipe={plan}", f"output.lookup={trial}"]
        if subprocess.run(command, capture_output=True, check=False).returncode:
            return name  # the rule will fail too, and show why
        same = [other for other, path in earlier.items() if filecmp.cmp(path, trial, shallow=False)]
    answer.parent.mkdir(exist_ok=True)
    answer.write_text(name := [*same, name][0])
    return name
