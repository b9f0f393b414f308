"""A kernel's call as a row of integers, so that compiled code can make it without its types."""

from typing import Any

import numpy as np
from numba._dispatcher import compute_fingerprint
from numpy.typing import NDArray

from gspmag.kernels.calls import kernel_address, pack
from gspmag.kernels.jit import Kernel, kernel

Array = NDArray[Any]

# A task's words. PIECES is for each thread, and 0 leaves all to the caller.
ENTRY, KERNEL, ITEMS, PIECES, CUT = range(5)
ARGUMENTS, WORDS = 8, 256

_addresses: dict[tuple[Kernel, bytes], int] = {}


@kernel
def _write(
    task: Array, address: int, items: int, pieces: int, cut: int | None, arguments: tuple[Any, ...]
) -> int:
    task[KERNEL], task[ITEMS], task[PIECES] = address, items, pieces
    task[CUT] = 1 if cut is None else cut
    task[ENTRY] = pack(task[ARGUMENTS:], arguments, cut)
    return task[ENTRY]


def describe(
    task: Array, loop: Kernel, arguments: tuple[Any, ...], items: int, pieces: int, cut: int | None
) -> None:
    """With `cut`, a piece gets slices in multiples of it. The task holds while the arrays live."""
    key = loop, compute_fingerprint((cut, arguments))
    if key not in _addresses:
        _addresses[key] = kernel_address(loop, arguments, sliced=cut is not None)
    if not _write(task, _addresses[key], items, pieces, cut, arguments):
        raise TypeError(f"The kernel {loop.__name__} has too many arguments.")


class Notes:
    """Calls that are written down instead of made. They keep their arrays alive."""

    def __init__(self) -> None:
        self._tasks: list[Array] = []
        self._kept: list[Any] = []

    def add(
        self, loop: Kernel, arguments: tuple[Any, ...], items: int, pieces: int, cut: int | None
    ) -> None:
        describe(task := np.empty(WORDS, np.int64), loop, arguments, items, pieces, cut)
        self._tasks.append(task)
        self._kept.append(arguments)

    def take(self, *shape: int) -> Array:
        """The tasks since the last time, as [*shape, task, word]."""
        tasks, self._tasks = np.array(self._tasks, np.int64), []
        return tasks.reshape(*shape, len(tasks) // int(np.prod(shape)), WORDS)
