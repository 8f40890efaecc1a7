"""Which edits change which job's digest."""

import pytest

from project import LIBRARY, ROOT
from stablequant.runs.sources import Sources
from stablequant.runs.syntax import analysed

JOBS = {
    "table": ("build_lookup", [], []),
    "mcculloch": ("simulate_shard", [], ["mcculloch"]),
    "efficient": ("simulate_shard", [], ["efficient"]),
    "variance": ("integrate_variance", [], ["mcculloch"]),
    "summary": ("summarise_study", [], []),
    "figures": ("plot_study", [], []),
}


@pytest.mark.parametrize(
    ("file", "changed"),
    [
        ("distribution/sampler.py", {"mcculloch", "efficient"}),
        ("distribution/standard.py", {"table", "mcculloch", "efficient", "variance"}),
        ("estimation/quantile/lookup_build.py", {"table"}),
        ("estimation/quantile/efficient.py", {"efficient"}),
        ("estimation/quantile/mcculloch.py", {"mcculloch", "efficient", "variance"}),
        ("theory/joint.py", {"variance"}),
        ("study/summary.py", {"summary"}),
        ("display/style.py", {"figures"}),
        *((name, set()) for name in ("cli.py", "inference/standard_errors.py", "runs/run.py")),
    ],
)
def test_an_edit_changes_the_jobs_that_import_it(file, changed):
    sources = Sources(ROOT, {})
    before = {job: sources.code(*names) for job, names in JOBS.items()}
    sources.files[f"{LIBRARY}/{file}"] += b"\nEDITED = 1\n"
    assert {job for job, names in JOBS.items() if sources.code(*names) != before[job]} == changed


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("x = 'a'", '"""Text."""\nx = ("a")  # note', True),
        ("def f():\n 'Old.'\n return 1", "def f():\n\n    return 1", True),
        ("__version__ = '1'", "__version__ = '2'", True),
        ("x = 1", "x = 1.0", False),
        ("x = None", "x = ''", False),
        ("f(a, b)", "f(b, a)", False),
        ("x[a:]", "x[:a]", False),
        ("{**a, b: c}", "{b: a, **c}", False),
        ("if a:\n b()\nc()", "if a:\n b()\n c()", False),
        ("f = lambda: 'a'", "f = lambda: 'b'", False),
    ],
)
def test_only_what_code_does_counts(one, other, same):
    assert (analysed(one.encode(), ROOT).digest == analysed(other.encode(), ROOT).digest) == same
