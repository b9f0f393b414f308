"""Threads that share a kernel's loop.

Unlike numba's parallel loops this compiles each kernel once, survives a fork, needs no OpenMP
library, and gives each simulation its own count.
"""

import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from gspmag.kernels import cgroups
from gspmag.kernels.crew import MOST_PIECES, Crew
from gspmag.kernels.jit import Kernel
from gspmag.kernels.tasks import Notes

# Below this, moving the data between cores takes longer than a share of the work.
_CELLS_PER_WORKER = 8_000
# Slices are whole multiples of this, so a cell takes the same instructions on any thread count.
_CUT = 1024


class _Own(threading.local):
    def __init__(self) -> None:
        self.crews: dict[tuple[int, int], Crew] = {}
        self.notes: Notes | None = None


_own = _Own()


def usable_cores() -> int:
    """The cores that this process may use, within the limits of containers and job schedulers."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    cores = math.ceil(min(cores, cgroups.cores()))
    limits = [os.environ.get(name, "") for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS")]
    return min([cores, *(int(limit) for limit in limits if limit.isdecimal() and int(limit))])


def _crew(threads: int) -> Crew:
    """One for each calling thread and process: a forked child inherits no helpers."""
    crews, key = _own.crews, (os.getpid(), threads)
    if key not in crews:
        crews[key] = Crew(threads)
    return crews[key]


@contextmanager
def noted(notes: Notes) -> Iterator[None]:
    """In here all teams write their calls down, and make none."""
    try:
        _own.notes = notes
        yield
    finally:
        _own.notes = None


class Team:
    def __init__(self, threads: int, cells: int) -> None:
        self.size = max(1, min(threads, cells // _CELLS_PER_WORKER))

    @property
    def crew(self) -> Crew:
        return _crew(self.size)

    def share(
        self, kernel: Kernel, items: int, *arguments: Any, pieces: int = MOST_PIECES
    ) -> list[Any]:
        """Call `kernel(*arguments, worker, start, stop)` on `pieces` ranges for each thread."""
        alone = self.size == 1 or items == 1
        if _own.notes is not None:
            _own.notes.add(kernel, arguments, items, 0 if alone else pieces, None)
            return [0.0]
        if alone:
            return [kernel(*arguments, 0, 0, items)]
        return _crew(self.size).run(kernel, arguments, items, pieces, None)

    def share_cells(self, kernel: Kernel, arguments: tuple[Any, ...]) -> list[Any]:
        """Call a kernel that treats each cell alone on slices of its flat arrays."""
        alone, cells = self.size == 1, len(arguments[0])
        if _own.notes is not None:
            _own.notes.add(kernel, arguments, cells, 0 if alone else MOST_PIECES, _CUT)
            return [0.0]
        if alone:
            return [kernel(*arguments)]
        return _crew(self.size).run(kernel, arguments, cells, MOST_PIECES, _CUT)


class Routine:
    """Work that is done again and again on the same arrays, and all of it in a team's kernels.

    To hand a kernel to threads takes as long as a small pass, so the calls are noted once.
    """

    def __init__(self, team: Team, work: Callable[[], None]) -> None:
        self._team, self._notes = team, Notes()
        self._work, self._tasks = work, []
        if team.size > 1:
            with noted(self._notes):
                work()
            self._tasks = list(self._notes.take())

    def __call__(self) -> None:
        if not self._tasks:
            self._work()
        elif not all(map(self._team.crew.do, self._tasks)):
            raise RuntimeError("A kernel raised. Pass threads=1 to see why.")
