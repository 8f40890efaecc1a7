"""A type checker knows the keywords of `estimate`, and which of its two results it gives."""

import os
import re
import subprocess
import sys

import pytest

from project import ROOT

PROGRAM = """\
import numpy as np
import stablequant as sq

x = np.zeros((30, 2))
sq.estimate(x, axsi=0)
sq.estimate(x, axis="rows")
sq.estimate(x, "mle", axis=0, fixed={"beta": 0}).mean()
sq.estimate(x, quantile_rule="printed", inversion="spline", axis=None, return_flags=False).mean()
sq.estimate(x, axis=0, return_flags=True)[1]["gaussian"].any()
sq.estimate(x, axis=0, return_flags=len(x) > 50)
"""


@pytest.mark.full
def test_mypy_refuses_a_mistyped_keyword_and_no_right_one(tmp_path):
    pytest.importorskip("mypy")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "--command", PROGRAM]
    environment = os.environ | {"MYPYPATH": str(ROOT / "scripts")}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert set(re.findall(r"(?m)^<string>:(\d+): error", done.stdout)) == {"5", "6"}, done.stdout
