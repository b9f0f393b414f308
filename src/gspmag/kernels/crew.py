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
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.kernels import tasks
from gspmag.kernels.calls import atomic_add, atomic_read, atomic_write, call_packed, call_plain
from gspmag.kernels.jit import Kernel, inlined, inner, kernel
from gspmag.kernels.lines import address_of
from gspmag.kernels.register import aligned_zeros

Array = NDArray[Any]

MOST_PIECES = 4  # for each thread
_IDLE_LOOKS = 10_000
_LONGEST_SLEEP = 0.02  # seconds, after which a helper's thread ends. A program's exit waits for it.

# The board's words. Each counter has its own cache lines. A loop is described in full before its
# pieces are offered, and stays so until the last is finished: who holds a piece may read it.
_LINE = 16
_YIELD, _ENTRY, _KERNEL, _PACKED, _ITEMS, _CUT, _PIECES, _STAY = range(8)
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
            looks += 1 - atomic_read(board, _STAY)


@kernel
def perform(board: Array, results: Array, task: Array) -> None:
    """`results` gets one for each piece, and at its end the largest. A NaN wins."""
    entry, loop, items = task[tasks.ENTRY], task[tasks.KERNEL], task[tasks.ITEMS]
    packed, pieces = address_of(task, tasks.ARGUMENTS), _threads(board) * task[tasks.PIECES]
    if not pieces:
        board[_FAILED] = call_packed(results, len(results) - 1, entry, loop, packed, 0, 0, items)
        return
    board[_ENTRY], board[_KERNEL], board[_PACKED], board[_ITEMS] = entry, loop, packed, items
    board[_CUT], board[_PIECES] = task[tasks.CUT], task[tasks.PIECES]
    board[_UNFINISHED], board[_FAILED] = pieces, 0
    for worker in range(_threads(board)):
        atomic_write(board, _OFFERED + worker * _LINE, board[_PIECES])
    _take_pieces(board, results, 0)
    while atomic_read(board, _UNFINISHED) > 0:
        call_plain(board[_YIELD])
    results[-1] = results[0]
    for piece in range(pieces):
        if results[piece] > results[-1] or results[piece] != results[piece]:
            results[-1] = results[piece]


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
        self.board = aligned_zeros((_OFFERED + threads * _LINE,), np.int64)
        self.board[_YIELD] = _yield_address()
        self.results = np.zeros(threads * MOST_PIECES + 1)
        self._task = np.zeros(tasks.WORDS, np.int64)
        # Compiled here, since a fork while a helper holds the compiler's lock would hang the child.
        if threads > 1:
            _help(self.board, self.results, 0, 0)
        self._helpers = [_Helper(self.board, self.results, n) for n in range(1, threads)]

    def _wake(self) -> None:
        for helper in self._helpers:
            if not helper.watching:
                helper.wake()

    def do(self, task: Array) -> bool:
        """False if its kernel raised."""
        self._wake()
        perform(self.board, self.results, task)
        return not self.board[_FAILED]

    def run(
        self, loop: Kernel, arguments: tuple[Any, ...], items: int, pieces: int, cut: int | None
    ) -> list[float]:
        """The result of each piece."""
        tasks.describe(self._task, loop, arguments, items, pieces, cut)
        if not self.do(self._task):
            raise RuntimeError(f"The kernel {loop.__name__} raised. Pass threads=1 to see why.")
        return list(self.results[: (len(self._helpers) + 1) * pieces].tolist())

    @contextmanager
    def awake(self) -> Iterator[None]:
        """For compiled code that calls `perform`, since that cannot wake a helper."""
        try:
            self.board[_STAY] = 1
            self._wake()
            yield
        finally:
            self.board[_STAY] = 0
