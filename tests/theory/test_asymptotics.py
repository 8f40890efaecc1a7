import csv
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import stablequant as sq
from project import DATA, ROOT
from stablequant.distribution.parameters import NAMES, Parameters
from stablequant.estimation.quantile.mcculloch import McCulloch
from stablequant.estimation.quantile.sample_quantiles import FIVE_LEVELS as P
from stablequant.estimation.quantile.sample_quantiles import bridge
from stablequant.processes import arma
from stablequant.theory import joint
from stablequant.theory.asymptotics import exact_jacobian, inverse_information
from stablequant.theory.log_distance import LogDistance

REFERENCE = list(csv.DictReader((DATA / "asymptotic-variances.csv").read_text().splitlines()))


def indicator_covariance(process, levels=P):
    density = process.marginal.pdf(process.marginal.ppf(levels))
    return sq.quantile_covariance(process, levels) * np.outer(density, density)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"ma {row['ma']} ar {row['ar']}")
def test_reference_variances(row):
    law = sq.Stable(*(float(row[f"{name}0"]) for name in NAMES))
    process = sq.LinearProcess(law, *([float(v) for v in row[k].split()] for k in ("ma", "ar")))
    assert_allclose(process.marginal.params[1:], [float(row[k]) for k in NAMES[1:]], rtol=1e-6)
    covariance = sq.asymptotic_covariance(process)
    assert_allclose(np.diag(covariance), [float(row[f"avar_{k}"]) for k in NAMES], rtol=1e-5)
    assert_array_equal(covariance, sq.asymptotic_covariance(process))


@pytest.mark.parametrize(
    ("alpha", "beta", "theta"),
    [
        (0.6, 0.9, 0.5),
        (0.6, 1, -0.8),
        (0.9, -0.5, 1),
        (1, 0.7, -0.4),
        (1.5, 0.5, 0.4),
        (1.99, 1, -2),
    ],
)
def test_against_the_papers_one_dimensional_integral(alpha, beta, theta):
    law = sq.Stable(alpha, beta, 2, 1)
    process, levels = sq.LinearProcess(law, ma=[theta]), np.array([0.01, *P])
    xi = process.marginal.ppf(levels)[:, None]
    t, dt = np.linspace(-4.1, 4.1, 40_001 if alpha < 1 else 10_001, retstep=True)
    u, du = np.sinh(np.sinh(t)), np.cosh(np.sinh(t)) * np.cosh(t) * dt
    first = (law.cdf if theta > 0 else law.sf)((xi - u) / theta)
    excess = (first * law.pdf(u) * du) @ law.cdf(xi - theta * u).T - np.outer(levels, levels)
    expected = bridge(levels) + excess + excess.T
    assert_allclose(indicator_covariance(process, levels), expected, rtol=0, atol=5e-7)


@pytest.mark.parametrize(("ma", "ar"), [([0.7, -0.4], []), ([], [0.9]), ([0.3], [1.2, -0.7])])
def test_gaussian_closed_form(ma, ar):
    """Plackett's identity: G - p_i p_j is the bivariate normal density, integrated over ρ."""
    c, (a, b) = arma.weights(2, ma, ar), np.meshgrid(special.ndtri(P), special.ndtri(P))
    rho = np.correlate(c, c, "full")[c.size :] / (c @ c)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    r = np.outer(rho, (nodes + 1) / 2)[..., None, None]
    density = np.exp(-(a * a - 2 * r * a * b + b * b) / (2 - 2 * r * r)) / np.sqrt(1 - r * r)
    expected = bridge(P) + np.einsum("h,k,hkij->ij", rho, weights, density) / (2 * np.pi)
    process = sq.LinearProcess(sq.Stable(2, 0, 3), ma, ar)
    assert_allclose(indicator_covariance(process), expected, rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize(
    ("alpha", "ma", "ar"), [(0.6, [0.7, -0.4], []), (1, [], [-0.5]), (0.8, [0.3], [0.4, -0.3])]
)
def test_against_the_sample_estimator_of_g(alpha, ma, ar):
    process = sq.LinearProcess(sq.Stable(alpha, 0.6), ma, ar)
    xi, c = process.marginal.ppf(P), arma.weights(alpha, ma, ar)
    series, table = process.simulate(20_000, replications=100, rng=4), LogDistance(alpha, 0.6)
    z = (xi - process.marginal.delta) / process.marginal.gamma
    for lag in (1, 2):
        excess = joint.joint_excess(table, alpha, 0.6, joint.lagged_terms(alpha, c, lag), P, z)
        sample = np.array([sq.sample_joint_cdf(x, xi, lag) for x in series])
        error = np.abs(sample.mean(axis=0) - excess - np.outer(P, P))
        assert (error < 4.5 * stats.sem(sample) + 1e-6).all()


def test_the_sample_estimator_by_hand():
    x, points = [1, 5, 2, 6], [2, 5]
    assert_allclose(sq.sample_joint_cdf(x, points, 1), np.array([[0, 1], [1, 2]]) / 3)
    assert_allclose(sq.sample_joint_cdf(x, points, -2), np.array([[1, 1], [1, 1]]) / 2)
    with pytest.raises(ValueError, match="no pairs"):
        sq.sample_joint_cdf(x, points, 4)


@pytest.mark.parametrize("alpha", [0.6, 0.95, 1, 1.2, 1.6, 2])
def test_mean_log_distance_against_the_density(alpha):
    table, (t, dt) = (
        LogDistance(alpha, 1),
        np.linspace(-40, 60, 20_001 if alpha < 0.9 else 4001, retstep=True),
    )
    for beta, x in [(-1, 4.1), (1, 4.1), (0.37, -0.6), (0.9, 3.9), (-0.5, -9)]:
        law, d = sq.Stable(alpha, beta), np.exp(t)
        expected = (t * d * (law.pdf(x + d) + law.pdf(x - d))).sum() * dt
        assert table(np.array([beta]), np.array([x]))[0] == pytest.approx(expected, abs=2e-5)


def test_tighter_tolerances_change_nothing(monkeypatch):
    process = sq.LinearProcess(sq.Stable(0.6, 0.5), ma=[-1.27], ar=[-0.02, 0.5])
    usual = np.diag(sq.asymptotic_covariance(process))
    monkeypatch.setattr(joint, "PANEL_TOLERANCE", 1e-10)
    monkeypatch.setattr(joint, "LAG_TOLERANCE", 1e-8)
    assert_allclose(usual, np.diag(sq.asymptotic_covariance(process)), rtol=1e-5)


def test_the_derivatives_of_figure_one():
    assert exact_jacobian(McCulloch(), 1.5, 0.3)[0, 4] == pytest.approx(-0.204692, abs=6e-7)
    assert exact_jacobian(McCulloch(), 1.7, 0.0)[1, 2] == pytest.approx(-1.505153, abs=6e-7)


@pytest.mark.parametrize("method", ["mcculloch", "efficient"])
def test_perturbation_approaches_the_exact_jacobian(method):
    process = sq.LinearProcess(sq.Stable(1.5, 0.3, 2), ma=[0.4])
    exact = sq.asymptotic_covariance(process, method)
    coarse, fine = (
        np.abs(sq.asymptotic_covariance(process, method, perturbation=c) - exact).max()
        for c in (20, 400)
    )
    assert fine < coarse / 10
    assert fine < 1e-3


@pytest.mark.parametrize("method", ["mcculloch", "efficient"])
def test_the_covariance_matches_simulation(method):
    process, n = sq.LinearProcess(sq.Stable(1.3, -0.4, 2, 1), ma=[0.3], ar=[0.4]), 20_000
    estimates = np.vstack([sq.estimate(process.simulate(n, 200, rng=k), method) for k in range(8)])
    errors = np.sqrt(n) * (estimates - process.marginal.params)
    products = errors[:, :, None] * errors[:, None, :]
    gap = products.mean(axis=0) - sq.asymptotic_covariance(process, method)
    assert (np.abs(gap) < 4 * stats.sem(products)).all()


def test_beside_alpha_two_only_betas_variance_grows():
    near, nearer = (
        np.diag(sq.asymptotic_covariance(sq.LinearProcess(sq.Stable(2 - gap, 0.5))))
        for gap in (1e-4, 1e-10)
    )
    assert_allclose(nearer / near, [1, 1e12, 1, 1], rtol=2e-3)


def test_cramer_rao_at_the_cauchy_law():
    """There the information for α and γ has a closed form, and is orthogonal to β and δ."""
    alpha_alpha = ((1 - np.euler_gamma - np.log(2)) ** 2 + np.pi**2 / 6) / 2
    alpha_gamma = (1 - np.euler_gamma - np.log(2)) / 2
    cauchy = np.linalg.inv([[alpha_alpha, alpha_gamma], [alpha_gamma, 0.5]])
    assert_allclose(
        inverse_information(Parameters(1, 0)).diagonal()[[0, 2]], np.diag(cauchy), rtol=1e-5
    )


def test_maximum_likelihood_has_the_inverse_information():
    law, n = sq.Stable(1.3, -0.4, 2, 1), 1000
    errors = np.sqrt(n) * (sq.estimate(law.rvs((800, n), rng=0), "mle") - law.params)
    products = errors[:, :, None] * errors[:, None, :]
    gap = products.mean(axis=0) - sq.asymptotic_covariance(sq.LinearProcess(law), "mle")
    assert (np.abs(gap) < 4 * stats.sem(products)).all()


@pytest.mark.parametrize(
    ("law", "model", "cause"),
    [
        ((1.5, 0), {"ma": [0.2]}, "independent data only"),
        ((1.5, 0), {"ar": [0.2]}, "independent data only"),
        ((2, 0), {}, "does not exist at α = 2"),
        ((1.9999, 0), {}, "within 0.001 of α = 2"),
        ((0.5, 0), {}, "needs α ≥ 0.6"),
    ],
)
def test_maximum_likelihood_refuses_other_processes(law, model, cause):
    with pytest.raises(ValueError, match=cause):
        sq.asymptotic_covariance(sq.LinearProcess(sq.Stable(*law), **model), "mle")


@pytest.mark.parametrize("alpha", [1.2, 1.5, 1.8])
@pytest.mark.parametrize("beta", [0, 0.2, 0.5])
def test_asymptotic_efficiency(alpha, beta):
    law = sq.Stable(alpha, beta, 2, 1)
    variances = np.diag(sq.asymptotic_covariance(sq.LinearProcess(law), "efficient"))
    efficiency = inverse_information(law.params).diagonal() / variances
    assert ((efficiency >= 0.9) & (efficiency < 1)).all()


@pytest.mark.parametrize(
    ("law", "model", "cause"),
    [
        ((2, 0), {}, "does not exist at α = 2"),
        ((1.5, -1), {"ma": [0.3, 0.1], "ar": [0.3]}, r"does not exist at \|β\| = 1"),
        ((0.55, 0), {}, "needs α ≥ 0.6"),
        ((1.5, 0), {"ar": [0.999]}, "lags, and the limit"),
        ((1.5, 0), {"ar": [1.0, -0.98]}, "limit on their product"),
    ],
)
def test_refusals(law, model, cause):
    with pytest.raises(ValueError, match=cause):
        sq.asymptotic_covariance(sq.LinearProcess(sq.Stable(*law), **model))


def test_the_sample_estimator_can_still_be_imported_from_its_old_place():
    from stablequant.theory.joint import sample_joint_cdf

    assert sample_joint_cdf is sq.sample_joint_cdf
    assert not hasattr(joint, "anything_else")


def test_the_theory_loads_no_parser_of_dates():
    program = "import sys, stablequant.study.theory; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT / "scripts").split()
    assert b"stablequant.theory.joint" in loaded
    assert b"stablequant.core.time_order" not in loaded
