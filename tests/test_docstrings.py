"""Every public function, class and method serves `help()`, and its example runs."""

import doctest
import inspect
import re
from functools import cached_property

import pytest

import stablequant as sq
from stablequant.estimation.likelihood.mle import MaximumLikelihood
from stablequant.reading import read_series
from stablequant.scipy_api import LevyStable
from stablequant.study.simulation import series


def public():
    for name in sq.__all__:
        yield name, (item := getattr(sq, name))
        for key, member in vars(item).items() if inspect.isclass(item) else ():
            is_property = isinstance(member, property | cached_property)
            if not key.startswith("_") and (is_property or inspect.isroutine(member)):
                yield f"{name}.{key}", getattr(item, key)


PUBLIC = dict(public()) | {"read_series": read_series, "levy_stable.fit": LevyStable.fit}
PUBLIC["levy_stable.expect"] = LevyStable.expect
ROUTINES = {
    name: item for name, item in PUBLIC.items() if inspect.isroutine(item) and callable(item)
}
ROUTINES["series"] = series  # its example is in the manual


def sections(item):
    """The text under each underlined heading of a docstring."""
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(item) or "")
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(section):
    """The names of a section's entries that have a description under them."""
    heads = re.findall(r"(?m)^(\S.*)\n {4}\S", section)
    return {name.strip(" *") for head in heads for name in head.partition(" : ")[0].split(",")}


@pytest.mark.parametrize("name", ROUTINES)
def test_a_routine_describes_each_parameter_and_what_it_returns(name):
    found, signature = sections(ROUTINES[name]), inspect.signature(ROUTINES[name])
    named = [
        p for p in signature.parameters.values() if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    ]
    assert {p.name for p in named} - {"self"} <= described(found.get("Parameters", ""))
    assert found.get("Returns", "").strip()


@pytest.mark.parametrize("kind", [sq.Stable, sq.LinearProcess, MaximumLikelihood])
def test_a_class_that_users_build_describes_each_parameter(kind):
    named = {name for name in inspect.signature(kind).parameters if not name.startswith("_")}
    assert named <= described(sections(kind)["Parameters"])
    assert "ValueError" in sections(kind)["Raises"]


def test_each_form_of_the_law_points_to_the_other():
    assert "from_s1" in sections(sq.Stable)["See Also"]
    assert "Stable" in sections(LevyStable)["See Also"]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_an_example_that_runs(name):
    item, text = PUBLIC[name], inspect.getdoc(PUBLIC[name]) or ""
    assert text
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.failed == 0
    assert result.attempted or not callable(item)  # a property may rest on its class's example
