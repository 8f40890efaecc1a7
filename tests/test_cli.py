import json
import os
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.image import imread

import stablequant as sq
from project import DATA, ROOT, environment
from stablequant.analysis import read
from stablequant.cli import main, parser

SAMPLES = DATA / "samples"
EXPECTED = {"alpha": 1.77057, "beta": -0.435007, "gamma": 0.00409623, "delta": -0.000191527}


def command(*arguments, **options):
    run = [sys.executable, "-m", "stablequant", "fit", *map(str, arguments)]
    return subprocess.run(
        run, cwd=ROOT / "scripts", env=environment(), capture_output=True, **options
    )


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("prices.csv", None),
        ("bare.txt", "assumed that the file runs from oldest to newest"),
        ("semicolons.csv", "Skipped titles"),
        ("newest-first.csv", "Reversed the rows"),
        ("closed-days.csv", "Dropped 3 missing"),
    ],
)
def test_every_sample_gives_the_same_fit(name, told, capsys):
    main(["fit", str(SAMPLES / name), "--transform", "log-returns", "--json"])
    out, err = capsys.readouterr()
    result = json.loads(out)
    assert result["n"] == 300
    assert {key: float(f"{value:.6g}") for key, value in result["params"].items()} == EXPECTED
    assert list(result["stderr"]) == list(result["conf_int"]) == list(EXPECTED)
    assert told in err if told else err == ""


def test_standard_input_and_every_option():
    text = (SAMPLES / "bare.txt").read_bytes()
    options = ["--transform", "diff", "--method", "efficient", "--cov", "bootstrap", "--seed", "3"]
    result = command("-", *options, input=text)
    expected = sq.fit(np.diff(np.loadtxt(SAMPLES / "bare.txt")), "efficient", "bootstrap", rng=3)
    assert result.stdout.decode().partition(": ")[2] == f"{expected}\n".partition(": ")[2]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a,b\n" + "1.5,2.5\n" * 30, [], "give --column"),
        ("1.5\n" * 30, [], "constant"),
        ("1.5\n2.5\n", [], "too few points"),
        ("1.5\n-2.5\n" * 30, ["--transform", "log-returns"], "positive prices"),
        ("1.5\n", ["--time", "date", "--ti", "hour"], "give --time once"),
        ("1.5\n", ["--plot", "fit.docx"], "must end in"),
        ("1.5\n", ["--plot", "no/such/fit.png"], "no folder"),
        ("1.5\n2.5\n" * 30, ["--fix", "beta"], "NAME=VALUE"),
        ("1.5\n2.5\n" * 30, ["--fix", "beta=0"], "'mle' can"),
    ],
)
def test_errors_are_messages(text, options, cause):
    result = command("-", *options, input=text, text=True)
    assert (result.returncode, result.stdout) == (1, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    "x",
    [
        sq.Stable(1.5).rvs(20, rng=0),
        sq.Stable(0.3, 1, 1e-12).rvs(5000, rng=0),
        np.random.default_rng(0).uniform(size=500),
        np.random.default_rng(0).poisson(3, 500),
    ],
)
def test_the_plot_takes_any_series_and_any_column_name(x, tmp_path, capsys):
    (tmp_path / "x.csv").write_text("\n".join([r"$\frac{$ 価格", *map(str, x)]), "utf-8")
    main(["fit", str(tmp_path / "x.csv"), "--plot", str(tmp_path / "fit.png")])
    assert f"n = {x.size}" in capsys.readouterr().out
    assert imread(tmp_path / "fit.png")[..., :3].std() > 0.05


def test_the_summary_names_the_column_and_gives_no_advice_already_taken(capsys, tmp_path):
    walk = np.cumsum(np.cumsum(np.random.default_rng(0).normal(size=500)))
    (path := tmp_path / "x.csv").write_text("\n".join(["level", *map(str, walk)]))
    main(["fit", str(path)])
    assert "fit its differences" in capsys.readouterr().out
    main(["fit", str(path), "--transform", "diff"])
    out = capsys.readouterr().out
    assert out.startswith("Stable law (S0) of level (diff):")
    assert "wanders over long stretches" in out
    assert "fit its differences" not in out


def test_fixed_parameters_and_the_new_keys(capsys):
    options = ["--transform", "log-returns", "--json", "--missing", "-1e30"]
    main(["fit", str(SAMPLES / "prices.csv"), "--method", "mle", "--fix", "beta=0", *options])
    result = json.loads(capsys.readouterr().out)
    x = np.diff(np.log(np.loadtxt(SAMPLES / "bare.txt")))
    assert (result["params"]["beta"], result["fixed"]) == (0, {"beta": 0})
    assert result["loglik"] == pytest.approx(sq.Stable(**result["params"]).logpdf(x).sum())
    assert 0 < result["gof"]["pvalue"] < 1


def test_the_plot_is_drawn_though_nobody_reads_the_output(monkeypatch, tmp_path):
    def closed_pipe():
        reader, writer = os.pipe()
        os.close(reader)
        return os.fdopen(writer, "w")

    with closed_pipe() as out, closed_pipe() as err, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "stderr", err)
        main(["fit", str(SAMPLES / "newest-first.csv"), "--plot", str(tmp_path / "fit.svg")])
    assert "</svg>" in (tmp_path / "fit.svg").read_text()


def test_the_help_is_grouped_and_its_example_runs(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    with pytest.raises(SystemExit):
        main(["fit", "--help"])
    text = capsys.readouterr().out
    assert text.index("choosing the series:") < text.index("--across") < text.index("fitting:")
    monkeypatch.chdir(SAMPLES)
    main(text.splitlines()[-1].split()[2:])
    assert "n = 300" in capsys.readouterr().out


def test_running_out_of_memory_is_one_message(monkeypatch):
    monkeypatch.setattr("stablequant.analysis.read", lambda *_: np.empty(2**57))
    with pytest.raises(SystemExit, match="out of memory"):
        main(["fit", "any.csv"])


def test_a_process_is_printed_recorded_and_drawn(capsys, tmp_path):
    x = sq.LinearProcess(sq.Stable(1.5), ar=[0.6]).simulate(300, rng=0)
    (path := tmp_path / "x.csv").write_text("\n".join(["flow", *map(str, x)]))
    main(["fit", str(path), "--arma", "1,0", "--json", "--plot", str(tmp_path / "page.svg")])
    result = json.loads(capsys.readouterr().out)
    assert result["process"]["ar"] == list(sq.fit_process(x, ar=1).process.ar)
    assert list(result["params"].values()) == sq.estimate(x).tolist()
    assert "Residuals of ARMA(1, 0): flow" in (tmp_path / "page.svg").read_text()
    main(["fit", str(path), "--arma", "0, 0"])
    assert "ARMA(0, 0) model of flow" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        main(["fit", str(path), "--arma", "1"])
    assert "such as 1,0" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="cannot go with --arma"):
        main(["fit", str(path), "--arma", "1,0", "--method", "mle", "--fix", "beta=0"])


def test_the_output_says_what_ordered_the_rows(capsys):
    arguments = ["fit", str(DATA / "more-downloads/core-age-bp.csv"), "--column", "2"]
    main(arguments)
    assert "\nOrdered by 'Age (years BP)', from 2842.7 to 9.0.\n" in capsys.readouterr().out
    main([*arguments, "--time", "1", "--json"])
    time = json.loads(capsys.readouterr().out)["time"]
    assert time == {"column": "Depth (m)", "first": "1.5", "last": "225.0"}
    main([*arguments, "--rows", "newest-first", "--json"])
    assert json.loads(capsys.readouterr().out)["time"] is None


@pytest.mark.parametrize(
    ("options", "notes"),
    [({}, 1), ({"transform": "diff"}, 1), ({"rows": "oldest-first"}, 0), ({"arma": None}, 0)],
)
def test_order_matters_for_a_process(options, notes):
    series = read(SAMPLES / "bare.txt", {"arma": (1, 0)} | options)
    assert sum("assumed" in note for note in series.notes) == notes


def test_abbreviations_that_a_release_took_still_work():
    options = parser().parse_args(["fit", "x.csv", "--t", "diff", "--a", "1,0"])
    assert (options.transform, options.arma) == ("diff", (1, 0))
    options = parser().parse_args(["fit", "x.csv", "--de", "comma", "--da", "dmy", "--m", "mle"])
    assert (options.decimal, options.dates, options.method) == ("comma", "dmy", "mle")
