# Simulation studies of estimators of stable laws. By default, Barker's paper.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/internals.smk"
include: "workflow/rules/start.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/inputs.smk"
include: "workflow/rules/legacy.smk"


rule all:
    input:
        default_results,
        f"{RESULTS}/provenance.json",


include: "workflow/rules/lookup.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/variance.smk"
include: "workflow/rules/summarise.smk"
include: "workflow/rules/display.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/provenance.smk"
include: "workflow/rules/document.smk"
include: "workflow/rules/estimates.smk"
include: "workflow/rules/upkeep.smk"


complete_old_rules()
