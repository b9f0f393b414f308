"""The map of the workflow: config -> experiment -> CSV -> figure or table -> report."""

import sys

sys.path.insert(0, workflow.basedir)

from rules.conda import environment_file
from rules.digest import digest
from rules.journal import Journal, commit
from rules.products import SHIPPED, SHIPPED_VALIDATION, Products
from rules.start import announce, guard_shipping, lock, make_plan

plan = make_plan(workflow, config)
products = Products(plan.config)
journal = Journal(plan)
environment = environment_file(workflow)


report: "rules/overview.rst"


onstart:
    guard_shipping(workflow, plan)
    lock(workflow.dag.needrun_jobs())
    announce(plan, workflow.dag.needrun_jobs())
    journal.start(workflow.dag.needrun_jobs())


onsuccess:
    journal.end("success")


onerror:
    journal.end("failure")


rule all:
    """Run every experiment, and build all that follows from them."""
    localrule: True
    input:
        f"{plan.folder}/report.pdf",


rule shipped:
    """Build the figures, the tables and the report from the shipped results."""
    localrule: True
    input:
        "results/shipped/report.pdf",


include: "rules/experiments.smk"
include: "rules/products.smk"
include: "rules/shipping.smk"
include: "rules/validation.smk"
