"""Each row of the manual's table of what reruns, tried with a dry run of the real Snakemake."""

import re
import shutil

import pytest

from project import DATA, LIBRARY, ROOT, Project

pytestmark = pytest.mark.full
STUDY = {"estimators": ["mcculloch", "mine.py"], "processes": [{}], "replications": 50}
STUDY |= {"intervals": ["iid"], "tests": ["drift"], "datasets": [{"path": "a.txt"}]}
LAST = {"tabulate_study": 1, "plot_study": 1}
SUMMARY = {"summarise_study": 1, **LAST}
SHARDS = {"simulate_shard": 4, "simulate_intervals": 2, "simulate_tests": 4, **SUMMARY}
HALF = {"simulate_shard": 2, "simulate_intervals": 1, "simulate_tests": 2, **SUMMARY}
EVERYTHING = {"build_lookup": 1, "integrate_variance": 2, "fit_dataset": 1, **SHARDS}


def edit(name, *texts):
    return lambda project: project.edit(name, *texts)


def configure(**changes):
    return lambda project: project.configure(**STUDY | changes)


def another_numpy(project):
    project.edit(
        f"{LIBRARY}/runs/sources.py",
        "{name: version for",
        "{name: version + '+' * (name == 'numpy') for",
    )


ROWS = {  # the start of each row, with changes of its kind and the jobs that they cause
    "A comment": [(edit("workflow/rules/simulate.smk", "cost(costs.shard_minutes)", "77"), {})],
    "A rule's script": [
        (edit("scripts/plot_study.py"), {"plot_study": 1}),
        (edit(f"{LIBRARY}/study/summary.py"), SUMMARY),
    ],
    "A rule's own text": [
        (edit("workflow/rules/display.smk", " --html ", "  --html "), {"tabulate_study": 1})
    ],
    "A table's template": [
        (
            edit("workflow/templates/table.tex.j2", "toprule", "hline"),
            {"tabulate_study": 1, "fit_dataset": 1},
        ),
        (configure(tables={"decimals": 1}), {"tabulate_study": 1, "fit_dataset": 1}),
    ],
    "A `title`": [(configure(processes=[{"title": "Noise"}]), LAST)],
    "A dataset's file": [(lambda project: project.append("a.txt", "100\n"), {"fit_dataset": 1})],
    "The seed": [(configure(seed=2), SHARDS | {"fit_dataset": 1})],
    "The sampler": [(edit(f"{LIBRARY}/distribution/sampler.py"), SHARDS | {"fit_dataset": 1})],
    "Your estimator": [(edit("mine.py"), {"simulate_shard": 2, "simulate_tests": 2, **SUMMARY})],
    "The law's density": [
        (edit(f"{LIBRARY}/distribution/standard.py"), EVERYTHING),
        (another_numpy, EVERYTHING),
    ],
    "A new cell": [
        (configure(processes=[{}, {"ma": 0.3}]), SHARDS | {"integrate_variance": 2}),
        (configure(intervals=["iid", "hac"]), {"simulate_intervals": 2, **SUMMARY}),
    ],
    "A new test": [(configure(tests=["drift", "gof"]), {"simulate_tests": 4, **SUMMARY})],
    "More `replications`": [(configure(replications=70), SHARDS)],
    "Another `shard_size`": [(configure(shard_size=50), HALF)],
}


@pytest.fixture(scope="module")
def original(finished, tmp_path_factory):
    project = Project(shutil.copytree(finished.folder, tmp_path_factory.mktemp("rows") / "first"))
    (project.folder / "mine.py").write_text("def estimate(x):\n    return x[:, :4]\n")
    shutil.copy(DATA / "samples/bare.txt", project.folder / "a.txt")
    shutil.rmtree(project.results / "shards")  # of more replications
    project.configure(**STUDY)
    project.run()
    return project


def test_each_row_is_tried():
    page = (ROOT / "docs/workflow.md").read_text("utf-8")
    table = page.partition("| change |")[2].partition("\n\n")[0]
    rows = re.findall(r"(?m)^\| (\w.*?) \|", table)
    assert len(rows) == len(ROWS)
    assert all(row.startswith(start) for row, start in zip(rows, ROWS, strict=True))


def test_each_change_reruns_what_its_row_says(original, tmp_path):
    wrong = {}
    for row, cases in ROWS.items():
        for k, (change, expected) in enumerate(cases):
            shutil.rmtree(tmp_path / "copy", ignore_errors=True)
            change(project := Project(shutil.copytree(original.folder, tmp_path / "copy")))
            jobs = project.run("--dry-run")
            del jobs["all"], jobs["record_provenance"]
            if jobs != expected:
                wrong[row, k] = dict(jobs)
    assert not wrong
