DATASETS = {file_name(dataset["name"]): dataset_recipe(dataset) for dataset in config["datasets"]}


rule fit_dataset:
    """A table and a page of plots for one of the user's own series."""
    input:
        recipe=lambda wildcards: DATASETS[wildcards.dataset],
        lookup=LOOKUP,
    output:
        json=f"{RESULTS}/datasets/{{dataset}}.json",
        tex=f"{RESULTS}/datasets/{{dataset}}.tex",
        pdf=f"{RESULTS}/datasets/{{dataset}}.pdf",
        html=shown(f"{RESULTS}/datasets/{{dataset}}.html", "Tables", "table"),
        png=shown(f"{RESULTS}/datasets/{{dataset}}.png", "Figures", "dataset"),
    log:
        f"{LOGS}/fit_dataset/{{dataset}}.log",
    wildcard_constraints:
        dataset=one_of(DATASETS),
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=3000,  # for a file at the size limit
        runtime=30,
    params:
        run=launch,
    shell:
        "{params.run:q} &>{log:q}"


rule datasets:
    """Only the datasets' results, without the simulation."""
    input:
        expand(rules.fit_dataset.output, dataset=DATASETS),
    localrule: True
