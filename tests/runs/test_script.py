"""How a script's `main` gets its arguments."""

import inspect
from pathlib import Path

import pytest

from stablequant.runs.script import arguments, command_line


def main(
    table: Path,
    files: list[Path] = (),
    lookup: Path | None = Path("default"),
    span: range = range(1),
    beta: float = 0.0,
    sizes: list[int] = (),
    log_scale: bool = True,
    title="",
): ...


@pytest.fixture
def given(monkeypatch):
    def values(line, **settings):
        monkeypatch.setattr("sys.argv", ["script.py", *line.split()])
        parameters = inspect.signature(main).parameters
        _, offered, options = command_line(parameters)
        return arguments(parameters, settings | options, offered)

    return values


def test_words_become_what_the_annotations_say(given):
    line = "r.json --table t --files a b --lookup --span 3-9 --beta -0.5 --sizes 1 2 --title 007"
    assert given(f"{line} --log-scale False") == {
        **{"table": Path("t"), "files": [Path("a"), Path("b")], "lookup": None},
        **{"span": range(3, 9), "beta": -0.5, "sizes": [1, 2], "title": "007", "log_scale": False},
    }


def test_what_is_not_given_is_left_to_its_default(given):
    assert given("", table="t") == given("--table t", table="other") == {"table": Path("t")}
    assert given('--offer {"table":["t"],"uses":["x"]}') == {"table": Path("t")}


@pytest.mark.parametrize(
    ("line", "settings", "message"),
    [
        ("", {}, "needs the argument table"),
        ("--table t", {"colour": 1}, "takes no argument colour"),
        ('--table t --offer {"logscale":false}', {}, "takes no argument logscale"),
    ],
)
def test_a_missing_or_misspelt_setting_is_an_error(given, line, settings, message):
    with pytest.raises(ValueError, match=message):
        given(line, **settings)


@pytest.mark.parametrize("line", ["--tabl t", "--table", "r --table a b", "--log_scale maybe"])
def test_so_is_a_bad_option(given, line, capsys):
    with pytest.raises(SystemExit):
        given(line)
    assert "error:" in capsys.readouterr().err
