"""Shards are kept through a change of code, and a release's folder loses nothing."""

import json
import shutil

import pandas as pd
import pytest

from project import LIBRARY, RELEASES, Project, jobs_in, products
from stablequant.core.storage import read_arrays, write_arrays
from stablequant.display.results import read_results


@pytest.mark.full
def test_a_harmless_edit_is_adopted_and_a_real_one_is_not(project, finished):
    project.edit(f"{LIBRARY}/core/arguments.py")
    assert "Adopted 4 shards, and left 0" in project.output("--", "adopt")
    assert project.run()["simulate_shard"] == 0
    assert products(project.results) == products(finished.results)
    adopted = json.loads((project.results / "provenance.json").read_text())["adopted"]
    assert {finished.results / origin["from"] for origin in adopted.values()} == {
        *finished.shards()
    }

    # This edit changes only the cell with dependence.
    project.edit(
        f"{LIBRARY}/study/simulation.py", "law, cell.ma,", "law, [1.01 * c for c in cell.ma],"
    )
    assert "Adopted 2 shards, and left 2" in project.output("--", "adopt")
    assert project.run("--dry-run")["simulate_shard"] == 2


@pytest.mark.full
@pytest.mark.parametrize("version", RELEASES)
def test_a_releases_sound_shards_are_adopted_and_all_else_is_kept(version, project, tmp_path):
    study = {"replications": 2000, "shard_size": 1000, "estimators": ["mcculloch", "efficient"]}
    old = Project.copy_of_release(tmp_path / "old", version)
    old.configure(**study)
    old.run()
    spoilt = next(iter(old.shards()))
    header, arrays = read_arrays(spoilt)  # as if the sampler was edited for a while
    write_arrays(spoilt, header, values=arrays["values"] * [1, 1, 1.001, 1])
    for name in ("results", ".snakemake"):
        shutil.rmtree(project.folder / name)
        shutil.copytree(old.folder / name, project.folder / name)
    before = {path: path.read_bytes() for path in project.results.rglob("*.npz")}

    project.configure(**study)
    assert "Nothing was pruned" in project.output("--", "prune", check=False)
    assert "Adopted 7 shards, and left 1" in project.output("--", "adopt")
    output = project.output()
    assert jobs_in(output)["simulate_shard"] == 1
    assert {path: path.read_bytes() for path in before} == before
    summary = project.summary()[old.summary().columns]
    pd.testing.assert_frame_equal(summary, old.summary(), rtol=1e-5, atol=1e-7)
    if version == "1.3.0":  # whose receipts show that nobody had edited its results
        assert ("No number moved" in output, "Not compared" in output) == (True, False)
        assert not (project.results / "kept").exists()
    else:
        for name, content in products(old.results).items():
            copies = [project.results / name, *project.results.glob(f"kept/*/{name}")]
            assert content in [path.read_bytes() for path in copies]
    assert len(read_results(old.results / "summary.csv")) == 16
