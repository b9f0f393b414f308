"""The start of a run: check the config, fit the cores to the machine, say how long it will take."""

import fcntl
import io
import math
import os
import re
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
from gspmag.kernels import cgroups
from rules.plan import Plan

_SHIPS = {"ship": "all", "ship_validation": "validation"}


def _real_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, cgroups.cores()))


def _remote_executor(workflow: Any) -> str:
    """Its name, or "". Snakemake tells a Snakefile too late, so its arguments are read again."""
    if workflow.remote_exec:
        return "unknown"
    if not workflow.resource_settings.nodes:  # every remote executor needs --jobs
        return ""
    if "snakemake" not in Path(sys.argv[0]).parts[-2:]:  # through Snakemake's Python interface
        return "" if workflow.resource_settings.cores else "unknown"
    with redirect_stderr(io.StringIO()):  # it names the profiles once more
        name = parse_args(sys.argv[1:])[1].executor or "local"
    return "" if ExecutorPluginRegistry().get_plugin(name).common_settings.local_exec else name


def _prepare_slurm() -> None:
    from gspmag.sweep import slurm

    if odd := re.search(r"""[\s$`'"\\]""", sys.executable) or re.search("[$`%]", str(Path.cwd())):
        raise WorkflowError(
            f"Snakemake's SLURM jobs break on the {odd[0]!r} in {odd.string}. Move the checkout."
        )
    slurm.use(slurm.Watchful)


def make_plan(workflow: Any, overrides: dict[str, Any]) -> Plan:
    try:
        config = load_config(overrides)
    except ConfigError as error:
        raise WorkflowError(f"The config has a mistake.\n{error}") from None
    # Jobs call `python`, and must get this one even where its environment is not activated.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    if executor := _remote_executor(workflow):
        if executor == "slurm":
            _prepare_slurm()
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
