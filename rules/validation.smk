# The physics beyond the paper: run, compared and shipped apart from the paper's results.


rule validation:
    """Run the experiments on the physics beyond the paper, and judge them."""
    localrule: True
    input:
        f"{plan.validation_folder}/claims.csv",


rule validation_claims:
    localrule: True
    input:
        products.validation_data(plan.validation_folder),
    output:
        f"{plan.validation_folder}/claims.csv",
    params:
        folder=subpath(output[0], parent=True),
        settings=products.settings(folder=plan.config.size),
        code=products.code("paper.claims.validation"),
    log:
        f"{plan.validation_folder}/logs/claims.log",
    threads: 1
    resources:
        **plan.resources("tables"),
    conda:
        environment
    shell:
        "python -m paper.claims.validation {params.folder:q} {output:q}"
        " --settings {params.settings:q} > {log:q} 2>&1"


use rule verify as verify_validation with:
    input:
        products.validation_to_verify,
    params:
        fresh=plan.validation_folder,
        shipped=SHIPPED_VALIDATION,
        names=products.validation_names,
    log:
        f"{plan.validation_folder}/logs/verify.log",


use rule ship as ship_validation with:
    input:
        products.validation_to_ship,
    params:
        fresh=plan.validation_folder,
        shipped=SHIPPED_VALIDATION,
        jobs=plan.jobs_in(plan.validation_folder),
        commit=lambda wildcards: f"--commit={commit()}",
    log:
        f"{plan.validation_folder}/logs/ship.log",
