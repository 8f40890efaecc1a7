"""Which numbers moved between two versions of a result, and what the account says of them."""

import csv
import json
import math
from itertools import pairwise

import pytest
from scipy import stats

from stablequant import LinearProcess
from stablequant.core.storage import write_csv
from stablequant.study.account import account, write_changes
from stablequant.study.changes import Comparison, Move
from stablequant.study.result_numbers import Number
from stablequant.study.summary import summarise
from study.tiny_study import COMMON, compute_theory, plan_of, simulate

STUDY = COMMON | {"replications": 400, "shard_size": 400, "sample_sizes": [200, 400]}
STUDY["innovations"] = COMMON["innovations"] | {"alpha": [1.2, 1.8]}
CELL = {"alpha": 1.5, "beta": 0.0, "gamma": 2.0, "delta": 1.0, "ma": "0.4", "ar": "", "n": 720}
ROW = CELL | {"estimator": "mine", "parameter": "delta", "replications": 2000, "failed": 0}
ROW |= {"true_value": 0.0, "mean": 0.1, "mean_mcse": 0.003, "sd": 0.2, "asymptotic_variance": 29.0}
SAME, NEW = (1, 1), (1, 2)


class Outcome:
    """Of a comparison of files with these rows: its `text`, its `rows` and its `status`."""

    def __init__(self, folder, old, new, seeds=NEW, name="summary.csv"):
        comparison = Comparison()
        for file in old if isinstance(old, dict) else [name]:
            for side, rows in (("old", old), ("new", new)):
                rows = rows[file] if isinstance(rows, dict) else rows
                if file.endswith(".json"):
                    (folder / side).write_text(json.dumps(rows[0]))
                else:
                    write_csv(folder / side, rows)
            comparison.add(file, folder / "old", folder / "new", seeds)
        write_changes(folder / "changes.csv", comparison)
        self.text, self.status = " ".join(" ".join(account(comparison)).split()), comparison.status
        with (folder / "changes.csv").open(newline="") as file:
            self.rows = list(csv.DictReader(file))
        self.alarms = [row for row in self.rows if row["alarm"] == "True"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    compute_theory(plan_of(STUDY), folder)

    def of_seed(seed):
        simulate(plan := plan_of(STUDY | {"seed": seed}), folder)
        return {f"{name}.csv": rows for name, rows in summarise(plan, folder).items()}

    return of_seed


def test_a_new_seed_seldom_raises_an_alarm(results, tmp_path):
    """At the intended 1%, two alarms in 15 tries have a chance of 1%."""
    outcomes = [Outcome(tmp_path, *pair) for pair in pairwise(map(results, range(16)))]
    assert all(
        "The seed is new" in each.text and "The largest is" in each.text for each in outcomes
    )
    assert sum(bool(each.alarms) for each in outcomes) <= 1
    assert all(("None moved by more" in each.text) == (not each.alarms) for each in outcomes)


def test_a_sampler_whose_scale_is_5_percent_off_does(results, tmp_path, monkeypatch):
    old, simulate_block = results(1), LinearProcess.simulate
    monkeypatch.setattr(LinearProcess, "simulate", lambda *given: 1.05 * simulate_block(*given))
    outcome = Outcome(tmp_path, old, results(1), SAME)
    assert f"none from chance. {len(outcome.alarms)} also moved by more" in outcome.text
    assert "The largest is mean" in outcome.text
    assert "parameter=gamma" in outcome.text
    assert {row["parameter"] for row in outcome.rows} == {"gamma", "delta"}
    assert {row["file"] for row in outcome.rows} == {"summary.csv", "distributions.csv"}
    for row in (row for row in outcome.rows if row["measure"] == "mean"):
        assert float(row["new"]) == pytest.approx(1.05 * float(row["old"]))


@pytest.mark.parametrize(
    "change",
    [
        {"mean": 0.1 + 1e-12},
        {"true_value": 1e-17},
        {"ma": "0.4 0.0", "n": 720.0, "process": "", "note": "reworded"},
    ],
)
def test_rounding_and_spelling_move_nothing(change, tmp_path):
    outcome = Outcome(tmp_path, [ROW], [ROW | change])
    assert outcome.text == "No number moved beyond rounding: 7 were compared, in summary.csv."
    assert (outcome.rows, outcome.status) == ([], 0)


@pytest.mark.parametrize(
    ("change", "mcse", "is_alarm"),
    [
        ({"asymptotic_variance": 29.00001}, 0, True),
        ({"asymptotic_variance": math.nan}, 0, True),
        ({"true_value": 1e-6}, 0, True),
        ({"mean": 0.110}, 0.003 * 2**0.5, False),  # z = 2.4
        ({"mean": 0.112}, 0.003 * 2**0.5, True),  # z = 2.8
        ({"mean": 0.088}, 0.003 * 2**0.5, True),
        ({"mean": math.inf}, 0.003 * 2**0.5, True),
        ({"mean": math.nan}, 0.003, True),
        ({"failed": 4, "replications": 1996}, 2, False),
        ({"failed": 49, "replications": 1951}, 7, True),
    ],
)
def test_one_change(change, mcse, is_alarm, tmp_path):
    outcome = Outcome(tmp_path, [ROW], [ROW | change])
    measure, row = next(iter(change)), outcome.rows[-1]
    assert (row["measure"], row["ma"], row["parameter"]) == (measure, "0.4", "delta")
    assert (float(row["old"]), float(row["mcse"])) == pytest.approx((ROW[measure], mcse))
    assert float(row["new"] or "nan") == pytest.approx(change[measure], nan_ok=True)
    assert outcome.text.startswith(f"Numbers that moved: {len(change)} of the 7 compared")
    assert f" is {measure}, from" in outcome.text
    assert (outcome.alarms, outcome.status) == ([row] * is_alarm, 1)


@pytest.mark.parametrize(
    ("name", "numbers", "measure"),
    [
        ("summary.csv", {"cramer_rao": 4.0}, "cramer_rao"),
        ("coverage.csv", {"cov": "hac", "coverage": 0.9, "coverage_mcse": 0.001}, "coverage"),
        ("tests.csv", {"test": "gof", "rejected": 0.5, "rejected_mcse": 0.001}, "rejected"),
        ("curves/theta.csv", {"theta": 0.5}, "asymptotic_variance"),
    ],
)
def test_each_file_and_each_exact_number_can_raise_an_alarm(name, numbers, measure, tmp_path):
    old = ROW | numbers
    if "theta" in old:
        old = {key: old[key] for key in ("alpha", "beta", "theta", "parameter", measure)}
    (row,) = Outcome(tmp_path, [old], [old | {measure: old[measure] * 1.1}], name=name).alarms
    assert (row["file"], row["measure"]) == (name, measure)
    assert row["other_labels"] == "theta=0.5" * ("theta" in old)


@pytest.mark.parametrize(
    "other",
    [
        *({key: 1.25} for key in ("alpha", "beta", "gamma", "delta", "ma", "ar", "n")),
        *({key: "other"} for key in ("process", "estimator", "parameter", "cov", "test")),
    ],
)
def test_each_label_tells_rows_apart(other, tmp_path):
    base = ROW | {"process": "", "cov": "", "test": ""}
    old, new = [base, base | other | {"mean": 5.0}], [base | {"mean": 5.0}, base | other]
    first, second = Outcome(tmp_path, old, new).alarms
    ((key, value),) = other.items()
    assert first[key] != second[key] == str(value)
    moved, gone = (Outcome(tmp_path, old, rows).text for rows in ([base, base | other], [base]))
    assert f"{key}={value}" in moved.partition("The largest is")[2]
    assert f"{key}={value}" in gone.partition("gone from summary.csv, such as")[2]


@pytest.mark.parametrize("name", ["summary.csv", "distributions.csv", "coverage.csv", "tests.csv"])
def test_text_in_place_of_one_of_our_numbers_is_not_taken_for_a_label(name, tmp_path):
    spoilt = [ROW | {"mean": "#VALUE!"}]
    outcome = Outcome(tmp_path, spoilt, spoilt, name=name)
    assert "'#VALUE!' in the column mean is not a number" in outcome.text
    assert outcome.status == 2


def test_the_limit_grows_with_the_count_and_the_largest_is_named(tmp_path):
    old = [ROW | {"n": n} for n in range(100)]
    new = [row | {"mean": 0.1 + 3.5 * 0.003 * 2**0.5} for row in old]
    assert "None moved by more than Monte Carlo error" in Outcome(tmp_path, old, new).text
    new[7]["mean"], new[8]["mean"] = 0.0, 0.15
    outcome = Outcome(tmp_path, old, new)
    assert [row["n"] for row in outcome.alarms] == ["7", "8"]
    assert "2 moved by more than Monte Carlo error" in outcome.text
    assert "from 0.1 to 0, in summary.csv at" in outcome.text
    assert "n=7," in outcome.text


@pytest.mark.parametrize("seeds", [SAME, NEW])
def test_a_replication_that_blew_up_is_named_though_it_widens_its_own_error(seeds, tmp_path):
    calm = ROW | {"mean": 1.45, "n_mse": 9.0, "n_mse_mcse": 0.3}
    wild = calm | {"mean": 5001.0, "mean_mcse": 5000.0, "n_mse": 3.6e13, "n_mse_mcse": 3.6e13}
    others = [calm | {"n": 1}, calm | {"n": 1, "mean": 1.456, "asymptotic_variance": 29.001}]
    outcome = Outcome(tmp_path, [others[0], calm], [others[1], wild], seeds)
    assert "The largest is mean, from 1.45 to 5001," in outcome.text
    assert "The largest of those is asymptotic_variance, from 29 to 29.001," in outcome.text
    assert any(row["new"] == "5001.0" for row in outcome.alarms) == (seeds == SAME)


@pytest.mark.parametrize(
    ("seeds", "change", "words"),
    [
        (SAME, {}, "The seed is the same, so every move comes from a change, and none from chance"),
        (NEW, {}, "The seed is new, so simulated numbers move by chance. None moved by more"),
        ((None, 1), {}, "The seeds behind them are not known"),
        ((None, None), {}, "The seeds behind them are not known"),
        (SAME, {"replications": 4000}, "The seed or the number of replications differs"),
    ],
)
def test_chance_is_offered_as_a_cause_only_where_it_can_be_one(seeds, change, words, tmp_path):
    text = Outcome(tmp_path, [ROW], [ROW | {"mean": 0.101} | change], seeds).text
    assert words in text
    assert ("explains" in text) == ("none from chance" not in words)


def test_a_renamed_estimator_gives_no_all_clear(tmp_path):
    outcome = Outcome(tmp_path, [ROW], [ROW | {"estimator": "renamed", "mean": 9}])
    assert outcome.text.startswith("No numbers could be compared. Not compared: 1 row that is gone")
    assert "estimator=mine" in outcome.text
    assert outcome.status == 1


def test_what_is_gone_is_named_and_fails_and_what_is_new_is_only_counted(tmp_path):
    more = [ROW | {"added": 1}, ROW | {"n": 1, "added": 1}]
    outcome = Outcome(tmp_path, [ROW], more)
    assert outcome.text.endswith("7 were compared, in summary.csv. New numbers: 9, in summary.csv.")
    assert outcome.status == 0
    outcome = Outcome(tmp_path, more[:1], [ROW])
    assert outcome.text.endswith("Not compared: what is gone from summary.csv, namely added.")
    assert outcome.status == 1


def test_a_number_without_an_error_is_counted_apart(tmp_path):
    outcome = Outcome(tmp_path, [ROW], [ROW | {"sd": 0.9}])
    assert "For 1 there is no Monte Carlo error to judge by. The largest is sd" in outcome.text
    assert "explains" not in outcome.text
    assert [(row["mcse"], row["alarm"]) for row in outcome.rows] == [("", "False")]


@pytest.mark.parametrize(("count", "t"), [(10, 2), (10, 9), (60, 5), (2000, 4)])
def test_a_standard_error_from_few_replications_is_trusted_less(count, t):
    old, new = Number(0, error=0.6, replications=count), Number(t, error=0.8, replications=count)
    move = Move("summary.csv", {}, "mean", old, new)
    exact = stats.norm.isf(stats.t.sf(t, count - 1))
    assert (move.mcse, move.score) == pytest.approx((1, exact), rel=0.01)
    assert math.isnan(move._replace(old=old._replace(replications=9)).score)


def test_a_standard_error_is_listed_only_if_it_moved_alone(tmp_path):
    for change in ({"mean_mcse": 0.004}, {"mean": 0.101, "mean_mcse": 0.004}):
        (row,) = Outcome(tmp_path, [ROW], [ROW | change]).rows
        assert row["measure"] == next(iter(change))


def test_a_difference_from_the_paper_has_the_rounding_of_the_numbers_that_it_is_made_of(tmp_path):
    def row(ours, statistic="mean"):
        difference = ours - 1.2
        numbers = {"published": 1.2, "ours": ours, "difference": difference, "standard_error": 1e-3}
        ratios = {"z": difference / 1e-3, "relative_difference": difference / 1.2, "agrees": True}
        return [{"table": 1, "statistic": statistic} | numbers | ratios]

    name = "replication.csv"
    assert Outcome(tmp_path, row(1.2001), row(1.2001 + 4e-10), name=name).status == 0
    outcome = Outcome(tmp_path, row(1.2001), row(1.2001 + 1e-7), name=name)
    assert (len(outcome.rows), outcome.alarms) == (4, [])
    assert (
        len(Outcome(tmp_path, row(1.3, "true_value"), row(1.4, "true_value"), name=name).alarms)
        == 4
    )


FIT = {"n": 202, "cov": "hac", "params": {"beta": 0.0, "gamma": 3e-9}, "flags": ["A note."]}
FIT |= {"stderr": {"beta": 0.1, "gamma": 1e-9}, "conf_int": {"gamma": [1e-9, None]}, "seed": 1}
FIT |= {"gof": {"pvalue": 0.5}, "process": {"params": {"ma1": 0.4}}, "dataset": {"skip": 1}}


@pytest.mark.parametrize(
    ("change", "measure"),
    [
        ({"seed": 2, "dataset": {"skip": 2}, "flags": []}, None),
        ({"params": {"beta": 1e-12, "gamma": 3e-9}}, None),
        ({"params": {"beta": 0.0, "gamma": 3.001e-9}}, "params.gamma"),
        ({"conf_int": {"gamma": [None, None]}}, "conf_int.gamma.0"),
        ({"gof": {"pvalue": 0.4}}, "gof.pvalue"),
        ({"process": {"params": {"ma1": 0.5}}}, "process.params.ma1"),
    ],
)
def test_a_datasets_fit(change, measure, tmp_path):
    outcome = Outcome(tmp_path, [FIT], [FIT | change], name="datasets/a.json")
    assert [row["measure"] for row in outcome.alarms] == [measure] * bool(measure)
    assert outcome.status == bool(measure)


def test_a_new_seed_may_move_the_bootstraps_errors(tmp_path):
    old = FIT | {"cov": "bootstrap"}
    new = old | {"stderr": {"beta": 0.11, "gamma": 1e-9}}
    assert "The seed is the same" in Outcome(tmp_path, [old], [new], name="datasets/a.json").text
    outcome = Outcome(tmp_path, [old], [new | {"seed": 2}], SAME, name="datasets/a.json")
    assert "The seed is new" in outcome.text
    assert (len(outcome.rows), outcome.alarms) == (1, [])


def test_the_file_of_a_users_rule_is_compared_in_any_order(tmp_path):
    old = [{"method": name, "x": x, "alpha": x / 3} for name in "ab" for x in (1, 2)]
    new = [row | {"alpha": row["alpha"] + 1e-11} for row in reversed(old)]
    assert Outcome(tmp_path, old, new, name="mine.csv").status == 0
    new[0]["alpha"] = 0.7
    (row,) = Outcome(tmp_path, old, new, name="mine.csv").rows
    assert (row["other_labels"], row["measure"], row["new"]) == ("method=b", "alpha", "0.7")


@pytest.mark.parametrize("step", [1, -1])
def test_rounding_does_not_pair_the_wrong_rows_of_a_symmetric_curve(step, tmp_path):
    old, new = ([{"x": x, "density": 0.24 + x * e} for x in (-1, 1)] for e in (1e-13, -1e-13))
    assert Outcome(tmp_path, old, new[::step], name="mine.csv").status == 0
    new[0]["density"] = 0.3
    (row,) = Outcome(tmp_path, old, new, name="mine.csv").rows
    assert (row["measure"], row["new"]) == ("density", "0.3")


def test_row_names_without_a_header_tell_rows_apart(tmp_path):
    old, new = ([{"": "alpha", "bias": a}, {"": "beta", "bias": b}] for a, b in ((1, 9), (9, 1)))
    assert len(Outcome(tmp_path, old, new, name="mine.csv").rows) == 2
