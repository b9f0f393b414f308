"""Threads that share a kernel's loop.

Kernels release the GIL, so Python's own threads run them side by side. Unlike numba's parallel
loops this compiles each kernel once, survives a fork, and gives each simulation its own count.
"""

import os
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any

import numpy as np

from gspmag.kernels.jit import Kernel

# Below this, waking a thread takes longer than its share of the work.
_CELLS_PER_WORKER = 20_000
# Slices are whole multiples of this, so a cell takes the same instructions on any thread count.
_CUT = 1024


def usable_cores() -> int:
    """The cores that this process may use, within the limits that job schedulers set."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    limits = [os.environ.get(name, "") for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS")]
    return min([cores, *(int(limit) for limit in limits if limit.isdecimal() and int(limit))])


@cache
def _pool(process: int, helpers: int) -> ThreadPoolExecutor:
    """Keyed by process, since a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(helpers, thread_name_prefix="gspmag")


class Team:
    def __init__(self, threads: int, cells: int) -> None:
        self.size = max(1, min(threads, cells // _CELLS_PER_WORKER))

    def share(self, kernel: Kernel, items: int, *arguments: Any) -> list[Any]:
        """Call `kernel(*arguments, worker, start, stop)` on parts of range(items)."""
        workers = min(self.size, items)
        if workers == 1:
            return [kernel(*arguments, 0, 0, items)]
        pool = _pool(os.getpid(), self.size - 1)
        ends = [items * worker // workers for worker in range(workers + 1)]
        others = [
            pool.submit(kernel, *arguments, worker, ends[worker], ends[worker + 1])
            for worker in range(1, workers)
        ]
        try:
            return [kernel(*arguments, 0, 0, ends[1]), *(other.result() for other in others)]
        except BaseException:
            wait(others)  # nothing may still write to the arrays once the caller moves on
            raise

    def share_cells(self, kernel: Kernel, arguments: tuple[Any, ...]) -> list[Any]:
        """Call a kernel that treats each cell alone on slices of its flat arrays."""
        if self.size == 1:
            return [kernel(*arguments)]

        def on_slices(worker: int, start: int, stop: int) -> Any:
            part = slice(start * _CUT, stop * _CUT)
            return kernel(*(a[part] if isinstance(a, np.ndarray) else a for a in arguments))

        return self.share(on_slices, -(-len(arguments[0]) // _CUT))
