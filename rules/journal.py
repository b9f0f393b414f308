"""A folder's journal.jsonl: a line for each start that runs experiments, and one for its end.

A start that was killed has no end.
"""

import json
import subprocess
import time
from pathlib import Path
from typing import Any

from rules.digest import ROOT
from rules.plan import Plan


def commit() -> str:
    """With "-dirty" where tracked files were edited. Empty outside a git checkout."""
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    except OSError:
        return ""


class Journal:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._began: dict[str, float] = {}

    def _write(self, folder: str, **entry: Any) -> None:
        now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
        Path(folder).mkdir(parents=True, exist_ok=True)
        with Path(folder, "journal.jsonl").open("a", encoding="utf-8") as file:
            print(json.dumps({"time": now, **entry}), file=file)

    def start(self, jobs: Any) -> None:
        known = self._plan.experiments
        names = {f"{j.rule.name}/{j.wildcards.job}" for j in jobs if j.rule.name in known}
        for folder in (self._plan.folder, self._plan.validation_folder):
            if own := sorted(names.intersection(self._plan.jobs_in(folder))):
                self._began[folder] = time.monotonic()
                self._write(
                    folder, event="start", commit=commit(), cores=self._plan.cores, jobs=own
                )

    def end(self, event: str) -> None:
        for folder, began in self._began.items():
            self._write(folder, event=event, seconds=round(time.monotonic() - began))
