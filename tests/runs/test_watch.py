"""What a job loads and reads is told apart rightly, however links and installers lay it out.

An audit hook cannot be removed, so each case runs in a Python of its own.
"""

import json
import os
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

from project import ROOT, call

JOB = """
import json, runpy, sys
from pathlib import Path
sys.modules.pop("sysconfig", None)  # which keeps the prefix that it first saw
{before}
from stablequant.runs.watch import Watch
frozen = list(Path("frozen").glob("*"))
watch = Watch()
{code}
try:
    untracked = watch.untracked(Path("frozen"), {originals}, Path("study"))
    print(json.dumps([watch.check(frozen), untracked]))
except ValueError as error:
    print(json.dumps(str(error)))
"""
STDLIB = Path(sysconfig.get_path("stdlib"))


@pytest.fixture
def watched(tmp_path):
    """Run code in work/, and give the packages and the untracked data, or else the refusal."""
    (tmp_path / "work/frozen").mkdir(parents=True)

    def run(code, *, before="", path=(), originals=None):
        program = JOB.format(before=before, code=code, originals=originals or {})
        variables = {"PYTHONPATH": os.pathsep.join(map(str, [ROOT / "scripts", *path]))}
        return json.loads(call([sys.executable, "-c", program], tmp_path / "work", True, variables))

    return run


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def link(path, target):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.symlink_to(target)
    return path


def install(folder, *, record=True):
    """A package `tool`, which finds a data file and a second module by their real paths."""
    write(
        folder / "tool/__init__.py",
        "import pathlib, runpy\nhere = pathlib.Path(__file__).resolve().parent\n"
        "(here / 'table.txt').read_text()\nrunpy.run_path(str(here / 'plugin.py'))\n",
    )
    write(folder / "tool/table.txt", "1")
    write(folder / "tool/plugin.py", "PLUGIN = 1")
    write(folder / "tool-2.5.dist-info/METADATA", "Name: tool\nVersion: 2.5\n")
    if record:
        write(folder / "tool-2.5.dist-info/RECORD", "tool/__init__.py,,\n")
    return folder


def test_homebrews_prefix_is_a_link(watched, tmp_path):
    prefix = str(link(tmp_path / "opt/python", sys.base_prefix))
    before = f"sys.base_prefix = sys.base_exec_prefix = {prefix!r}"
    assert watched("import fractions, cmath, wsgiref.util", before=before) == [{}, []]


def test_the_standard_library_is_reached_through_a_link(watched, tmp_path):
    lib64 = link(tmp_path / "lib64", STDLIB)
    code = "import fractions\nassert 'lib64' in fractions.__file__\nopen(fractions.__file__)"
    assert watched(code, path=[lib64]) == [{}, []]


def test_a_zipped_standard_library(watched, tmp_path):
    archive = tmp_path / "python" / STDLIB.relative_to(sys.base_prefix)
    archive = archive.with_name(archive.name.replace(".", "") + ".zip")
    archive.parent.mkdir(parents=True)
    with zipfile.ZipFile(archive, "w") as file:
        file.write(STDLIB / "colorsys.py", "colorsys.py")
    before = "import sysconfig\nsysconfig.get_config_vars()['installed_base'] = '../python'"
    code = "import colorsys\nassert '.zip' in colorsys.__file__"
    assert watched(code, before=before, path=[archive]) == [{}, []]


def test_a_users_zip_is_named_as_untracked(watched, tmp_path):
    with zipfile.ZipFile(tmp_path / "work/mine.zip", "w") as file:
        file.writestr("zipped.py", "VALUE = 1")
    assert watched("import zipped", path=[tmp_path / "work/mine.zip"]) == [{}, ["mine.zip"]]


@pytest.mark.parametrize("record", [True, False], ids=["pip", "without RECORD"])
@pytest.mark.parametrize("linked", ["environment", "from another name", "to another name", "each"])
def test_an_installed_package_counts_by_its_version(linked, record, watched, tmp_path):
    name = "libraries" if linked == "to another name" else "site-packages"
    real = install(tmp_path / "store" / name, record=record)
    if linked == "environment":
        entry = link(tmp_path / "work/.venv", real.parent) / name
    elif linked == "each":  # as Homebrew does
        entry = tmp_path / "brew/site-packages"
        for part in real.iterdir():
            link(entry / part.name, part)
    else:
        entry = link(tmp_path / ("site-packages" if name == "libraries" else "libraries"), real)
    assert watched("import tool", path=[entry]) == [{"tool": "2.5"}, []]


def test_a_compiled_helper_whose_name_starts_with_a_digit(watched, tmp_path):
    """Packages that mypyc compiles have one."""
    folder = install(tmp_path / "site-packages")
    write(folder / "81d2__mypyc.py", "HELPER = 1")
    write(folder / "tool-2.5.dist-info/RECORD", "81d2__mypyc.cpython-311.so,,\n")
    assert watched("__import__('81d2__mypyc')", path=[folder]) == [{"81d2__mypyc": "2.5"}, []]


def test_a_package_of_another_name_and_without_a_record(watched, tmp_path):
    folder = install(tmp_path / "site-packages", record=False)
    info = (folder / "tool-2.5.dist-info").rename(folder / "pytool-2.5.egg-info")
    write(info / "top_level.txt", "tool\n")
    assert watched("import tool", path=[folder]) == [{"tool": "2.5"}, []]


def test_a_working_copy_that_is_linked_into_site_packages_has_no_version(watched, tmp_path):
    folder = install(tmp_path / "site-packages")
    link(folder / "tool", shutil.move(folder / "tool", tmp_path / "tool"))
    assert "tool/__init__.py, which is not tracked" in watched("import tool", path=[folder])


def test_a_file_is_not_taken_for_the_package_of_its_name(watched, tmp_path):
    write(tmp_path / "elsewhere/yaml.py", "VALUE = 1")
    assert "yaml.py, which is not tracked" in watched("runpy.run_path('../elsewhere/yaml.py')")


def test_a_module_passes_only_while_it_equals_its_frozen_copy(watched, tmp_path):
    for name in ("lib/helper.py", "work/frozen/helper.py"):
        write(tmp_path / name, "VALUE = 1")
    path = [link(tmp_path / "link", tmp_path / "lib")]
    assert watched("import helper", path=path) == [{}, []]
    write(tmp_path / "lib/helper.py", "VALUE = 25")
    refusal = watched("import helper", path=path)
    assert "helper.py, which is not tracked" in refusal
    assert "was edited" not in refusal  # which nothing has checked


def test_data_is_known_by_any_of_its_paths(watched, tmp_path):
    """On macOS, /tmp is a link to /private/tmp."""
    link(tmp_path / "tmp", tmp_path / "work")
    for name in ("w.txt", "frozen/w.txt", "other.txt", "study/shard.npz"):
        write(tmp_path / "work" / name, "1")
    code = """open('../tmp/scratch.txt', 'w').close()
for name in ('scratch.txt', '../tmp/w.txt', '../tmp/frozen/w.txt', '../tmp/study/shard.npz',
             '../tmp/other.txt', 'other.txt', 'frozen/../other.txt'):
    open(name).close()"""
    assert watched(code, originals={"w.txt": "w.txt"}) == [{}, ["other.txt"]]
    write(tmp_path / "work/w.txt", "2")
    assert "w.txt was edited after the run began" in watched(code, originals={"w.txt": "w.txt"})
