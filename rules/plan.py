"""What the rules need to know about each experiment: paths, parameters and resources."""

import json
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from experiments.config.schema import Config
from rules.digest import experiment_digest
from rules.jobs import experiments, validation

ForJob = Callable[[Any], str]  # of Snakemake's wildcards

_TIME_MARGIN = 3  # for slower machines
_MEMORY_MARGIN = 1.5
_SNAKEMAKE_MB = 2 * 114  # a SLURM job holds two Snakemake processes beside its own
_TIMED_PRIORITY = 1_000_000
_LONG_JOBS = 4  # the loops, which decide when a run ends: spare cores go to them


class Plan:
    """`cores` is how many this machine gives the workflow, and None on a cluster."""

    def __init__(self, config: Config, cores: int | None) -> None:
        self.config, self.cores = config, cores
        self.folder = f"results/{config.size}"
        self.validation_folder = f"{self.folder}/validation"
        self._validation = validation(config)
        self.experiments = experiments(config) | self._validation
        usage = yaml.safe_load(Path(__file__).with_name("usage.yaml").read_text())
        self._usage = usage["any"] | usage[config.size]

    def folder_of(self, name: str) -> str:
        return self.validation_folder if name in self._validation else self.folder

    def pattern(self, name: str) -> str:
        return "|".join(map(re.escape, self.experiments[name].jobs))

    def outputs(self, name: str) -> list[str]:
        folder = self.folder_of(name)
        stem = self.experiments[name].slices
        slices = [f"{folder}/data/{stem}_{{job}}.npz"] if stem else []
        return [f"{folder}/parts/{name}/{{job}}.csv", *slices]

    def parts(self, name: str) -> list[str]:
        return [self.outputs(name)[0].format(job=job) for job in self.experiments[name].jobs]

    def jobs_in(self, folder: str) -> list[str]:
        names = [name for name in self.experiments if self.folder_of(name) == folder]
        return [f"{name}/{job}" for name in names for job in self.experiments[name].jobs]

    def parameters(self, name: str) -> ForJob:
        return lambda wildcards: json.dumps(self.experiments[name].jobs[wildcards.job])

    def code(self, name: str) -> ForJob:
        jobs = self.experiments[name].jobs
        return lambda wildcards: experiment_digest(name, jobs[wildcards.job])

    def checkpoint(self, name: str) -> ForJob:
        """Not a declared output, since Snakemake deletes those of an interrupted job."""
        return lambda wildcards: f"{self.folder_of(name)}/checkpoints/{name}-{wildcards.job}"

    def is_timed(self, rule: str) -> bool:
        return rule in self.experiments and self.experiments[rule].timed

    def threads(self, name: str) -> int:
        experiment = self.experiments[name]
        if experiment.timed:
            return self.cores or 1  # claims every core, and uses one
        if experiment.large and self.config.size == "paper":
            return max(1, self.cores // _LONG_JOBS) if self.cores else 4
        return 1

    def usage(self, rule: str) -> dict[str, Any]:
        return self._usage.get(rule, self._usage["other"])

    def seconds(self, rule: str, job: str | None = None) -> float:
        """As measured on one core. A job that has not been measured counts as the longest."""
        seconds = self.usage(rule)["seconds"]
        return float(
            seconds.get(job, max(seconds.values())) if isinstance(seconds, dict) else seconds
        )

    def priority(self, name: str) -> int:
        """Timed jobs start first, so that the machine must be quiet only at the start.

        Then come the longest, so that the cores finish together.
        """
        return _TIMED_PRIORITY if self.experiments[name].timed else round(self.seconds(name))

    def resources(self, rule: str) -> dict[str, Any]:
        """A retry asks for more, in case a limit was what ended the job."""
        minutes = 2 + math.ceil(_TIME_MARGIN * self.seconds(rule) / 60)
        peak = self.usage(rule)["mem_mb"] + (0 if self.cores else _SNAKEMAKE_MB)
        megabytes = math.ceil(_MEMORY_MARGIN * peak)
        alone = {"slurm_extra": "--exclusive"} if self.is_timed(rule) and not self.cores else {}
        return alone | {
            "mem_mb": lambda wildcards, attempt: megabytes * min(attempt, 2),
            "runtime": lambda wildcards, attempt: minutes * min(attempt, 3),
        }
