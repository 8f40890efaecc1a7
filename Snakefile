# Simulation studies of estimators of stable laws. By default, Barker's paper.

import json
import os
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# A cluster job reads this file again when it starts, perhaps after edits. The variable names the
# record of its run, from which it takes the settings and the frozen copy of all the other files.
RECORD = f"STABLEQUANT_RUN_{len(workflow.envvars)}"
ROOT = Path(workflow.snakefile).resolve().parent
IN_JOB = not workflow.is_main_process and os.environ.get(RECORD, "").endswith(".json")
if IN_JOB:
    ROOT = Path(json.loads(Path(os.environ[RECORD]).read_bytes())["frozen"]).resolve()


include: ROOT / "scripts/launch.smk"
include: ROOT / "workflow/rules/common.smk"
include: ROOT / "workflow/rules/lookup.smk"
include: ROOT / "workflow/rules/simulate.smk"
include: ROOT / "workflow/rules/variance.smk"
include: ROOT / "workflow/rules/summarise.smk"
include: ROOT / "workflow/rules/display.smk"
include: ROOT / "workflow/rules/paper.smk"
include: ROOT / "workflow/rules/datasets.smk"
include: ROOT / "workflow/rules/provenance.smk"
include: ROOT / "workflow/rules/document.smk"
include: ROOT / "workflow/rules/estimates.smk"
include: ROOT / "workflow/rules/prune.smk"
include: ROOT / "workflow/rules/console.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        rules.record_provenance.output,
        rules.record_provenance.input.results,
    localrule: True
