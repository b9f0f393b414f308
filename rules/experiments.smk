# For each experiment: a rule that runs one of its jobs, and one that collects their rows.

for name, experiment in plan.experiments.items():

    rule:
        name: name
        output:
            plan.outputs(name),
        params:
            script=f"experiments.{name}",
            parameters=plan.parameters(name),
            code=plan.code(name),
            checkpoint=plan.checkpoint(name),
        wildcard_constraints:
            job=plan.pattern(name),
        log:
            f"{plan.folder_of(name)}/logs/{name}/{{job}}.log",
        benchmark:
            f"{plan.folder_of(name)}/usage/{name}/{{job}}.tsv"
        threads: plan.threads(name)
        priority: plan.priority(name)
        resources:
            **plan.resources(name),
        conda:
            environment
        shell:
            "python -m {params.script} {params.parameters:q} {output:q} --threads {threads}"
            " --checkpoint {params.checkpoint:q} --code {params.code} >> {log:q} 2>&1"

    rule:
        name: f"collect_{name}"
        localrule: True
        input:
            plan.parts(name),
        output:
            f"{plan.folder_of(name)}/data/{name}.csv",
        params:
            code=digest(["experiments.collect"]),
        log:
            f"{plan.folder_of(name)}/logs/collect_{name}.log",
        threads: 1
        resources:
            **plan.resources("collect"),
        conda:
            environment
        shell:
            "python -m experiments.collect {output:q} {input:q} > {log:q} 2>&1"
