"""Helper threads that take pieces of a kernel's loop from a shared board, without the GIL.

A step has some twenty loops of about a millisecond, and a core that sleeps between them can take
as long to wake. So a helper stays in compiled code and watches the board. It offers its core to
other programs at each look, and goes to sleep when no work has come for a few milliseconds.

Each thread takes its own pieces first, whose data its cache holds, and then what the others have
not begun. So nobody waits for a thread that is asleep, and a fast core relieves a slow one.
"""

import ctypes
import sys
import threading
from contextlib import suppress
from typing import Any

import numpy as np
from numba._dispatcher import compute_fingerprint
from numpy.typing import NDArray

from gspmag.kernels.calls import (
    atomic_add,
    atomic_read,
    atomic_write,
    call_packed,
    call_plain,
    kernel_address,
    pack,
)
from gspmag.kernels.jit import Kernel, inlined, inner, kernel
from gspmag.kernels.register import aligned_zeros

Array = NDArray[Any]

MOST_PIECES = 4  # for each thread
_IDLE_LOOKS = 10_000
_LONGEST_SLEEP = 0.02  # seconds, after which a helper's thread ends. A program's exit waits for it.

# The board's words. Each counter has its own cache lines. A loop is described in full before its
# pieces are offered, and stays so until the last is finished: who holds a piece may read it.
_LINE = 16
_YIELD, _ENTRY, _KERNEL, _PACKED, _ITEMS, _CUT, _PIECES = range(7)
_UNFINISHED, _FAILED = _LINE, _LINE + 1
_OFFERED = 2 * _LINE  # one line for each thread


def _yield_address() -> int:
    if sys.platform == "win32":
        function = ctypes.windll.kernel32.SwitchToThread
    else:
        function = ctypes.CDLL(None).sched_yield
    return ctypes.cast(function, ctypes.c_void_p).value or 0


@inlined
def _threads(board: Array) -> int:
    return (len(board) - _OFFERED) // _LINE


@inlined
def _do_piece(board: Array, results: Array, worker: int, piece: int) -> None:
    items, cut, pieces = board[_ITEMS], board[_CUT], _threads(board) * board[_PIECES]
    cuts = (items + cut - 1) // cut
    start, stop = cuts * piece // pieces * cut, min(items, cuts * (piece + 1) // pieces * cut)
    results[piece] = 0
    if start < stop:
        entry, loop, packed = board[_ENTRY], board[_KERNEL], board[_PACKED]
        failed = call_packed(results, piece, entry, loop, packed, worker, start, stop)
        atomic_add(board, _FAILED, failed)
    atomic_add(board, _UNFINISHED, -1)


@inner
def _take_pieces(board: Array, results: Array, worker: int) -> None:
    for turn in range(_threads(board)):
        owner = (worker + turn) % _threads(board)
        offered = _OFFERED + owner * _LINE
        while atomic_read(board, offered) > 0:
            left = atomic_add(board, offered, -1)
            if left > 0:
                _do_piece(board, results, worker, (owner + 1) * board[_PIECES] - left)


@kernel
def _help(board: Array, results: Array, worker: int, patience: int) -> None:
    looks = 0
    while looks < patience:
        if atomic_read(board, _OFFERED + worker * _LINE) > 0:
            _take_pieces(board, results, worker)
            looks = 0
        else:
            call_plain(board[_YIELD])
            looks += 1


@inner
def _lead(board: Array, results: Array) -> int:
    board[_UNFINISHED], board[_FAILED] = _threads(board) * board[_PIECES], 0
    for worker in range(_threads(board)):
        atomic_write(board, _OFFERED + worker * _LINE, board[_PIECES])
    _take_pieces(board, results, np.intp(0))
    while atomic_read(board, _UNFINISHED) > 0:
        call_plain(board[_YIELD])
    return board[_FAILED]


@kernel
def _launch(
    board: Array, results: Array, address: int, items: int, pieces: int, cut: int | None,
    arguments: tuple[Any, ...],
) -> int:  # fmt: skip
    board[_ENTRY], board[_PACKED] = pack(arguments, cut)
    board[_KERNEL], board[_ITEMS], board[_PIECES] = address, items, pieces
    board[_CUT] = 1 if cut is None else cut
    return _lead(board, results)


_addresses: dict[tuple[Kernel, bytes], int] = {}


class _Helper:
    """Not from a ThreadPoolExecutor, which refuses all work once the main thread has ended."""

    def __init__(self, board: Array, results: Array, worker: int) -> None:
        self._arguments = board, results, worker, _IDLE_LOOKS
        self._called = threading.Event()
        self.thread = threading.Thread()
        self.watching = False

    def wake(self) -> None:
        """If this fails, or comes just as the thread ends, the others take its pieces."""
        if self.thread.is_alive():
            self._called.set()
            return
        self.thread = threading.Thread(target=self._serve, name="gspmag")
        with suppress(RuntimeError):  # the system or the interpreter allows no more threads
            self.thread.start()

    def _serve(self) -> None:
        while True:
            self.watching = True
            _help(*self._arguments)
            self._called.clear()
            self.watching = False
            if not self._called.wait(_LONGEST_SLEEP):
                return


class Crew:
    """Serves one leading thread, which counts among the `threads`."""

    def __init__(self, threads: int) -> None:
        self._board = aligned_zeros((_OFFERED + threads * _LINE,), np.int64)
        self._board[_YIELD] = _yield_address()
        self._results = np.zeros(threads * MOST_PIECES)
        # Compiled here, since a fork while a helper holds the compiler's lock would hang the child.
        _help(self._board, self._results, 0, 0)
        self._helpers = [_Helper(self._board, self._results, n) for n in range(1, threads)]

    def run(
        self, loop: Kernel, arguments: tuple[Any, ...], items: int, pieces: int, cut: int | None
    ) -> list[float]:
        """The result of each piece. With `cut`, a piece gets slices in multiples of it."""
        types = compute_fingerprint((cut, arguments))
        if (loop, types) not in _addresses:
            address = kernel_address(loop, arguments, sliced=cut is not None)
            _addresses[loop, types] = address
        address = _addresses[loop, types]
        for helper in self._helpers:
            if not helper.watching:
                helper.wake()
        if _launch(self._board, self._results, address, items, pieces, cut, arguments):
            raise RuntimeError(f"The kernel {loop.__name__} raised. Pass threads=1 to see why.")
        return list(self._results[: (len(self._helpers) + 1) * pieces].tolist())
