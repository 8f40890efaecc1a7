"""Advice names what its reader can type: an argument, a flag of the command, or a dataset's key."""

import json

import numpy as np
import pytest

import stablequant as sq
from project import ROOT
from stablequant.analysis import analyse, read
from stablequant.cli import main
from stablequant.core.spelling import Spelling
from stablequant.display.dataset import report_dataset
from stablequant.estimation.quantile.lookup import shipped_table

X = sq.Stable(1.5).rvs(600, rng=0)
BREAK = X * np.repeat([1, 4], 300)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "x.txt"


@pytest.mark.parametrize(
    ("x", "in_python", "in_the_command"),
    [
        (BREAK, 'cov="long-memory"', "--cov long-memory"),
        (sq.Stable(0.55).rvs(20_000, rng=0), 'method="mle"', "--method mle"),
        (np.cumsum(X + 1), "differences or log-returns", "log-returns (--transform log-returns)"),
    ],
)
def test_the_command_names_its_own_flags(x, in_python, in_the_command, path, capsys):
    assert in_python in str(sq.fit(x))
    np.savetxt(path, x)
    for options in ([], ["--json"]):
        main(["fit", str(path), *options])
        printed = capsys.readouterr().out
        assert in_the_command in printed
        assert in_python not in printed


def test_so_do_the_notes_on_a_process(path, capsys):
    np.savetxt(path, np.cumsum(X))
    main(["fit", str(path), "--arma", "1,0", "--json"])
    assert "(--transform diff)" in " ".join(json.loads(capsys.readouterr().out)["process"]["flags"])


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--fix", "beta=0"], "--fix needs --method mle"), (["--seed", "-1"], "--seed must be")],
)
def test_so_do_its_errors(options, message, path):
    np.savetxt(path, X)
    with pytest.raises(SystemExit, match=message):
        main(["fit", str(path), *options])


def test_a_dataset_names_its_keys(path, monkeypatch):
    monkeypatch.setattr("stablequant.display.dataset.draw_analysis", lambda *_: None)
    np.savetxt(path, BREAK)
    options = {"transform": "none", "method": "mcculloch", "cov": "hac"}
    settings = {"seed": 1, "dataset": {"name": "mine", "path": str(path), **options}}
    report_dataset(settings, shipped_table(), ROOT / "workflow/templates", path.with_suffix(""))
    for suffix in (".json", ".html"):
        assert "cov: long-memory" in path.with_suffix(suffix).read_text("utf-8")


@pytest.mark.parametrize("options", [[], ["--arma", "1,0"]])
def test_the_command_does_not_send_its_user_to_python(options, path, capsys):
    clipped = X.clip(max=1.5)
    assert "CensoredData" in str(sq.fit(clipped))
    np.savetxt(path, clipped)
    main(["fit", str(path), *options])
    printed = capsys.readouterr().out
    assert "clipped at 1.5" in printed
    assert "CensoredData" not in printed
    np.savetxt(path, X.clip(max=-1.5))
    with pytest.raises(SystemExit, match=r"of the values are -1\.5$"):
        main(["fit", str(path), *options])


def test_a_datasets_errors_name_its_keys(path):
    np.savetxt(path, X)
    options = {"transform": "none", "method": "efficient", "fix": ["beta=0"]}
    with pytest.raises(ValueError, match=r"^fix needs method: mle,"):
        analyse(read(path, options), options, spelling=Spelling.CONFIGURATION)
