"""The map of the workflow: config -> experiment -> CSV -> figure or table -> report."""

import sys

sys.path.insert(0, workflow.basedir)

from rules.digest import digest
from rules.start import announce, lock, make_plan

plan = make_plan(workflow, config)


onstart:
    lock(plan)
    announce(plan, workflow.dag.needrun_jobs())


include: "rules/experiments.smk"
