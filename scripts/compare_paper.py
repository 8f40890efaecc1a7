"""Set the published numbers beside ours, and judge the paper's claims."""

from pathlib import Path

from stablequant.core.frames import read_frame
from stablequant.core.storage import write_csv
from stablequant.display.typeset import render
from stablequant.paper.replication import replication
from stablequant.runs.job import ROOT, TEMPLATES, run


def main(summary: Path, theta: Path, csv: Path, markdown: Path, tex: Path) -> None:
    findings = replication(summary, read_frame(theta), read_frame(ROOT / "config/published.csv"))
    write_csv(csv, findings["rows"])
    render(TEMPLATES / "replication.md.j2", markdown, **findings)
    render(TEMPLATES / "replication.tex.j2", tex, **findings)


run(main)
