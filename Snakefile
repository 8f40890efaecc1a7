# Simulation studies of estimators of stable laws. By default, Barker's paper.
#
# The configuration is config/config.yaml, with --configfile and --config laid over it. start.smk
# loads and checks it, because a `configfile:` line would fail under --directory and in a module.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


# What we ask of Snakemake beyond its documented interface.
include: "workflow/rules/internals.smk"
# Loads the configuration, freezes the code, and plans the cells and their shards.
include: "workflow/rules/start.smk"
# The helpers that every rule uses: recipe, product and frozen.
include: "workflow/rules/common.smk"
# The input functions of single rules.
include: "workflow/rules/inputs.smk"
# Keeps rules working that users wrote for version 1.2.0.
include: "workflow/rules/legacy.smk"


rule all:
    input:
        default_results,
        f"{RESULTS}/provenance.json",


# The stages of a study, in the order in which its data flows.
include: "workflow/rules/lookup.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/variance.smk"
include: "workflow/rules/summarise.smk"
include: "workflow/rules/display.smk"
# The paper's Figure 1, and the comparison with its numbers.
include: "workflow/rules/paper.smk"
# Fits of the user's own series.
include: "workflow/rules/datasets.smk"
# The record of what made the results.
include: "workflow/rules/provenance.smk"
# The targets that run only on request: pdf, estimates, adopt and prune.
include: "workflow/rules/document.smk"
include: "workflow/rules/estimates.smk"
include: "workflow/rules/upkeep.smk"


complete_old_rules()  # from legacy.smk
