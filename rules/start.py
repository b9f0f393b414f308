"""The start of a run: check the config, fit the cores to the machine, say how long it will take."""

import fcntl
import io
import os
import sys
from contextlib import redirect_stderr, suppress
from pathlib import Path
from typing import Any

from snakemake.cli import parse_args
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake.settings.enums import RerunTrigger
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

from experiments.config.load import ConfigError, load_config
from rules.plan import Plan

_SHIPS = {"ship": "all", "ship_validation": "validation"}


def _real_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _on_a_cluster(workflow: Any) -> bool:
    """Snakemake tells a Snakefile its executor too late, so its arguments are read again."""
    if workflow.remote_exec:
        return True
    if not workflow.resource_settings.nodes:  # every remote executor needs --jobs
        return False
    if "snakemake" not in Path(sys.argv[0]).parts[-2:]:  # through Snakemake's Python interface
        return not workflow.resource_settings.cores
    with redirect_stderr(io.StringIO()):  # it names the profiles once more
        executor = parse_args(sys.argv[1:])[1].executor or "local"
    return not ExecutorPluginRegistry().get_plugin(executor).common_settings.local_exec


def make_plan(workflow: Any, overrides: dict[str, Any]) -> Plan:
    try:
        config = load_config(overrides)
    except ConfigError as error:
        raise WorkflowError(f"The config has a mistake.\n{error}") from None
    # Jobs call `python`, and must get this one even where its environment is not activated.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    if _on_a_cluster(workflow):
        return Plan(config, cores=None)
    cores = min(workflow.resource_settings.cores or 1, _real_cores())
    if workflow.resource_settings.cores:
        workflow.register_resource("_cores", cores)
    return Plan(config, cores)


def guard_shipping(workflow: Any, plan: Plan) -> None:
    """Shipping takes a finished run. It starts no experiment, unless that run is a target too."""
    jobs = list(workflow.dag.needrun_jobs())
    rules = {job.rule.name for job in jobs}
    if not (runs := {run for rule, run in _SHIPS.items() if rule in rules}):
        return
    if set(workflow.dag_settings.rerun_triggers) != set(RerunTrigger.all()):
        raise WorkflowError("ship needs all --rerun-triggers, to know what is out of date.")
    stale = [f"{j.rule.name}/{j.wildcards.job}" for j in jobs if j.rule.name in plan.experiments]
    if stale and not runs <= rules:
        raise WorkflowError(
            "Nothing was shipped. Run the workflow to its end first: these jobs are missing or "
            f"out of date: {', '.join(sorted(stale))}."
        )


def lock(jobs: Any) -> None:
    """One run at a time in a folder. Unlike Snakemake's own lock, this dies with its process."""
    for folder in {Path(*Path(str(path)).parts[:2]) for job in jobs for path in job.output}:
        folder.mkdir(parents=True, exist_ok=True)
        handle = os.open(folder / ".lock", os.O_CREAT | os.O_RDWR, 0o666)
        with suppress(OSError):  # some network file systems have no locks
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise WorkflowError(f"Another run is at work in {folder}.") from None


def _duration(seconds: float) -> str:
    return f"{seconds / 3600:.1f} hours" if seconds > 5400 else f"{max(1, round(seconds / 60))} min"


def announce(plan: Plan, jobs: Any) -> None:
    alone, shared = [0.0], [0.0]
    for job in jobs:
        seconds = plan.seconds(job.rule.name, job.wildcards.get("job"))
        (alone if plan.is_timed(job.rule.name) else shared).append(seconds)
    work = sum(alone) + sum(shared)
    if plan.cores:
        wait = sum(alone) + max(sum(shared) / plan.cores, max(shared) / plan.threads("loop"))
        where = f"on {plan.cores} core{'s' * (plan.cores > 1)}"
    else:
        wait, where = max(alone + shared), "plus the wait in the queue"
    logger.warning(
        f"Estimate: about {_duration(wait)} {where} ({_duration(work)} of CPU time), at the "
        "speed of the machine in rules/usage.yaml. Checkpoints from an earlier start shorten it."
    )
