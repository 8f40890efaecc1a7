from stablequant.study.config import file_name
from stablequant.study.sources import content_digest

DATASETS = {
    file_name(dataset["name"]): {
        "dataset": dataset,
        "sha256": content_digest(Path(dataset["path"])),
        "seed": config["seed"],
        "table": PLAN.table,
        "code": code("fit_dataset", *templates(), estimator=dataset["method"]),
    }
    for dataset in config["datasets"]
}


rule fit_dataset:
    """A table and a page of plots for one of the user's own series."""
    input:
        # Params track the data by content. As an input, a path with braces would be a pattern.
        LOOKUP,
    output:
        **receipt("fit_dataset/{dataset}", DATASETS),
        record=f"{RESULTS}/datasets/{{dataset}}.json",
        tex=f"{RESULTS}/datasets/{{dataset}}.tex",
        pdf=f"{RESULTS}/datasets/{{dataset}}.pdf",
        html=shown(f"{RESULTS}/datasets/{{dataset}}.html", "Tables", "table"),
        png=shown(f"{RESULTS}/datasets/{{dataset}}.png", "Figures", "dataset"),
    log:
        f"{LOGS}/fit_dataset/{{dataset}}.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=3000,  # for a file at the size limit
        runtime=30,
    params:
        run=script("fit_dataset", TEMPLATES),
        job=lambda wildcards: json.dumps(DATASETS[wildcards.dataset]),
    shell:
        "{params.run:q} {input:q} {output.record:q} <<<{params.job:q} &>{log:q}"


rule datasets:
    """Only the datasets' results, without the simulation."""
    input:
        expand(rules.fit_dataset.output.receipt, dataset=DATASETS),
        tex=expand(rules.fit_dataset.output.tex, dataset=DATASETS),
        pdf=expand(rules.fit_dataset.output.pdf, dataset=DATASETS),
    localrule: True
