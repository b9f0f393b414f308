"""Starts Python processes, with this gspmag or with an earlier one from the folder `before`."""

import json
import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.cases import Magnet
from benchmarks.ours import BRIEF

# The arguments of a warm-up, where () is the task's own. Other tasks warm up by themselves.
_BRIEFLY: dict[str, tuple[Any, ...]] = {"stability": (BRIEF,), "steady": (BRIEF,), "problem4": ()}


def _python(*arguments: Any, before: Path | None, kernels: Path | None = None) -> str:
    env = dict(os.environ)
    if before:
        folders = str(before.resolve()), env.get("PYTHONPATH")
        env["PYTHONPATH"] = os.pathsep.join(filter(None, folders))
    if kernels:
        env["NUMBA_CACHE_DIR"] = str(kernels)
    command = [sys.executable, *map(str, arguments)]
    ended = subprocess.run(command, capture_output=True, text=True, env=env)
    if ended.returncode:
        raise RuntimeError(f"{arguments[1]} failed:\n{ended.stderr}")
    return ended.stdout


def imports_from(before: Path) -> bool:
    """With a wrong folder Python would fall back on the installed gspmag, and say nothing."""
    found = _python("-c", "import gspmag; print(gspmag.__file__)", before=before)
    return Path(found.strip()).resolve() == (before / "gspmag" / "__init__.py").resolve()


def process(
    *arguments: Any, before: Path | None = None, kernels: Path | None = None
) -> tuple[str, float]:
    """A module's output and its seconds. `kernels` takes the place of the usual cache."""
    began = time.perf_counter()
    return _python("-m", *arguments, before=before, kernels=kernels), time.perf_counter() - began


def _task(task: str, magnet: Magnet, arguments: Any, before: Path | None) -> tuple[str, float]:
    words = json.dumps(magnet), json.dumps(arguments)
    return process("benchmarks.ours", task, *words, before=before)


@cache
def warm_up(task: str, magnet: Magnet, arguments: tuple[Any, ...], before: Path | None) -> None:
    """Compile in another process, so that no measure includes the compiler's time or memory."""
    _task(task, magnet, arguments, before)


@cache
def memory(task: str, magnet: Magnet, threads: int, before: Path | None = None) -> dict[str, float]:
    """Once, since it hardly varies. It also compiles all that the task itself needs."""
    warm_up("memory", magnet.small(), (threads, task), before)
    return json.loads(_task("memory", magnet, (threads, task), before)[0])


def ours(
    task: str, magnet: Magnet, threads: int, *arguments: Any, before: Path | None = None
) -> dict[str, Any]:
    """The figures of a task of `benchmarks.ours`."""
    row: dict[str, Any] = {"program": "before" if before else "gspmag"}
    if task in ("run", "minimise"):
        row |= memory(task, magnet, threads, before)
    elif task in _BRIEFLY:
        warm_up(task, magnet.small(), (threads, *(_BRIEFLY[task] or arguments)), before)
    output, seconds = _task(task, magnet, (threads, *arguments), before)
    return row | {"process_s": seconds, **json.loads(output)}
