"""`stablequant compare`, as an editor uses it on a deposit."""

import csv
import io
import json
import re
import shutil

import pytest

from project import ROOT
from stablequant.cli import main
from stablequant.core.storage import write_text
from stablequant.study.saved_csv import number_in

REFERENCE = ROOT / "config/reference"


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(REFERENCE, tmp_path / "deposit")


@pytest.fixture
def compare(capsys):
    def status_and_text(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(["compare", *map(str, arguments)])
        return ending.value.code, " ".join("".join(capsys.readouterr()).split())

    return status_and_text


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rewrite(folder, save):
    for path in folder.rglob("*.csv"):
        path.write_bytes(save(list(csv.reader(io.StringIO(path.read_text())))))


def with_digits(field, digits):
    if field in ("True", "False"):
        return field.upper()
    return field if not field or number_in(field) is None else f"{float(field):.{digits}G}"


def as_r(rows):
    """As by write.csv(read.csv(file)), after sorting the rows the other way."""
    header = [re.sub(r"^(-?)(?=\d)", lambda m: "X." if m[1] else "X", name) for name in rows[0]]
    lines = [",".join(f'"{name}"' for name in ["", *header])]
    for k, row in enumerate(rows[:0:-1], 1):
        fields = [f'"{x}"' if number_in(x) is None else with_digits(x, 15) or "NA" for x in row]
        lines.append(",".join([f'"{k}"', *fields]))
    return "\n".join(lines).encode()


def as_spreadsheet(separator, mark, encoding, digits=15):
    def save(rows):
        rows = [[with_digits(field, digits).replace(".", mark) for field in row] for row in rows]
        lines = [separator.join(row[::-1]) for row in [*rows, [""] * len(rows[0])]]
        return "\r\n".join(lines).encode(encoding)

    return save


@pytest.mark.parametrize(
    "save",
    [
        as_r,
        as_spreadsheet(",", ".", "utf-8-sig"),
        as_spreadsheet(";", ",", "cp1252"),
        as_spreadsheet("\t", ".", "utf-16"),
    ],
    ids=["R", "commas", "semicolons", "tabs"],
)
def test_files_that_were_saved_again_agree_in_every_number(old, compare, save):
    rewrite(old, save)
    numbers = 0
    for path in REFERENCE.rglob("*.csv"):
        labels = {"alpha", "beta", "gamma", "delta", "ma", "n", "table", "theta", "constant"}
        for row in csv.DictReader(io.StringIO(path.read_text())):
            numbers += sum(
                bool(row[k]) and number_in(row[k]) is not None for k in row.keys() - labels
            )
    for folders in ((old, REFERENCE), (REFERENCE, old)):
        status, text = compare(*folders)
        assert text.startswith(f"No number moved beyond rounding: {numbers:,} were compared")
        assert (status, "Not compared" in text, "New numbers" in text) == (0, False, False)


def test_six_digits_need_a_tolerance(old, compare):
    rewrite(old, as_spreadsheet(",", ".", "utf-8", digits=6))
    assert compare(old, REFERENCE)[0] == 1
    assert compare(old, REFERENCE, "--tolerance", "1e-5")[0] == 0


@pytest.mark.parametrize("path", sorted(REFERENCE.rglob("*.csv")), ids=lambda path: path.name)
def test_one_number_in_any_file_fails_and_is_listed(old, compare, path, tmp_path):
    name = path.relative_to(REFERENCE).as_posix()
    text, count = re.subn(
        r"0\.004,|\d\.\d{12,}",
        lambda m: "7.5" + "," * m[0].endswith(","),
        path.read_text(),
        count=1,
    )
    (old / name).write_text(text)
    before = contents(old)
    status, text = compare(old, REFERENCE, "--csv", tmp_path / "moved.csv")
    assert (count, status) == (1, 1)
    assert text.startswith("Numbers that moved: 1 of the")
    assert re.search("from -?7.5 to", text)
    (row,) = csv.DictReader(io.StringIO((tmp_path / "moved.csv").read_text()))
    assert (row["file"], row["old"].lstrip("-")) == (name, "7.5")
    assert contents(old) == before


@pytest.mark.parametrize("name", ["tests.csv", "coverage.csv", "datasets/a.json", "mine/a.csv"])
def test_so_does_one_in_a_file_that_the_papers_study_lacks(compare, name, tmp_path):
    form = '{"value": %s}' if name.endswith(".json") else "n,value\n720,%s\n"
    for side, value in (("old", 0.05), ("new", 0.5)):
        write_text(tmp_path / side / name, form % value)
    status, text = compare(tmp_path / "old", tmp_path / "new")
    assert (status, f"value, from 0.05 to 0.5, in {name}" in text) == (1, True)


def test_only_results_count_and_only_those_of_old(old, compare):
    for name in ("changes.csv", "._summary.csv", "kept/1/summary.csv", "code/1/published.csv"):
        (old / name).parent.mkdir(parents=True, exist_ok=True)
        (old / name).write_text("a\n1\n")
    (old / "replication.csv").unlink()
    (old / "estimates.csv.gz").write_bytes(b"")
    status, text = compare(old, REFERENCE)
    assert (status, "Not compared: estimates.csv.gz" in text) == (0, True)
    status, text = compare(REFERENCE, old)
    assert (status, "Not compared: replication.csv (it is not in" in text) == (1, True)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda text: b"", "it is empty"),
        (lambda text: text[:-20], "row 109 has"),
        (lambda text: text.replace(b",2000,", b",many,"), "'many' in the column replications"),
        (lambda text: text.replace(b"mean_mcse", b"mean"), "two of its columns"),
        (lambda text: b'a,"b\n1', "it is not a CSV file"),
        (lambda text: b"version https://example.org/lfs\nsize 1\n", "lacks the columns"),
    ],
)
def test_a_file_that_cannot_be_read_is_trouble(old, compare, spoil, reason):
    (old / "summary.csv").write_bytes(spoil((old / "summary.csv").read_bytes()))
    for folders in ((old, REFERENCE), (REFERENCE, old)):
        status, text = compare(*folders)
        assert (status, f"Not compared: summary.csv ({old}" in text) == (2, True)
        assert reason in text


def test_whatever_may_hold_numbers_and_is_not_read_is_named(old, compare, tmp_path):
    names = ["fit.json", "headless.csv", "summary.csv.gz", "summary.xlsx"]
    for name in names:
        (old / name).write_text("1.45,0.3\n")
    left_out = compare(old, old)[1].partition("Not compared")[2]
    assert all(name in left_out for name in names)
    (old / "summary.csv").unlink()
    (old / "summary.csv").symlink_to(tmp_path / "never fetched")
    assert compare(old, REFERENCE)[0] == 2


def test_nothing_to_compare_is_trouble_too(old, compare, tmp_path):
    (empty := tmp_path / "empty").mkdir()
    assert compare(empty, old) == (
        2,
        f"stablequant: error: {empty} holds no CSV file and no dataset's JSON file",
    )
    (empty / "summary.csv").write_text("alpha,mean\n")
    status, text = compare(empty, old)
    assert (status, text.startswith("No numbers could be compared")) == (2, True)
    assert compare(old, tmp_path / "absent")[0] == compare(old / "summary.csv", old)[0] == 2
    assert compare(old, old, "--tolerance", "nan")[0] == compare(old, old, "--tolerance=-1")[0] == 2
    before = contents(old)
    assert compare(old, old, "--csv", old / "summary.csv")[0] == 2
    assert contents(old) == before


def test_the_seeds_are_taken_from_the_provenance(old, compare, tmp_path):
    new = shutil.copytree(old, tmp_path / "new")
    (new / "summary.csv").write_text((old / "summary.csv").read_text().replace("1.1981", "1.1982"))
    assert "are not known" in compare(old, new)[1]
    (old / "provenance.json").write_text(json.dumps({"seed": 1}))
    for seed, words in ((1, "The seed is the same"), (2, "The seed is new")):
        (new / "provenance.json").write_text(json.dumps({"seed": seed}))
        assert words in compare(old, new)[1]


def test_the_reference_is_found_from_any_folder(old, compare, monkeypatch):
    monkeypatch.chdir(old)
    assert compare("config/reference", ".")[0] == 0
