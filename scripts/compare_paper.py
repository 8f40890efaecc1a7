"""Set the published numbers beside ours, and judge the paper's claims."""

import pandas as pd

from stablequant.core.storage import write_csv
from stablequant.display.typeset import render
from stablequant.paper.claims import claims
from stablequant.paper.replication import compare, overview, paper_cells
from stablequant.study.job import job

with job() as (_, (templates, published_path, summary, theta, csv, markdown)):
    published = pd.read_csv(published_path)
    cells = paper_cells(summary, published)
    comparison = compare(cells, published)
    rows = comparison.to_dict("records")
    write_csv(csv, rows)
    verdicts = claims(cells, pd.read_csv(theta))
    context = {"cells": cells, "overview": overview(comparison), "claims": verdicts, "rows": rows}
    render(templates / "replication.md.j2", markdown, **context)
