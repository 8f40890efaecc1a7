import re

import pytest
import yaml

from project import ROOT
from stablequant.study.config import load_config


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
        ("perturbation: '400'", "perturbation: 400.0"),
        ("datasets: config/data/us-macro.csv", "datasets: [{path: config/data/us-macro.csv}]"),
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
        ("estimators: [mle]", "estimators[0]: 'mle' is not one of"),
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


def test_all_faults_come_at_once():
    with pytest.raises(ValueError, match=r"(?s)seed: .*replications: "):
        load("{seed: -1, replications: 0}")
