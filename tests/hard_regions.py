"""Seeded points (α, β, x) in each region where stable-law libraries go wrong."""

import csv
import zlib
from pathlib import Path

import mpmath as mp
import numpy as np
from hypothesis import strategies as st

from mpmath_reference import logs_by_nolan
from stablequant import Stable

STORED = Path(__file__).parent / "distribution" / "hard-regions.csv"
ALPHAS = st.floats(0.1, 2) | st.sampled_from([0.1, 1, 2, 1 - 1e-12, 1 + 1e-9, 1.001, 2 - 1e-13])
BETAS = st.floats(-1, 1) | st.sampled_from([-1, 0, 1, 1e-9, 1 - 1e-12])


def zeta(alpha, beta):
    return Stable(alpha, beta).to_s1().delta


def points(region, count):
    rng = np.random.default_rng(zlib.crc32(region.encode()))

    def sign():
        return rng.choice([-1.0, 1.0])

    def power(low, high):
        return 10 ** rng.uniform(low, high)

    for _ in range(count):
        alpha, beta, x = rng.uniform(0.1, 2), rng.uniform(-1, 1), 4 * rng.normal()
        if region == "heavy tails":
            x = sign() * power(1, 30)
        elif region in ("light tails", "beside |beta| = 1"):
            beta = sign()
            alpha = rng.choice([alpha, 1, 1 + sign() * power(-12, -2)])
            x = Stable(alpha, -abs(beta)).ppf(1 - power(-12, -2)) * -beta
            edge = zeta(alpha, beta)
            x = (x + edge) / 2 if alpha < 0.7 else x * rng.uniform(1, 1.4)
            beta *= 1 if region == "light tails" else 1 - power(-15, -2)
        elif region == "beside zeta":
            x = zeta(alpha, beta) + rng.choice([0, sign() * power(-14, -1)], p=[0.2, 0.8])
        elif region in ("beside alpha = 1", "beside Cauchy"):
            alpha = 1 + rng.choice([0, sign() * power(-12, -3)], p=[0.2, 0.8])
            beta = beta if region == "beside alpha = 1" else sign() * power(-14, -2)
            x = rng.choice([x, sign() * power(1, 20)])
        elif region == "beside alpha = 2":
            alpha, x = 2 - rng.choice([0, power(-14, -1)], p=[0.2, 0.8]), rng.uniform(-28, 28)
        elif region == "small alpha":
            alpha = rng.choice([0.1, rng.uniform(0.1, 0.5)])
            x = zeta(alpha, beta) + sign() * power(-15, 15)
        yield float(alpha), float(beta), float(x)


def light_points(count):
    """(α, β, x) with a tail of about exp(-g) beyond x, for g from 80 to 1e100.

    For α < 0.9, x is in the S1 form: no float in the S0 form is so close to the support's end.
    """
    rng = np.random.default_rng(1)
    for _ in range(count):
        near_one = 1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-12, -2)
        alpha = float(rng.choice([0.1, 1, 2, near_one, *rng.uniform(0.1, 2, 5)]))
        beta = float(rng.choice([-1, 1]))
        digits = rng.uniform(2.6, 20 if alpha < 1 else 100)
        g = 10 ** rng.choice([rng.uniform(2.3 if alpha < 0.5 else 1.9, 3), digits])
        with mp.workdps(60):
            a = mp.mpf(alpha) + (mp.mpf("1e-30") if alpha == 1 else 0)
            cos = mp.cos(mp.pi * a / 2)
            x = a / cos * (g * cos / (1 - a)) ** (1 - 1 / a)
            x -= 0 if alpha < 0.9 else mp.tan(mp.pi * a / 2)
        yield alpha, beta, beta * float(x)


def far_points(count):
    """(α, β, x) in a heavy tail, out to the largest floats."""
    rng = np.random.default_rng(2)
    for _ in range(count):
        alpha = rng.choice([0.1, 1, 1 - 1e-9, 2 - 1e-12, *rng.uniform(0.1, 2, 4)])
        sign = rng.choice([-1, 1])
        beta = sign * rng.choice([1, 0, 1e-13 - 1, rng.uniform(-1, 1)])
        yield float(alpha), float(beta), float(sign * 10 ** rng.uniform(30, 308))


REGIONS = (
    "anywhere",
    "heavy tails",
    "light tails",
    "beside |beta| = 1",
    "beside zeta",
    "beside alpha = 1",
    "beside Cauchy",
    "beside alpha = 2",
    "small alpha",
)


def stored():
    """For each region, pairs of (α, β, x) and the three logs. mpmath takes 2 s for each pair."""
    cases = {region: [] for region in REGIONS}
    for region, *numbers in csv.reader(STORED.read_text("utf-8").splitlines()[1:]):
        numbers = [float(number) for number in numbers]
        cases[region].append((numbers[:3], np.array(numbers[3:])))
    return cases


if __name__ == "__main__":  # write the stored values again, with PYTHONPATH=scripts
    with STORED.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["region", "alpha", "beta", "x", "logpdf", "logcdf", "logsf"])
        for region in REGIONS:
            for point in points(region, 15):
                writer.writerow([region, *point, *logs_by_nolan(*point).tolist()])
