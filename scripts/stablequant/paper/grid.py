"""The paper's grid of cells."""

from ..study.cell import Config

ALPHAS, BETAS, THETAS = (1.2, 1.5, 1.8), (0.0, 0.2, 0.5), (0.0, 0.2, 0.4)
GAMMA, DELTA, N, REPLICATIONS = 2.0, 1.0, 720, 2000
CONSTANTS = [50, 100, 200, 400, 600, 800, 1000]  # our guess at the values of C in Figure 1
KEYS = ["parameter", "alpha", "beta", "theta"]  # of a row in its tables


def covers_paper(config: Config) -> bool:
    """Whether a study has all 27 of the paper's cells, and its estimator."""
    law = config["innovations"]
    linear = [p for p in config["processes"] if "path" not in p]
    thetas = {sum(p["ma"]) for p in linear if len(p["ma"]) <= 1 and not p["ar"]}
    return (
        set(law["alpha"]).issuperset(ALPHAS)
        and set(law["beta"]).issuperset(BETAS)
        and thetas.issuperset(THETAS)
        and (law["gamma"], law["delta"]) == (GAMMA, DELTA)
        and N in config["sample_sizes"]
        and "mcculloch" in config["estimators"]
    )
