"""The `stablequant` command. Only `fit` needs the library, so `run` imports none of it."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from . import __version__


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments[:1] == ["run"]:
        run_workflow(arguments[1:])
    options = parser().parse_args(arguments)
    try:
        fit_file(options)
    except (ValueError, OSError) as error:
        sys.exit(f"stablequant: error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


def parser() -> argparse.ArgumentParser:
    from .estimation.methods import METHODS
    from .inference.errors import COVARIANCES
    from .reading.options import OPTIONS

    top = argparse.ArgumentParser(
        prog="stablequant", description="Quantile estimation of stable laws from dependent series."
    )
    top.add_argument("--version", action="version", version=f"stablequant {__version__}")
    commands = top.add_subparsers(required=True, dest="command")
    commands.add_parser("run", help="run the workflow in this folder; takes Snakemake's arguments")
    add = commands.add_parser("fit", help="fit a stable law to a series in a file").add_argument
    add("file", help="CSV, TSV, plain columns or xlsx; - for standard input")
    for name, settings in OPTIONS.items():
        add(f"--{name}", **settings)
    add("--method", choices=METHODS, default="mcculloch", help="the estimator (default: mcculloch)")
    add("--cov", choices=COVARIANCES, default="hac", help="the kind of errors (default: hac)")
    add("--seed", type=int, default=0, help="for --cov bootstrap (default: 0)")
    add("--json", action="store_true", help="print one JSON object")
    add("--plot", metavar="OUT", type=Path, help="draw the fit in a .png, .pdf or .svg file")
    return top


def fit_file(options: argparse.Namespace) -> None:
    from .inference.fitting import fit
    from .reading import read_series
    from .reading.options import OPTIONS

    if options.plot and options.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"--plot {options.plot} must end in .png, .pdf or .svg")
    if options.plot and not options.plot.parent.is_dir():
        raise ValueError(f"--plot {options.plot}: there is no folder {options.plot.parent}")
    series = read_series(options.file, **{name: getattr(options, name) for name in OPTIONS})
    for note in series.notes:
        print(f"stablequant: {note}", file=sys.stderr)
    result = fit(series.values, options.method, options.cov, rng=options.seed)
    source = {"column": series.column, "transform": options.transform, "notes": series.notes}
    print(json.dumps(result.to_dict() | source, indent=2) if options.json else result)
    if options.plot:
        from .display.fit_page import draw_fit

        label = series.column + ("" if options.transform == "none" else f", {options.transform}")
        draw_fit(series.values, result, label, [options.plot])


def run_workflow(arguments: Sequence[str]) -> NoReturn:
    """Become Snakemake. A shipped study or profile is found by its path in the repository."""
    package = Path(__file__).resolve().parent
    root = package / "project" if (package / "project").is_dir() else package.parents[1]

    def located(argument: str) -> str:
        option, equals, path = argument.rpartition("=")
        shipped = path.startswith(("config/", "profiles/")) and not Path(path).exists()
        return f"{option}{equals}{root / path}" if shipped and (root / path).exists() else argument

    command = [sys.executable, "-m", "snakemake", "--snakefile", str(root / "Snakefile")]
    os.execv(sys.executable, command + [located(argument) for argument in arguments])
