"""manifest.json: which run made the shipped results, and each file's checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

import pandas as pd

FORMAT_VERSION = 1
NAME = "manifest.json"


def checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def starts(run: Path) -> list[dict[str, Any]]:
    """Each start in the run's journal. One that was killed has neither an end nor seconds."""
    path, found = run / "journal.jsonl", list[dict[str, Any]]()
    for entry in map(json.loads, path.read_text("utf-8").splitlines() if path.exists() else ()):
        if (event := entry.pop("event")) == "start":
            found.append(entry | {"end": None, "seconds": None})
        elif found:
            found[-1] |= {"end": event, "seconds": entry["seconds"]}
    return found


def _cpu_seconds(run: Path, job: str) -> float:
    """As Snakemake last sampled it, which is up to 30 s before the job's end."""
    return float(pd.read_csv(run / "usage" / f"{job}.tsv", sep="\t").cpu_time.fillna(0).iloc[-1])


def describe(run: Path, jobs: list[str], files: list[Path], commit: str) -> dict[str, Any]:
    tables = [pd.read_csv(run / "parts" / f"{job}.csv") for job in jobs]
    history = starts(run)
    return {
        "format_version": FORMAT_VERSION,
        "commit": commit,
        "cpus": sorted({cpu for table in tables for cpu in table.cpu}),
        "wall_seconds": sum(start["seconds"] or 0 for start in history),
        "cpu_seconds": round(sum(_cpu_seconds(run, job) for job in jobs)),
        "starts": history,
        "sha256": {path.relative_to(run).as_posix(): checksum(path) for path in sorted(files)},
    }


def read(shipped: Path) -> dict[str, Any]:
    manifest = json.loads((shipped / NAME).read_text("utf-8"))
    if manifest["format_version"] > FORMAT_VERSION:
        raise ValueError(f"{shipped / NAME} was written by a newer version of this workflow")
    return manifest


def mismatches(shipped: Path) -> list[str]:
    """The files that are changed, missing or not listed."""
    listed = read(shipped)["sha256"]
    files = [path for path in shipped.rglob("[!.]*") if path.is_file() and path.name != NAME]
    found = {path.relative_to(shipped).as_posix(): checksum(path) for path in files}
    return sorted(name for name in listed | found if listed.get(name) != found.get(name))
