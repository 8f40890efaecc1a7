"""No way in to a fit takes clipped or masked values for ordinary ones without a word."""

from collections import deque

import numpy as np
import pytest
from scipy import optimize, stats

import stablequant as sq
from stablequant import levy_stable

pytestmark = pytest.mark.filterwarnings("error")
X = levy_stable.rvs(1.5, 0, size=2000, random_state=0)


def winsorised(share):
    return X.clip(*np.quantile(X, [share, 1 - share]))


CLIPPED = {
    "a detection limit": np.maximum(X, np.quantile(X, 0.2)),
    "a cap on a twentieth": np.minimum(X, np.quantile(X, 0.95)),
    "price limits": X.clip(-2, 2),
    "rounded too": X.round().clip(-3, 3),
}


@pytest.mark.parametrize("kind", CLIPPED)
def test_every_fit_warns_of_clipping(kind):
    x = CLIPPED[kind]
    for fit in (levy_stable.fit, sq.estimate, lambda x: sq.estimate([X, x], return_flags=True)):
        with pytest.warns(UserWarning, match="clipped at.*CensoredData"):
            fit(x)
    assert sum("CensoredData" in flag for flag in sq.fit(x).flags) == 1


def test_the_warning_counts_both_ends_and_its_advice_mends_the_fit():
    with pytest.warns(UserWarning, match=f"at -2 and 2, where {(abs(X) > 2).sum()} of its 2000"):
        assert levy_stable.fit(X.clip(-2, 2))[0] == 2
    data = stats.CensoredData(X[abs(X) < 2], left=[-2] * sum(X < -2), right=[2] * sum(X > 2))
    assert levy_stable.fit(data)[0] == pytest.approx(1.45, abs=0.01)


def test_a_limit_that_was_left_out_of_the_censoring_is_reported():
    x, held = X[:200], {"falpha": 1.5, "fbeta": 0}
    with pytest.warns(UserWarning, match="clipped at -2, "):
        levy_stable.fit(stats.CensoredData.right_censored(x.clip(-2, 2), x > 2), **held)
    levy_stable.fit(stats.CensoredData.right_censored(x.round().clip(None, 2), x > 1.5), **held)


def test_slight_winsorising_is_reported_by_the_methods_that_it_moves():
    x = winsorised(0.01)
    assert sq.estimate(x).tolist() == sq.estimate(X).tolist()
    for fit in (levy_stable.fit, lambda x: sq.estimate(x, "efficient")):
        with pytest.warns(UserWarning, match="clipped"):
            fit(x)
    with pytest.warns(UserWarning, match="clipped at -4 and 4"):
        levy_stable.fit(X.round().clip(-4, 4))
    assert "clipped" in sq.fit_process(x[:1000], ar=1).flags[0]


@pytest.mark.parametrize("step", [0.01, 0.1, 0.5, 1])
@pytest.mark.parametrize("law", [(1.5, 0), (1.5, 1), (2, 0)])
def test_rounding_is_not_taken_for_clipping(law, step):
    x = (sq.Stable(*law).rvs((20, 500), rng=0) / step).round()
    assert sq.estimate(x, "efficient").shape == (20, 4)


def test_equal_quartiles_name_the_remedy():
    with pytest.raises(stats.FitError, match="CensoredData"):
        levy_stable.fit(np.maximum(X, 2))
    with pytest.raises(ValueError, match=r"interquartile.*CensoredData"):
        sq.estimate(np.maximum(X, 2))


MASKED = np.ma.masked_equal(np.where(np.arange(2000) % 33, X, -9999), -9999)


class Variable:
    """Like a variable of a netCDF file, it turns into a masked array."""

    def __array__(self, *_, **__):
        return MASKED


@pytest.mark.parametrize(
    "data", [MASKED, [X, MASKED], (MASKED,), [[X], [MASKED]], deque([MASKED]), Variable()]
)
def test_masks_are_seen_at_any_depth(data):
    for fit in (
        sq.estimate,
        levy_stable.fit,
        lambda x: levy_stable.fit(x, optimizer=optimize.fmin),
    ):
        with pytest.raises(ValueError, match="masked"):
            fit(data)


def test_masks_that_hide_nothing_do_no_harm():
    assert sq.estimate([np.ma.masked_invalid(X)]).tolist() == [sq.estimate(X).tolist()]
