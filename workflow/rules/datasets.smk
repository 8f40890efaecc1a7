from stablequant.estimation.methods import METHODS
from stablequant.runs.config import file_name

# The settings hold the data's digest. As an input, a name with braces would be taken for a pattern.
DATASETS = {
    file_name(dataset["name"]): {
        "dataset": dataset,
        "sha256": RUN.data_digest(dataset["path"]),
        "seed": dataset.get("seed", config["seed"]),
        "table": {"name": PLAN.table, "shape": config["lookup_shape"]},
    }
    for dataset in config["datasets"]
}
DATASET_FILES = [f"datasets/{{dataset}}.{kind}" for kind in ("json", "tex", "html", "pdf", "png")]
DATASET_CODE = {"uses": ["workflow/templates/table.*"], "methods": list(METHODS)}


rule fit_dataset:
    """A table and a page of plots for one of the user's own series."""
    input:
        recipe=recipe("fit_dataset.py", dataset_settings, **DATASET_CODE) if DATASETS else [],
        lookup=LOOKUP,
    output:
        files=product(*DATASET_FILES, dataset=list(DATASETS)),
    log:
        f"{LOGS}/datasets/{{dataset}}.log",
    wildcard_constraints:
        dataset="|".join(DATASETS) or "/",
    localrule: True
    resources:
        mem_mb=3000,  # for a file at the size limit
    shell:
        frozen("fit_dataset.py") + " {input.recipe:q} --lookup {input.lookup:q}"
        " --files {output.files:q} &> {log:q}"


rule datasets:
    """Only the datasets' results, without the simulation."""
    input:
        expand([f"{RESULTS}/{name}" for name in DATASET_FILES], dataset=list(DATASETS)),
