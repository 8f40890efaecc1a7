"""Draw the paper's Figure 1, and the variances along θ."""

import pandas as pd

from stablequant.paper.figures import draw_derivatives, draw_theta
from stablequant.study.job import job

with job() as (_, (derivatives, theta, *outputs)):
    draw_derivatives(pd.read_csv(derivatives), [p for p in outputs if p.stem == "derivatives"])
    draw_theta(pd.read_csv(theta), [p for p in outputs if p.stem == "theta"])
