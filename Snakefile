# Simulation studies of quantile estimators of stable laws. By default, Barker's paper.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

ROOT = Path(workflow.snakefile).resolve().parent


include: "scripts/launch.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/lookup.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/variance.smk"
include: "workflow/rules/summarise.smk"
include: "workflow/rules/display.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/provenance.smk"
include: "workflow/rules/document.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        rules.record_provenance.output,
        rules.record_provenance.input,
    localrule: True
