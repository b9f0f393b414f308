"""Hands the points to Snakemake, on this machine or on SLURM."""

import json
import math
import os
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from gspmag.errors import InputError
from gspmag.io.atomic import replacing
from gspmag.kernels.team import usable_cores
from gspmag.magnet import memory
from gspmag.sweep import stopping
from gspmag.sweep.points import LOG, Point

_BESIDE_THE_MESH = 500  # MB: the interpreter, its libraries and the compiler
_RETRIES = 5  # on SLURM, where a point that meets its time limit carries on from its checkpoint


def check(out: Path, slurm: bool) -> None:
    needed = ["snakemake", *["snakemake_executor_plugin_slurm"] * slurm]
    if missing := [name.replace("_", "-") for name in needed if not find_spec(name)]:
        raise InputError(
            f"a sweep needs gspmag's extra 'sweep': install it, or run pip install {missing[0]}"
        )
    if slurm and not shutil.which("sbatch"):
        raise InputError("--slurm needs the command sbatch. Start on a cluster's login node")
    if slurm and {"%", "\\"} & set(str(out.resolve())):
        raise InputError(
            f"{out.resolve()}: SLURM reads a % or a \\ in this path as a pattern. "
            "Choose another --out"
        )


def _megabytes(points: list[Point]) -> int:
    return math.ceil(max(point.memory for point in points) / 1e6) + _BESIDE_THE_MESH


@contextmanager
def _counting(solved: Path, names: list[str]) -> Iterator[None]:
    """Says now and then how many points are solved."""
    stream, over, began = sys.stderr, threading.Event(), time.monotonic()

    def watch() -> None:
        said = 0
        while not over.wait(5):
            if (count := len({path.name for path in solved.glob("*")} & {*names})) > said:
                said, minutes = count, (time.monotonic() - began) / 60
                print(f"{count} of {len(names)} solved, after {minutes:.1f} min", file=stream)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _snakemake(out: Path, points: list[Point], job: dict[str, Any], options: list[str]) -> int:
    """The signal that stopped it, or 0. The folders tell how it went."""
    from snakemake.cli import main

    solved = (out / ".snakemake" / "solved").absolute()
    names = [point.folder.name for point in points]
    solved.mkdir(parents=True, exist_ok=True)
    for name in names:
        (solved / name).unlink(missing_ok=True)
    with replacing(out / ".snakemake" / "jobs.json") as file:
        file.write(json.dumps({"points": names, **job}).encode())
    snakefile = Path(__file__).with_name("Snakefile").absolute()
    # Snakemake's own lock would outlive a kill.
    always = "--keep-going --rerun-incomplete --nolock --scheduler greedy --nocolor"
    with (
        _counting(solved, names),
        (out / LOG).open("w", 1, "utf-8") as log,
        redirect_stdout(log),
        redirect_stderr(log),
        chdir(out),
        stopping.on_signals() as received,
        suppress(SystemExit),
    ):
        # In this process, so that no scheduler outlives a kill.
        main(["--snakefile", str(snakefile), *always.split(), *options])
    return received[0] if received else 0


def here(out: Path, points: list[Point], threads: int | None, cores: int | None) -> int:
    cores, needed = cores or usable_cores(), _megabytes(points)
    at_once = max(1, min(len(points), int(memory.available() / 1e6) // needed))
    options = ["--cores", str(cores), "--resources", f"mem_mb={at_once * needed}"]
    options += ["--executor", "local", "--profile", "none"]
    job = {"threads": threads or max(1, cores // at_once), "resources": {"mem_mb": needed}}
    return _snakemake(out, points, job | {"follow": ["--follow", os.getpid()]}, options)


def on_slurm(out: Path, points: list[Point], threads: int | None, cluster: dict[str, Any]) -> int:
    from gspmag.sweep import slurm

    named = {key: cluster[key] for key in ("partition", "account") if key in cluster}
    resources = {"mem_mb": _megabytes(points), "runtime": cluster.get("minutes", 60)}
    resources |= {f"slurm_{key}": name for key, name in named.items()}
    options = (
        f"--executor slurm --jobs {cluster.get('jobs', 32)} --retries {_RETRIES} --latency-wait 60 "
        "--slurm-pass-command-as-script "  # or a shell here would expand it first
        "--slurm-status-command squeue"  # which needs no accounting database
    )
    slurm.use(slurm.ForPoints)
    (refusal := out / slurm.REFUSAL).unlink(missing_ok=True)
    job = {"threads": threads or 1, "resources": resources, "follow": []}
    stopped = _snakemake(out, points, job, options.split())
    if refusal.exists() and not stopped:
        asked = "".join(f", with --{key} {name}" for key, name in named.items())
        reason = " ".join(refusal.read_text("utf-8").split())
        raise InputError(f"SLURM refused the first job{asked}: {reason}")
    return stopped
