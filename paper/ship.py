"""Replaces the shipped results by those of one whole run, and the report beside them."""

import argparse
import json
import shutil
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import pandas as pd

from paper import manifest

_MOST_BYTES = 20e6
_REPORT = "report.pdf"


def _as_text(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def objections(run: Path, jobs: list[str], files: list[Path]) -> Iterator[str]:
    """A job is named "experiment/job". That they are up to date, the workflow has checked."""
    records = [f"parts/{job}.csv" for job in jobs] + [f"usage/{job}.tsv" for job in jobs]
    if missing := [path for path in (*files, *map(run.joinpath, records)) if not path.exists()]:
        yield from (f"{path} is missing" for path in missing)
        return
    started = {job for start in manifest.starts(run) for job in start["jobs"]}
    yield from (f"{job} was not run in this folder" for job in jobs if job not in started)
    for name, own in groupby(jobs, key=lambda job: job.partition("/")[0]):
        table = _as_text(run / "data" / f"{name}.csv")
        parts = pd.concat([_as_text(run / "parts" / f"{job}.csv") for job in own])
        if not table.equals(parts.fillna("").reset_index(drop=True)):
            yield f"data/{name}.csv is not what its jobs wrote"
        if "converged" in table and (count := (table.converged != "True").sum()):
            yield f"data/{name}.csv has not converged in {count} of its rows"
    if (size := sum(path.stat().st_size for path in files)) > _MOST_BYTES:
        yield f"the results have {size / 1e6:.0f} MB, but at most {_MOST_BYTES / 1e6:g} can ship"


def ship(run: Path, shipped: Path, files: list[Path], jobs: list[str], commit: str) -> None:
    if found := list(objections(run, jobs, files)):
        sys.exit("\n    ".join(["Nothing was shipped:", *found]))
    # The report stays out of the manifest: its text may change while the results stand.
    results = [path for path in files if path.name != _REPORT]
    record = json.dumps(manifest.describe(run, jobs, results, commit), indent=1)
    targets = {shipped / path.relative_to(run): path for path in results}
    if run / _REPORT in files:
        targets[shipped.parent / _REPORT] = run / _REPORT
    for target, source in targets.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    for outdated in set(shipped.glob("data/*")) - set(targets):
        outdated.unlink()
    (shipped / manifest.NAME).write_text(record + "\n", "utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("run", type=Path)
    parser.add_argument("shipped", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--jobs", nargs="+", required=True)
    parser.add_argument("--commit", default="")
    ship(**vars(parser.parse_args()))
