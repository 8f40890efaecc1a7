"""The `stablequant` command. Each subcommand imports only what it needs of the library."""

import argparse
import errno
import json
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn, TextIO

from . import __version__


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments[:1] == ["run"]:
        run_workflow(arguments[1:])
    if arguments[:1] == ["compare"]:
        sys.exit(compare_results(compare_parser().parse_args(arguments[1:])))
    options = parser().parse_args(with_codes_attached(arguments))
    try:
        fit_file(options)
    except (ValueError, OSError) as error:
        sys.exit(f"stablequant: error: {error}")
    except MemoryError:
        sys.exit("stablequant: error: out of memory; use fewer rows, or a machine with more")
    except KeyboardInterrupt:
        sys.exit(130)


def with_codes_attached(arguments: Sequence[str]) -> list[str]:
    """Join each --missing to its code, which argparse would take for an option if it is -1e30."""
    words = iter(arguments)
    return [f"{word}={next(words, '')}" if word == "--missing" else word for word in words]


def parser() -> argparse.ArgumentParser:
    from .estimation.methods import METHODS
    from .inference.standard_errors import COVARIANCES
    from .reading.options import OPTIONS

    top = argparse.ArgumentParser(
        prog="stablequant", description="Estimate stable laws from dependent series."
    )
    top.add_argument("--version", action="version", version=f"stablequant {__version__}")
    commands = top.add_subparsers(required=True, dest="command")
    commands.add_parser("run", help="run the workflow in this folder; takes Snakemake's arguments")
    commands.add_parser("compare", help="check that two folders of results have the same numbers")
    fit = commands.add_parser(
        "fit",
        help="fit a stable law to a series in a file",
        usage="%(prog)s FILE [options]",
        epilog="Example: stablequant fit prices.csv --column close --transform log-returns",
    )
    fit.add_argument("file", metavar="FILE", help="a table or a workbook; - for standard input")
    choosing = fit.add_argument_group("choosing the series")
    reading = fit.add_argument_group("reading the file (an error names any that is needed)")
    for name, settings in OPTIONS.items():
        group = choosing if name in ("column", "across", "down", "where", "transform") else reading
        group.add_argument(f"--{name}", **settings)
    add = fit.add_argument_group(
        "fitting", "hac standard errors allow for dependence."
    ).add_argument
    add("--method", choices=METHODS, default="mcculloch", help="the estimator (default: mcculloch)")
    add("--cov", choices=COVARIANCES, default="hac", help="the standard errors (default: hac)")
    add("--fix", action="append", metavar="NAME=VALUE", help="hold a parameter; needs --method mle")
    add("--arma", type=orders, metavar="P,Q", help="also fit an ARMA process of these orders")
    add("--seed", type=int, default=0, help="the seed of --cov bootstrap (default: 0)")
    add = fit.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object")
    add("--plot", metavar="OUT", type=Path, help="draw the fit in a .png, .pdf or .svg file")
    # These abbreviations are in use, and --time, --across and --missing make them ambiguous.
    hidden: dict[str, Any] = {"default": argparse.SUPPRESS, "help": argparse.SUPPRESS}
    add("--t", dest="transform", choices=OPTIONS["transform"]["choices"], **hidden)
    add("--a", dest="arma", type=orders, **hidden)
    add("--m", dest="method", choices=METHODS, **hidden)
    return top


def compare_parser() -> argparse.ArgumentParser:
    from .study.changes import ROUNDING

    compare = argparse.ArgumentParser(
        prog="stablequant compare",
        description="Check each number in OLD's CSV files and datasets' JSON files against NEW.",
        epilog="The exit status is 0 if all of OLD's numbers are in NEW and agree, 1 if not, "
        "and 2 if they cannot be compared.",
    )
    add = compare.add_argument
    add("old", metavar="OLD", help="a folder of a study's results, such as a deposit")
    add("new", metavar="NEW", help="another, such as results/paper")
    add(
        "--tolerance",
        metavar="T",
        type=float,
        default=ROUNDING,
        help="the relative difference that counts as rounding (default: %(default)s)",
    )
    add("--csv", metavar="FILE", type=Path, help="list each number that moved in this file")
    return compare


def compare_results(options: argparse.Namespace) -> int:
    """Print the account, and return the exit status."""
    from .runs.compare import compare_folders, results_in
    from .study.account import account, write_changes

    old, new = Path(located(options.old)), Path(options.new)
    try:
        comparison = compare_folders(old, new, options.tolerance)
        if options.csv:
            results = [folder / name for folder in (old, new) for name in results_in(old)]
            if options.csv.resolve() in [path.resolve() for path in results]:
                raise ValueError(f"--csv {options.csv} would replace one of the results")
            write_changes(options.csv, comparison)
    except (ValueError, OSError) as error:
        show(f"stablequant: error: {error}", sys.stderr)
        return 2
    show("\n".join(account(comparison, options.csv)), sys.stdout)
    return comparison.status


def orders(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r" *(\d+) *, *(\d+) *", text)):
        raise argparse.ArgumentTypeError(f"two whole numbers are needed, such as 1,0, not {text!r}")
    return int(found[1]), int(found[2])


def fit_file(options: argparse.Namespace) -> None:
    from .analysis import analyse, read

    if options.plot and options.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"--plot {options.plot} must end in .png, .pdf or .svg")
    if options.plot and not options.plot.parent.is_dir():
        raise ValueError(f"--plot {options.plot}: there is no folder {options.plot.parent}")
    series = read(options.file, vars(options))
    for note in series.notes:
        show(f"stablequant: {note}", sys.stderr)
    analysis = analyse(series, vars(options))
    show(json.dumps(analysis.to_dict(), indent=2) if options.json else analysis, sys.stdout)
    if options.plot:
        from .display.fit_page import draw_analysis

        draw_analysis(analysis, analysis.fit.name, [options.plot])


def show(text: object, stream: TextIO) -> None:
    """Print, and go on in silence if the reader has stopped, as `head` does.

    A letter that the stream's encoding lacks, as cp1252 lacks Δ, is printed as its code.
    """
    encoding = stream.encoding or "utf-8"
    try:
        print(
            str(text).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True
        )
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows's
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def run_workflow(arguments: Sequence[str]) -> NoReturn:
    """Become Snakemake."""
    if sys.platform == "win32":
        sys.exit(
            "stablequant: error: the workflow needs bash and Unix's locks; on Windows, use WSL"
        )
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(workflow_root() / "Snakefile")]
    os.execv(sys.executable, command + [located(argument) for argument in arguments])


def workflow_root() -> Path:
    """The checkout, or the copy of the workflow that an installed package holds."""
    package = Path(__file__).resolve().parent
    return package / "project" if (package / "project").is_dir() else package.parents[1]


def located(argument: str) -> str:
    """A shipped study, profile or reference is found by its path in the repository."""
    option, equals, path = argument.rpartition("=")
    if path.startswith(("config/", "profiles/")) and not Path(path).exists():
        shipped = workflow_root() / path
        return f"{option}{equals}{shipped}" if shipped.exists() else argument
    return argument
