"""Other people's rules beside ours, and ours inside their workflows: with the real Snakemake."""

import json
import re
import shutil

import pytest

from project import ROOT, SMALL, Project, call, jobs_in, products, read_csv

PAGE = (ROOT / "docs/workflow.md").read_text("utf-8")
RULE, SCRIPT = re.findall(r"^```python\n(.*?)^```", PAGE.partition("## Adding")[2], re.S | re.M)
RULE_OF_1_2_0 = """
rule plot_bias:
    input:
        summary=stored("summary.csv"),
    output:
        files=product("figures/bias.pdf", "figures/bias.png"),
    log:
        LOG,
    localrule: True
    run:
        launch(input, output, wildcards, log)
"""
ECHO = """import json
from pathlib import Path
from stablequant.runs.job import run

def main(note: Path, style: Path, size: int, out: Path, log_scale: bool = True) -> None:
    out.write_text(json.dumps([note.read_text(), style.read_text(), size, log_scale]))

run(main)
"""
PLAIN = """
rule plain:
    output: "note.txt"
    shell: "printf hello > {output}"
"""
ECHOES = {
    "present": """
rule echo:
    input:
        note="note.txt",
        summary=f"{RESULTS}/summary.csv",
        recipe=recipe("echo.py", {"style": Path("config/a.style")}, uses=["config/*.style"]),
    output: product("echo.json")
    params: size=lambda wildcards, input: len(input.note)
    shell: frozen("echo.py") + " {input.recipe} --note {input.note} --size {params.size}"
        " --out {output}"
""",
    "1.2.0": """
rule echo:
    input: note="note.txt", summary=stored("summary.csv")
    output: out=product("echo.json")
    log: LOG
    params:
        style=Path("config/a.style"),
        size=lambda wildcards, input: len(input.note),
        uses=["config/*.style"],
    run: launch(input, output, wildcards, log)
""",
}


@pytest.fixture
def project(finished, tmp_path):
    """Snakemake cannot start a `run:` job in a folder with $ in its name."""
    return Project(shutil.copytree(finished.folder, tmp_path / "my work & yours"))


@pytest.mark.parametrize(
    "rule", [RULE, pytest.param(RULE_OF_1_2_0, marks=pytest.mark.full)], ids=["present", "1.2.0"]
)
def test_the_manuals_new_figure_needs_only_its_rule_and_script(project, rule):
    project.append("workflow/rules/display.smk", "\n\n" + rule)
    project.append("scripts/plot_bias.py", SCRIPT)
    assert set(project.run()) == {"plot_bias", "record_provenance", "all"}
    assert (before := (project.results / "figures/bias.png").read_bytes()).startswith(b"\x89PNG")
    assert "figures/bias.pdf" in project.provenance()["files"]
    assert not project.run("--dry-run")
    project.edit("scripts/plot_bias.py", '"o"', '"x"')
    project.forget()
    assert project.make("figures/bias.png") == {"plot_bias": 1}
    after = (project.results / "figures/bias.png").read_bytes()
    assert after != before
    project.edit("scripts/plot_bias.py", "import run", "import walk")
    assert "cannot import name 'walk'" in project.output(check=False)
    assert (project.results / "figures/bias.png").read_bytes() == after


@pytest.mark.full
@pytest.mark.parametrize("form", ECHOES)
def test_a_rule_that_is_included_last_reads_a_plain_rule_and_follows_what_it_uses(project, form):
    project.append("mine.smk", PLAIN + ECHOES[form])
    project.append("Snakefile", '\ninclude: "mine.smk"\n')
    project.append("scripts/echo.py", ECHO)
    output = project.output(check=False)
    assert "uses config/*.style, which matches no file" in output
    assert "Traceback" not in output

    project.append("config/a.style", "red")
    assert set(project.run()) == {"plain", "echo", "record_provenance", "all"}
    assert json.loads((project.results / "echo.json").read_text()) == ["hello", "red", 8, True]
    assert "echo.json" in project.provenance()["files"]
    assert not project.run()
    for name in ("config/a.style", "note.txt"):
        project.append(name, "!")
        project.forget()
        assert project.make("echo.json") == {"echo": 1}
    assert json.loads((project.results / "echo.json").read_text())[:2] == ["hello!", "red!"]

    project.edit("scripts/echo.py", "size: int", "sise: int")
    assert re.search(r"--size|needs the argument sise", project.output(check=False))


@pytest.mark.full
def test_a_shadow_rule_runs_beside_our_shards(project, finished):
    shutil.rmtree(project.results)
    project.append(
        "Snakefile",
        '\nrule shady:\n    output: "shady.txt"\n    shadow: "minimal"\n'
        "    run:\n        import time; time.sleep(8); Path(output[0]).touch()\n",
    )
    project.run("--prioritize", "shady", "--", "shady", "results/small/summary.csv")
    assert project.summary().equals(finished.summary())


def test_the_printed_command_repeats_a_job(project):
    before, shard = products(project.results), next(iter(project.shards()))
    output = project.output("-n", "-p", "--forcerun", "simulate_shard")
    commands = re.findall(r"(?m)^Shell command: (.*)", output)
    for path, word in [(shard, f"{shard.parent.name}/{shard.name}"), (None, "tabulate_study.py")]:
        (path or project.results / "tables/alpha.tex").unlink()
        call(["bash", "-c", next(line for line in commands if word in line)], project.folder)
    assert shard.exists()
    assert products(project.results) == before


def test_the_rule_graph_is_the_manuals_picture(project):
    dot = project.output("--rulegraph")
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", dot)}
    table, shards, summary, tables, variance, figures = re.findall(r"\w+", PAGE.split("```")[1])
    assert {edge for edge in edges if edge[1] not in ("record_provenance", "all")} == {
        *((table, shards), (table, variance), (shards, summary), (variance, summary)),
        *((summary, tables), (summary, figures)),
    }


@pytest.mark.full
def test_as_a_module(finished, tmp_path):
    (tmp_path / "Snakefile").write_text(
        "rule manuscript:\n    input: 'sub/results/small/tables/alpha.tex'\n"
        "    output: 'own.txt'\n    run: open(output[0], 'w').close()\n\n"
        f"module stable:\n    snakefile: {str(ROOT / 'Snakefile')!r}\n"
        f"    config: {SMALL!r}\n    prefix: 'sub'\n\n"
        "use rule * from stable as stable_*\n\n"
        "use rule simulate_shard from stable as stable_simulate_shard with:\n"
        "    resources: mem_mb=1234\n"
    )
    results = tmp_path / "sub/results/small"
    output = call(["snakemake", "--cores", "2"], tmp_path)
    assert (tmp_path / "own.txt").exists()
    assert output.count("mem_mb=1234") == 4
    output = call(["snakemake", "--cores", "2", "stable_all"], tmp_path)
    assert set(jobs_in(output)) == {"stable_plot_study", "stable_record_provenance", "stable_all"}
    assert output.count("Results are in sub/results/small/") == 1
    assert products(results) == products(finished.results)
    Project(tmp_path).edit("Snakefile", "'replications': 60", "'replications': 30")
    output = call(["snakemake", "--cores", "2", "sub/results/small/summary.csv"], tmp_path)
    assert set(jobs_in(output)) == {"stable_summarise_study"}
    assert set(read_csv(results / "summary.csv")["replications"]) == {30}
    assert "Pruned" in call(["snakemake", "--cores", "2", "stable_prune"], tmp_path)
    assert not (tmp_path / "results").exists()
