# A rule for each entry of the two catalogues, then the claims and the report.


wildcard_constraints:
    folder=f"{plan.config.size}|shipped",


for kind, name, entry in products.entries():

    rule:
        name: f"draw_{name}" if kind == "figures" else f"tabulate_{name}"
        localrule: True
        input:
            products.inputs(entry),
        output:
            [
                (
                    report(path, caption="caption.rst", category=kind.title(), labels={"name": name})
                    if path.endswith(("png", "csv"))
                    else path
                )
                for path in products.files(kind, name)
            ],
        params:
            script=entry["module"],
            folder=products.source(entry),
            settings=products.settings(entry),
            caption=entry["caption"],
            code=products.code(entry["module"]),
        log:
            f"results/{{folder}}/logs/{kind}/{name}.log",
        benchmark:
            f"results/{{folder}}/usage/{kind}/{name}.tsv"
        threads: 1
        resources:
            **plan.resources(kind),
        conda:
            environment
        shell:
            "python -m {params.script} {params.folder:q} {output:q} --settings {params.settings:q}"
            " > {log:q} 2>&1"


rule claims:
    localrule: True
    input:
        products.data(),
    output:
        report(
            "results/{folder}/claims.csv",
            caption="caption.rst",
            category="Verdicts",
            labels={"name": "claims"},
        ),
    params:
        folder=subpath(output[0], parent=True),
        settings=products.settings(),
        caption="Each check, with what was measured, the criterion and the verdict.",
        code=products.code("paper.claims.__main__"),
    log:
        "results/{folder}/logs/claims.log",
    threads: 1
    resources:
        **plan.resources("tables"),
    conda:
        environment
    shell:
        "python -m paper.claims {params.folder:q} {output:q} --settings {params.settings:q}"
        " > {log:q} 2>&1"


rule verdicts:
    localrule: True
    input:
        products.data(),
        "results/{folder}/claims.csv",
    output:
        report(
            "results/{folder}/verdicts.csv",
            caption="caption.rst",
            category="Verdicts",
            labels={"name": "verdicts"},
        ),
    params:
        folder=subpath(output[0], parent=True),
        settings=products.settings(),
        caption="Each of the paper's claims once, with its verdict and its evidence.",
        code=products.code("paper.claims.verdicts"),
    log:
        "results/{folder}/logs/verdicts.log",
    threads: 1
    resources:
        **plan.resources("tables"),
    conda:
        environment
    shell:
        "python -m paper.claims.verdicts {params.folder:q} {output:q}"
        " --settings {params.settings:q} > {log:q} 2>&1"


rule report:
    localrule: True
    input:
        products.all_files(),
        products.inputs({"validation": True}),
        products.data(),
        "results/{folder}/claims.csv",
        "results/{folder}/verdicts.csv",
    output:
        report(
            "results/{folder}/report.pdf",
            caption="caption.rst",
            category="Verdicts",
            labels={"name": "report"},
        ),
    params:
        folder=subpath(output[0], parent=True),
        settings=products.report_settings,
        caption="The method, every figure and table, and the reasons for the verdicts.",
        code=products.report_code(),
    log:
        "results/{folder}/logs/report.log",
    threads: 1
    resources:
        **plan.resources("figures"),
    conda:
        environment
    shell:
        "python -m paper.build {params.folder:q} {output:q} --settings {params.settings:q}"
        " > {log:q} 2>&1"
