"""What every experiment shares: its arguments, its checkpoint, and the record of its origin."""

import argparse
import hashlib
import json
import os
import platform
import warnings
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

import gspmag as gs
from gspmag.equation import twin
from gspmag.io.atomic import replacing

FORMAT_VERSION = 1
Parameters = dict[str, Any]


def cpu_kind() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().split("\n\n")[0].splitlines() if info.exists() else []
    facts = {key.strip(): value.strip() for key, _, value in (row.partition(":") for row in lines)}
    if "model name" not in facts:
        return platform.processor() or platform.machine()
    return f"{facts['model name']} (family {facts.get('cpu family')}, model {facts.get('model')})"


def origin() -> Parameters:
    return {"solver_version": gs.__version__, "cpu": cpu_kind(), "format_version": FORMAT_VERSION}


def as_columns(parameters: Parameters) -> Parameters:
    return {k: json.dumps(v) if isinstance(v, list | dict) else v for k, v in parameters.items()}


@dataclass(frozen=True)
class Job:
    parameters: Parameters
    outputs: list[Path]
    threads: int = 1
    checkpoint: gs.Checkpoint | None = None


def _checkpoint(stem: Path, parameters: str, code: str) -> gs.Checkpoint:
    """Named by all that went into it, so that a run with other inputs never meets it."""
    key = hashlib.sha256((parameters + code).encode()).hexdigest()[:16]
    every = float(os.environ.get("GSPMAG_CHECKPOINT_EVERY", 60))
    return gs.Checkpoint(stem.with_name(f"{stem.name}-{key}.npz"), every, tag=key)


def main(
    experiment: Callable[[Job], pd.DataFrame],
    in_rows: Sequence[str] = (),
    last: Sequence[str] = (),
    with_twin: bool = False,
) -> None:
    """Each parameter becomes a column, but for those that the rows spell out: `in_rows`.

    The columns in `last` end the table, so that new ones do not shift the old. Double
    precision is full double precision, unless `with_twin` lets the solver mix as it usually does.
    """
    parser = argparse.ArgumentParser()
    parser.add_argument("parameters", help="as JSON")
    parser.add_argument("outputs", nargs="+", type=Path, help="the CSV file first")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--checkpoint", type=Path, help="the start of its path")
    parser.add_argument("--code", default="", help="a digest of the code")
    given = parser.parse_args()
    warnings.filterwarnings("ignore", "Scheme 'a' is")

    checkpoint = given.checkpoint and _checkpoint(given.checkpoint, given.parameters, given.code)
    if checkpoint and Path(checkpoint.path).exists():
        print(f"Resuming from {checkpoint.path}", flush=True)
    job = Job(json.loads(given.parameters), given.outputs, given.threads, checkpoint)
    with nullcontext() if with_twin else twin.never():
        table = experiment(job)

    for name, value in as_columns({"precision": "double"} | job.parameters | origin()).items():
        if name not in table and name not in in_rows:
            table[name] = value
    table = table.reindex(columns=[*(name for name in table if name not in last), *last])
    with replacing(job.outputs[0]) as file:
        table.to_csv(file, index=False, lineterminator="\n")
    if checkpoint:
        for stale in given.checkpoint.parent.glob(f"{given.checkpoint.name}-{'?' * 16}.npz"):
            stale.unlink()
