# Between a run's results and those that the repository ships.


rule unpack_shipped:
    localrule: True
    input:
        expand(f"{SHIPPED}/{{file}}", file=products.data_files("shipped")),
    output:
        expand("results/shipped/{file}", file=products.data_files("shipped")),
    params:
        folder=subpath(output[0], parent=True),
    log:
        "results/shipped/logs/unpack.log",
    threads: 1
    resources:
        **plan.resources("collect"),
    conda:
        environment
    shell:
        "cp {input:q} {params.folder:q} 2> {log:q}"


rule verify:
    """Compare a run at the paper's size with the shipped results."""
    localrule: True
    input:
        products.to_verify,
    params:
        fresh=plan.folder,
        shipped=SHIPPED,
        names=products.verified(),
    log:
        f"{plan.folder}/logs/verify.log",
    threads: 1
    resources:
        **plan.resources("tables"),
    conda:
        environment
    shell:
        "python -m paper.verify {params.fresh:q} {params.shipped:q} {params.names} 2>&1"
        " | tee {log:q}"


rule ship:
    """Replace the shipped results by those of a finished run at the paper's size."""
    localrule: True
    input:
        products.to_ship,
    params:
        fresh=plan.folder,
        shipped=SHIPPED,
        jobs=plan.jobs_in(plan.folder),
        commit=lambda wildcards: f"--commit={commit()}",
    log:
        f"{plan.folder}/logs/ship.log",
    threads: 1
    resources:
        **plan.resources("tables"),
    conda:
        environment
    shell:
        "python -m paper.ship {params.fresh:q} {params.shipped:q} {input:q} --jobs {params.jobs:q}"
        " {params.commit:q} > {log:q} 2>&1"


rule ship_report:
    """Replace paper/report.pdf by the report on all shipped results."""
    localrule: True
    input:
        "results/shipped/report.pdf",
    log:
        "results/shipped/logs/ship_report.log",
    threads: 1
    resources:
        **plan.resources("collect"),
    conda:
        environment
    shell:
        "cp {input:q} paper/report.pdf 2> {log:q}"
