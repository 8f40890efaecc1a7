"""No note or error recommends a step that would hide the real fault, or that cannot be taken."""

import numpy as np
import pytest

import stablequant as sq
from project import DATA
from stablequant.cli import main
from stablequant.reading import read_series

RIVER = DATA / "advice/dry-river.csv"
X = sq.Stable(1.5).rvs(600, rng=0)


@pytest.mark.parametrize(
    "options",
    [["--method", "mle"], ["--method", "mle", "--fix", "beta=1"], ["--arma", "1,0"]],
)
def test_a_search_that_runs_off_on_ties_is_refused(options):
    with pytest.raises(SystemExit, match=r"no maximum, because 282 of the 800 values .* tied at 0"):
        main(["fit", str(RIVER), *options])


@pytest.mark.full
def test_a_process_counts_the_ties_of_the_series_and_not_of_its_residuals():
    x = (sq.Stable(1.5).rvs(2000, rng=4) / 2).round()
    with pytest.raises(ValueError, match=f"{(x == 0).sum()} of the 2000 values .* tied at 0"):
        sq.fit_process(x, ar=1, ma=1)


def test_no_note_then_recommends_that_search():
    flags = " ".join(sq.fit(read_series(RIVER).values).flags)
    assert "alpha is below 0.6" in flags
    assert "mle" not in flags


@pytest.mark.parametrize("fixed", [{}, {"gamma": 1}, {"alpha": 1.5}])
def test_ties_that_leave_a_maximum_are_only_flagged(fixed):
    fit = sq.fit(np.where(np.arange(X.size) % 8, X, 0), "mle", fixed=fixed)
    assert 0.5 < fit.params[2] < 1.5
    assert any("tied at 0" in flag for flag in fit.flags)


def test_a_break_is_not_just_sent_to_differences_which_would_hide_it():
    x = X + np.repeat([0, 100], 300)
    assert sq.fit(np.diff(x)).drift.pvalue > 0.05
    for fit in (sq.fit(x), sq.fit_process(x, ar=1)):
        (note,) = [flag for flag in fit.flags if "differences" in flag]
        assert note.index("fit its parts separately") < note.index("differences")


def test_a_process_is_not_offered_the_errors_that_only_a_law_has():
    x = X + np.repeat([0, 0.6], 300)
    model = sq.fit_process(x)
    assert model.dependence.pvalue > 0.01
    (note,) = [flag for flag in model.flags if "wanders" in flag]
    assert "long-memory" not in note


def test_censoring_is_advised_only_for_ties_at_an_end():
    with pytest.raises(ValueError, match=r"interquartile range is zero.*too coarse to fit$"):
        sq.fit(np.where(np.abs(X) < 2, 0, X))


def test_rescaling_is_not_advised_without_a_word_on_codes():
    with pytest.raises(ValueError, match=r"codes for missing ones.*rescale"):
        sq.fit(np.r_[X, [1e308, -1e308] * 50])
