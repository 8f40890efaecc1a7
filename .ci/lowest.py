"""Print requirements.txt, with each of our own dependencies pinned at its lower bound."""

import tomllib
from itertools import chain
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
# The first two releases of pandas 2.2 refuse NumPy 2, so pip never gives them to our users.
INSTALLABLE = {"pandas==2.2": "pandas==2.2.2"}
# The optional executor asks for a later NumPy, pandas and PyYAML than we do, so it is left out.
EXECUTOR = "snakemake-executor-plugin-slurm"

project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
lowest = {}
for line in chain(project["dependencies"], *project["optional-dependencies"].values()):
    requirement = Requirement(line)
    (bound,) = (clause.version for clause in requirement.specifier if clause.operator == ">=")
    pin = f"{requirement.name}=={bound}"
    lowest[canonicalize_name(requirement.name)] = INSTALLABLE.get(pin, pin)

lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
pins = [line for line in lines if not line.startswith("#")]
others = [pin for pin in pins if Requirement(pin).name not in lowest]
for pin in [*lowest.values(), *others]:
    if not pin.startswith(EXECUTOR):
        print(pin)
