"""Snakemake's executor for SLURM, made to see every job end, and to leave none behind."""

import asyncio
import dataclasses
import getpass
import os
import shlex
import subprocess
import time
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from snakemake_executor_plugin_slurm import Executor
from snakemake_interface_common.exceptions import WorkflowError
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

REFUSAL = Path(".snakemake/refusal")  # why the cluster took no job

_FAILED = {
    "BOOT_FAIL",
    "CANCELLED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
}
# It reads no line if its parent dies. The second scancel is for a job that was on its way.
_GUARD = 'trap "" HUP INT TERM; read -r _ || { scancel --name "$0"; sleep 2; scancel --name "$0"; }'
_LONGEST_PAUSE = 30  # seconds between two looks at the queue


def _unfiltered() -> dict[str, str]:
    """A user's defaults, such as SQUEUE_PARTITION, would hide jobs."""
    return {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}


class Watchful(Executor):
    next_seconds_between_status_checks: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._guard = subprocess.Popen(
            ["sh", "-c", _GUARD, self.run_uuid],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=_unfiltered(),
            start_new_session=True,
        )

    def _states(self) -> dict[str, str] | None:
        """By the job's number. None if the controller does not answer."""
        options = "--format=%i|%T", "--states=all", "--noheader", "--all", "--array"
        command = ["squeue", *options, "--name", self.run_uuid]
        try:
            listed = subprocess.run(
                command, capture_output=True, text=True, env=_unfiltered(), timeout=60, check=True
            )
        except subprocess.SubprocessError as error:
            self.logger.warning(f"squeue failed, and will be asked again: {error}")
            return None
        return dict(line.strip().partition("|")[::2] for line in listed.stdout.splitlines())

    async def check_active_jobs(
        self, active_jobs: list[SubmittedJobInfo]
    ) -> AsyncIterator[SubmittedJobInfo]:
        """squeue forgets a job MinJobAge after its end. Its outputs then tell how it went."""
        if self.workflow.executor_settings.status_command != "squeue":
            async for job in super().check_active_jobs(active_jobs):
                yield job
            return
        states = self._states() if active_jobs else None
        pause = min(self.next_seconds_between_status_checks + 1, _LONGEST_PAUSE)
        for job in active_jobs:
            state = "UNKNOWN" if states is None else states.get(job.external_jobid, "")
            if state == "COMPLETED" or (not state and all(map(os.path.exists, job.job.output))):
                self.report_job_success(job)
            elif state in _FAILED or not state:
                ending = f"ended as {state}" if state else "left the queue with no result"
                log = str(job.aux["slurm_logfile"])
                self.report_job_error(job, f"Job {job.external_jobid} {ending}. ", aux_logs=[log])
            else:
                yield job
                continue
            pause = 2
        self.next_seconds_between_status_checks = pause if active_jobs else 2

    async def sleep(self) -> None:
        """In short naps, so that a stop need not wait."""
        end = time.monotonic() + self.next_seconds_between_status_checks
        while self.wait and time.monotonic() < end:
            await asyncio.sleep(0.2)

    def cancel_jobs(self, active_jobs: list[SubmittedJobInfo]) -> None:
        """By their name, since those that are being submitted or looked up are not in the list."""
        self._guard.communicate()

    def shutdown(self) -> None:
        super().shutdown()
        on_purpose = self.workflow.remote_execution_settings.immediate_submit
        abandoned = self.workflow.scheduler.running and not on_purpose
        if self._guard.returncode is None:
            self._guard.communicate(b"" if abandoned else b"all is well\n")


class ForPoints(Watchful):
    """A job is the rule's own command. A Snakemake on the node would not quote Python's path."""

    _has_submitted = False

    def format_job_exec(self, job: Any) -> str:
        # The trap keeps the shell, and so the job, alive while a point saves its checkpoint.
        return f"trap : TERM; {job.shellcmd} && touch {shlex.join(job.output)}"

    def run_job(self, job: Any) -> None:
        try:
            super().run_job(job)
        except WorkflowError as error:
            self.report_job_error(SubmittedJobInfo(job), str(error))

    def report_job_submission(self, job_info: SubmittedJobInfo, **options: Any) -> None:
        self._has_submitted = True
        super().report_job_submission(job_info, **options)

    def report_job_error(self, job_info: SubmittedJobInfo, msg: str = "", **options: Any) -> None:
        """If the very first job is refused, the cause is in the options, and retries are vain."""
        if not self._has_submitted and not REFUSAL.exists():
            REFUSAL.write_text(msg.partition("sbatch call:")[0], "utf-8")
            self.workflow.scheduler.executor_error_callback(WorkflowError(msg))
        super().report_job_error(job_info, msg, **options)


def use(executor: type[Watchful]) -> None:
    """Makes it what `--executor slurm` means in this process."""
    if "USER" not in os.environ:  # as in a container. Older plugins count on it
        os.environ["USER"] = getpass.getuser()
    plugin = ExecutorPluginRegistry().get_plugin("slurm")
    plugin.executor = executor
    plugin.common_settings = dataclasses.replace(
        plugin.common_settings, init_seconds_before_status_checks=2
    )
