"""Starts Python processes, with this gspmag or with another `Build`."""

import json
import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.cases import Magnet
from benchmarks.ours import BRIEF

# The arguments of a warm-up, where () is the task's own. Other tasks warm up by themselves.
_BRIEFLY: dict[str, tuple[Any, ...]] = {"stability": (BRIEF,), "steady": (BRIEF,), "problem4": ()}
_AVX2 = {
    "NUMBA_CPU_NAME": "znver3",
    "NUMBA_CPU_FEATURES": "+avx,+avx2,+fma,+bmi,+bmi2,+f16c,-avx512f",
}


class Build(NamedTuple):
    """`before` is the folder of an earlier gspmag. `avx2` holds a CPU with AVX-512 to AVX2."""

    before: Path | None = None
    avx2: bool = False


OURS = Build()


def _python(*arguments: Any, build: Build, kernels: Path | None = None) -> str:
    env = os.environ | (_AVX2 if build.avx2 else {})
    if build.before:
        folders = str(build.before.resolve()), env.get("PYTHONPATH")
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
    found = _python("-c", "import gspmag; print(gspmag.__file__)", build=Build(before))
    return Path(found.strip()).resolve() == (before / "gspmag" / "__init__.py").resolve()


def process(*arguments: Any, build: Build = OURS, kernels: Path | None = None) -> tuple[str, float]:
    """A module's output and its seconds. `kernels` takes the place of the usual cache."""
    began = time.perf_counter()
    return _python("-m", *arguments, build=build, kernels=kernels), time.perf_counter() - began


def _task(task: str, magnet: Magnet, arguments: Any, build: Build) -> tuple[str, float]:
    words = json.dumps(magnet), json.dumps(arguments)
    return process("benchmarks.ours", task, *words, build=build)


@cache
def warm_up(task: str, magnet: Magnet, arguments: tuple[Any, ...], build: Build) -> None:
    """Compile in another process, so that no measure includes the compiler's time or memory."""
    _task(task, magnet, arguments, build)


@cache
def memory(task: str, magnet: Magnet, threads: int, build: Build = OURS) -> dict[str, float]:
    """Once, since it hardly varies. It also compiles all that the task itself needs."""
    warm_up("memory", magnet.small(), (threads, task), build)
    return json.loads(_task("memory", magnet, (threads, task), build)[0])


def ours(
    task: str, magnet: Magnet, threads: int, *arguments: Any, build: Build = OURS
) -> dict[str, Any]:
    """The figures of a task of `benchmarks.ours`."""
    row: dict[str, Any] = {"program": "before" if build.before else "gspmag"}
    if task in ("run", "minimise"):
        row |= memory(task, magnet, threads, build)
        # A virtual machine hands idle memory back to its host, and the next process pays to get
        # it again. Without this run, that would always be the first program of a repeat.
        _task(task, magnet, (threads, *arguments), build)
    elif task in _BRIEFLY:
        warm_up(task, magnet.small(), (threads, *(_BRIEFLY[task] or arguments)), build)
    output, seconds = _task(task, magnet, (threads, *arguments), build)
    return row | {"process_s": seconds, **json.loads(output)}
