"""A program written against a release gives the same numbers in every later one."""

import json
import runpy

from numpy.testing import assert_allclose

from project import DATA


def test_a_program_for_release_1_0_0():
    results = runpy.run_path(DATA / "format-1/program.py")["results"]
    stored = json.loads((DATA / "format-1/program.json").read_bytes())
    assert results.keys() == stored.keys()
    for name, values in stored.items():
        assert_allclose(results[name], values, rtol=1e-6, err_msg=name)
