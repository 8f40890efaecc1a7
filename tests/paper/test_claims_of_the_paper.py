"""Each of the paper's claims is judged on invented numbers, on both sides of each threshold."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from stablequant.distribution.parameters import NAMES
from stablequant.paper.claims import Claim, claims, on_means, on_theory, on_variances
from stablequant.paper.grid import KEYS, covers_paper

ALPHAS, BETAS, THETAS = (1.2, 1.5, 1.8), (0.0, 0.2, 0.5), (0.0, 0.2, 0.4)
ALPHA_HAT, BETA_HAT = ("alpha", 1.8, 0.0, 0.2), ("beta", 1.8, 0.5, 0.2)
GAMMA_HAT = ("gamma", 1.5, 0.2, 0.4)


def invented_cells():
    """Numbers for which every claim on the simulation holds."""
    cells = pd.DataFrame(product(NAMES, ALPHAS, BETAS, THETAS), columns=KEYS)
    is_widest = (cells["parameter"] == "beta") & (cells["alpha"] == 1.8)
    same = {"n": 720, "true_value": 0.5, "mean": 0.5, "mean_mcse": 0.01}
    same |= {"n_variance": 1.9, "asymptotic_variance": 2.0}
    return cells.assign(sd=np.where(is_widest, 0.4, 0.2), **same).set_index(KEYS).sort_index()


def invented_curves():
    """Likewise for the claims on the theory."""
    rows = []
    for name, alpha, beta, theta in product(NAMES, ALPHAS, BETAS, [-0.4, -0.2, *THETAS]):
        effect = {"alpha": 1, "beta": 2, "gamma": 8, "delta": 6}[name] / alpha
        skewed = 0.5 if theta < 0 and name != "gamma" else 1
        rows.append((name, alpha, beta, theta, 1 + skewed * effect * theta**2))
    for name, (k, alpha), beta in product(NAMES, enumerate([1.9, 1.99], 1), BETAS):
        rows.append((name, alpha, beta, 0.0, 3.0**k if name == "beta" else 1))
    return pd.DataFrame(rows, columns=[*KEYS, "asymptotic_variance"]).set_index(KEYS).sort_index()


CELLS, CURVES = invented_cells(), invented_curves()


def failures(found, words):
    claim = next(claim for claim in found if words in claim.text)
    return list(claim.cases.index[~claim.cases])


def changed(frame, case, **values):
    frame = frame.copy()
    frame.loc[case, list(values)] = list(values.values())
    return frame


def test_every_claim_holds_for_the_invented_numbers_in_all_of_its_cases():
    found = claims(CELLS.reset_index(), CURVES.reset_index())
    assert {claim.verdict for claim in found} == {"holds"}
    counts = [len(claim.cases) for claim in found]
    assert counts == [108, 4, 108, 108, 9, 9, 3, 3, 9, 3, 36, 12, 9, 9, 27]


@pytest.mark.parametrize(
    ("judge", "words", "case", "column", "holds", "fails"),
    [
        (on_means, "within one standard", GAMMA_HAT, "mean", 0.699, 0.701),
        (on_means, "within one standard", GAMMA_HAT, "mean", 0.301, 0.299),
        (on_means, "unbiased", GAMMA_HAT, "mean", 0.5299, 0.5301),
        (on_variances, "approximates", GAMMA_HAT, "n_variance", 2.499, 2.501),
        (on_variances, "approximates", GAMMA_HAT, "n_variance", 1.601, 1.599),
        (on_variances, "of α vary less", ALPHA_HAT, "n_variance", 1.999, 2.001),
        (on_variances, "of β vary less", BETA_HAT, "n_variance", 1.999, 2.001),
    ],
)
def test_a_threshold_on_one_cell(judge, words, case, column, holds, fails):
    assert failures(judge(changed(CELLS, case, **{column: holds})), words) == []
    assert failures(judge(changed(CELLS, case, **{column: fails})), words) == [case]


@pytest.mark.parametrize(("bias", "failed"), [(0.0499, []), (0.0501, ["delta"])])
def test_the_median_bias_is_judged_for_each_parameter(bias, failed):
    cells = CELLS.copy()
    cells.loc["delta", "mean"] = [0.5] * 13 + [0.5 - bias] + [9.0] * 13
    assert failures(on_means(cells), "far closer") == failed


@pytest.mark.parametrize(
    ("case", "symbol", "truth", "ends"),
    [(ALPHA_HAT, "α", 1.2, (0, 2)), (BETA_HAT, "β", 0.5, (-1, 1))],
)
def test_the_shortfall_is_set_against_a_normal_law_cut_at_both_ends(case, symbol, truth, ends):
    cut = np.clip(norm(truth, 0.9).ppf((np.arange(20_000) + 0.5) / 20_000), *ends)
    limit = {"true_value": truth, "asymptotic_variance": 720 * 0.9**2}
    for ratio, failed in [(0.799, [case]), (0.801, []), (1.199, []), (1.201, [case])]:
        cells = changed(CELLS, case, n_variance=ratio * 720 * cut.var(), **limit)
        assert failures(on_variances(cells), f"cutting the estimates of {symbol}") == failed


@pytest.mark.parametrize(("sd", "failed"), [(0.399, []), (0.401, [(0.2, 0.4)])])
def test_the_least_precise_estimate(sd, failed):
    assert failures(on_variances(changed(CELLS, GAMMA_HAT, sd=sd)), "least precise") == failed


def variance(*case):
    return CURVES.loc[case, "asymptotic_variance"]


@pytest.mark.parametrize(
    ("words", "case", "limit", "side", "failed"),
    [
        ("without bound", ("beta", 1.9, 0.2, 0.0), 2, 1, 0.2),
        ("without bound", ("beta", 1.99, 0.2, 0.0), 6, 1, 0.2),
        ("rises from", ("delta", 1.5, 0.2, 0.2), 1, 1, ("delta", 1.5, 0.2)),
        ("rises from", ("delta", 1.5, 0.2, 0.2), 1.64, -1, ("delta", 1.5, 0.2)),
        ("weakens", ("delta", 1.5, 0.2, 0.4), 1.8, -1, ("delta", 0.2)),
        ("weakens", ("delta", 1.8, 0.2, 0.4), 1.64, -1, ("delta", 0.2)),
        ("greater for", ("alpha", 1.5, 0.2, 0.4), 1.64, -1, (1.5, 0.2)),
        ("greater for", ("gamma", 1.2, 0.2, 0.4), variance("beta", 1.2, 0.2, 0.4), 1, (1.2, 0.2)),
        ("greater for", ("delta", 1.5, 0.2, 0.0), 1.64 / (1 + 0.32 / 1.5), -1, (1.5, 0.2)),
        ("γ is symm", ("gamma", 1.2, 0.5, -0.4), 1.001 * (1 + 1.28 / 1.2), -1, ("gamma", 1.2, 0.5)),
    ],
)
def test_a_threshold_on_the_theory(words, case, limit, side, failed):
    """The claim holds just to that `side` of the `limit`, and fails just to the other."""
    for step, expected in [(1e-5, []), (-1e-5, [failed])]:
        curves = changed(CURVES, case, asymptotic_variance=limit + side * step)
        assert failures(on_theory(curves.reset_index()), words) == expected


@pytest.mark.parametrize(("factor", "failed"), [(1.00101, []), (1.00099, [("beta", 1.2, 0.5)])])
def test_the_other_variances_must_differ_at_some_theta(factor, failed):
    curves = CURVES
    for theta, times in [(0.2, factor), (0.4, 1)]:
        mirrored = times * variance("beta", 1.2, 0.5, theta)
        curves = changed(curves, ("beta", 1.2, 0.5, -theta), asymptotic_variance=mirrored)
    assert failures(on_theory(curves.reset_index()), "not symmetric") == failed


def test_verdicts_and_their_exceptions():
    cases = pd.Series(True, CELLS.index)
    assert Claim("", "", ~cases).verdict == "fails"
    cases[[BETA_HAT, (*BETA_HAT[:3], 0.4), ("beta", 1.2, 0.0, 0.0), GAMMA_HAT]] = False
    claim = Claim("", "", cases)
    assert claim.verdict == "holds in part"
    assert claim.exceptions == "β̂ at (α, β) = (1.2, 0), (1.8, 0.5); γ̂ at (α, β) = (1.5, 0.2)"
    assert Claim("", "", cases.groupby("parameter").all()).exceptions == "β̂; γ̂"


LAW = {"alpha": ALPHAS, "beta": BETAS, "gamma": 2, "delta": 1}
MOVING = [{"ma": [theta], "ar": []} for theta in THETAS]


@pytest.mark.parametrize(
    ("changes", "covers"),
    [
        ({"processes": [{"ma": [], "ar": []}, *MOVING[1:], {"path": "mine.py"}]}, True),
        ({"sample_sizes": [100, 720], "estimators": ["mle", "mcculloch"]}, True),
        (
            {"processes": [*MOVING[:2], {"ma": [0.4], "ar": [0.5]}, {"ma": [0.4, 0], "ar": [1]}]},
            False,
        ),
        ({"processes": [*MOVING[:2], {"ma": [0.2, 0.2], "ar": []}]}, False),
        *(({"innovations": LAW | {key: [1.5, 0.2]}}, False) for key in ("alpha", "beta")),
        *(({"innovations": LAW | {key: 3}}, False) for key in ("gamma", "delta")),
        ({"sample_sizes": [721]}, False),
        ({"estimators": ["mle"]}, False),
    ],
)
def test_which_studies_cover_the_paper(changes, covers):
    study = {"innovations": LAW, "processes": MOVING, "sample_sizes": [720]}
    assert covers_paper(study | {"estimators": ["mcculloch"]} | changes) == covers
