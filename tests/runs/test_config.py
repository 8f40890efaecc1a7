import re

import pytest
import yaml
from snakemake.cli import parse_config

from project import ROOT
from stablequant.runs.config import load_config, table_options, titled_entries
from stablequant.runs.planning import users_files


def load(text):
    return load_config(yaml.safe_load(text), ROOT)


def test_the_schema_the_defaults_and_their_manual_have_the_same_keys():
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_bytes())
    manual = re.findall(
        r"^\| `(\w+)`", (ROOT / "config/README.md").read_text("utf-8"), re.MULTILINE
    )
    assert list(load("{}")) == manual[: len(schema["properties"])]
    assert set(load("{}")) == set(schema["properties"])


@pytest.mark.parametrize("path", sorted(ROOT.glob("config/studies/*.yaml")), ids=lambda p: p.stem)
def test_shipped_studies_are_valid(path):
    assert load(path.read_bytes())["study"] == path.stem


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("replications: 1e4", "replications: 10000"),
        ("innovations: {alpha: 2, gamma: '3'}", "innovations: {alpha: [2.0], gamma: 3.0}"),
        ("innovations: {beta: -0.0}", "innovations: {beta: [0.0]}"),
        ("processes: {ar: 5e-1, ma: }", "processes: [{ma: [], ar: [0.5]}]"),
        ("{study: 2026, estimators: efficient}", "{study: '2026', estimators: [efficient]}"),
        (
            "tables: {bare: 'true', decimals: '2'}",
            "tables: {bare: true, decimals: 2, label: 'tab:'}",
        ),
        ("tables: {bare: 'False', decimals: 'None'}", "{}"),
        ("processes: {title: 1986}", "processes: [{ma: [], ar: [], title: '1986'}]"),
        ("estimators: [{name: mle}]", "estimators: [mle]"),
        ("estimators: {name: mle, title: ML}", "{estimators: [mle], tables: {titles: {mle: ML}}}"),
        ("perturbation: '400'", "perturbation: 400.0"),
        ("datasets: config/data/us-macro.csv", "datasets: [{path: config/data/us-macro.csv}]"),
        (
            "datasets: {path: Snakefile, missing: -99, where: {a b: 1}, fix: {beta: 0}, "
            "arma: '1,0'}",
            "datasets: [{path: Snakefile, missing: ['-99'], where: [a b=1], fix: [beta=0], "
            "arma: [1, 0]}]",
        ),
        (
            "estimators: config/estimators/koutrouvelis.py",
            "estimators: [{path: config/estimators/koutrouvelis.py, name: koutrouvelis}]",
        ),
    ],
)
def test_yaml_as_people_type_it(typed, meant):
    assert repr(load(typed)) == repr(load(meant))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("replicatons: 5", "replicatons: unknown key; did you mean replications?"),
        ("innovations: {alfa: 1.5}", "innovations.alfa: unknown key; did you mean alpha?"),
        ("innovations: {alpha: [1.5, 2.5]}", "innovations.alpha[1]: 2.5 is greater than"),
        ("innovations: {alpha: .nan}", "innovations.alpha[0]: 'nan' is not of type 'number'"),
        ("innovations: {beta: [0, 0.0]}", "innovations.beta: the list has a duplicate"),
        ("innovations: {delta: 1.0e+20}", "innovations.delta: over"),
        ("innovations: 3", "innovations: 3 is not of type"),
        ("processes: [{ar: [1.1]}]", "processes[0].ar: ar = [1.1] is not stationary"),
        ("processes: [{ma: [0]}, {}]", "processes[1]: a duplicate of processes[0]"),
        ("sample_sizes: []", "sample_sizes: the list is empty"),
        ("replications: 2.5", "replications: 2.5 is not of type 'integer'"),
        ("seed: true", "seed: True is not of type 'integer'"),
        ("study: ../up", "study: '../up' is not a plain name"),
        ('study: "line\\n"', "study: 'line\\n' is not a plain name"),
        ("estimators: [best]", "estimators[0]: 'best' is not one of"),
        ("estimators: [{name: a}]", "estimators[0]: 'path' is a required"),
        ("estimators: [{path: a.R}]", "estimators[0].path: 'a.R' is not a Python file"),
        ("estimators: [nowhere.py]", "estimators[0].path: there is no file nowhere.py"),
        ("estimators: [{path: a.py, name: a/b}]", "estimators[0].name: 'a/b' is not a plain"),
        ("estimators: [{path: a.py, name: McCulloch}]", "estimators[0].name: McCulloch is a"),
        ("estimators: [mle, {name: mle, title: ML}]", "estimators: the list has a duplicate"),
        ("estimators: {name: mle, title: [a]}", "tables.titles.mle: ['a'] is not of type"),
        (
            "processes: [{title: a b}, {ar: 0.1, title: a  b}]",
            "processes[1].title: processes[0] has",
        ),
        ("processes: {title: ' '}", "processes[0].title: it is blank"),
        ('processes: {title: "a\\nb"}', "processes[0].title: 'a\\nb' is not one line of text"),
        (f"processes: {{title: {'a' * 81}}}", "processes[0].title: the text is longer than"),
        ("tables: {label: 'a}%'}", "tables.label: 'a}%' is not a prefix for labels"),
        ("tables: {decimals: -1}", "tables.decimals: -1 is less than"),
        ("tables: {bare: perhaps}", "tables.bare: 'perhaps' is not of type 'boolean'"),
        ("tables: {decimal: 2}", "tables.decimal: unknown key; did you mean decimals?"),
        ("{tables: 2, estimators: {name: mle, title: ML}}", "tables: 2 is not of type"),
        ("datasets: {path: a, where: x}", "datasets[0].where[0]: 'x' is not COLUMN=VALUE"),
        ("datasets: {path: a, fix: {mu: 0}}", "datasets[0].fix[0]: 'mu=0' is not NAME=VALUE"),
        ("datasets: {path: a, arma: 1}", "datasets[0].arma: the list is too short"),
        ("{replications: 1e8, shard_size: 1}", "shard_size: the study would have"),
        ("datasets: [{path: nowhere.csv}]", "datasets[0].path: there is no file"),
        (
            "datasets: [{path: Snakefile, name: a b}, {path: Snakefile, name: A/B}]",
            "datasets[1].name",
        ),
    ],
)
def test_faults_name_their_key(text, message):
    with pytest.raises(ValueError, match="\n  " + re.escape(message)):
        load(text)


def test_titles_reach_the_tables_and_leave_the_rest_of_the_configuration_as_it_was():
    hill = "path: config/estimators/hill.py, settings: {k: 5}"
    config = load(f"estimators: [{{name: mle, title: ML}}, efficient, {{{hill}, title: Hill}}]")
    assert config["estimators"][:2] == ["mle", "efficient"]
    assert titled_entries(config)["estimators"] == [
        {"name": "mle", "title": "ML"},
        {"name": "efficient"},
        {"name": "hill", "title": "Hill", "settings": {"k": 5}},
    ]
    assert table_options(config) == {"decimals": None, "label": "tab:", "bare": False}
    assert load_config(config, ROOT) == config  # so the copy in the provenance can be run again


def test_all_faults_come_at_once():
    with pytest.raises(ValueError, match=r"(?s)seed: .*replications: "):
        load("{seed: -1, replications: 0}")


@pytest.mark.parametrize("name", ["1.10", "007", "1e3", "1_000", "no", "2026-01-02", "0x1F"])
def test_a_name_is_kept_as_it_was_typed(name, tmp_path):
    text = f"study: {name}\ndatasets: [{{path: Snakefile, column: {name}, where: {{k: {name}}}}}]"
    (path := tmp_path / "study.yaml").write_text(text)
    config = load_config(yaml.safe_load(text), ROOT, [path])
    (dataset,) = config["datasets"]
    assert (config["study"], dataset["column"], dataset["where"]) == (name, name, [f"k={name}"])
    arguments = [f"study={name}"]
    assert load_config(parse_config(arguments), ROOT, [], arguments)["study"] == name


@pytest.mark.parametrize("kind", ["estimators", "processes"])
@pytest.mark.parametrize("pattern", ["data/w*.txt", "data", "data/w[1].txt", "**/*.txt"])
def test_uses_is_looked_for_as_a_path_is(kind, pattern, tmp_path, monkeypatch):
    (tmp_path / "study/data").mkdir(parents=True)
    for name in ("study.yaml", "mine.py", "data/w[1].txt"):
        (tmp_path / "study" / name).write_text("")
    (tmp_path / "root").mkdir()
    for name in ("config", "workflow"):
        (tmp_path / "root" / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)
    folders = tmp_path / "root", [tmp_path / "study/study.yaml"]
    config = load_config({kind: [{"path": "mine.py", "uses": pattern}]}, *folders)
    assert set(users_files(config)) == {
        f"{kind}/mine/own/{n}" for n in ("mine.py", "data/w[1].txt")
    }
    with pytest.raises(ValueError, match=rf"{kind}\[0\].uses: v\*.txt matches no file"):
        load_config({kind: [{"path": "mine.py", "uses": [pattern, "v*.txt"]}]}, *folders)
