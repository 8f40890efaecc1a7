"""Seeded points (α, β, x) in each region where stable-law libraries go wrong."""

import zlib

import numpy as np

from stablequant import Stable


def zeta(alpha, beta):
    return Stable(alpha, beta).to_s1().delta


def points(region, count):
    rng = np.random.default_rng(zlib.crc32(region.encode()))

    def sign():
        return rng.choice([-1.0, 1.0])

    def power(low, high):
        return 10 ** rng.uniform(low, high)

    for _ in range(count):
        alpha, beta, x = rng.uniform(0.3, 2), rng.uniform(-1, 1), 4 * rng.normal()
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
            alpha = rng.choice([0.3, rng.uniform(0.3, 0.5)])
            x = zeta(alpha, beta) + sign() * power(-7, 7)
        yield float(alpha), float(beta), float(x)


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
