"""The time that this process has spent compiling, and one line that says why a user waits."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

NOTICE = "Compiling gspmag's kernels for this CPU. That takes some seconds, the first time only."
_NOTICEABLE = 0.5  # seconds


class Waiting:
    def __init__(self) -> None:
        self.seconds = 0.0
        self._may_speak = False
        self._has_spoken = False

    @contextmanager
    def told(self, enabled: bool) -> Iterator[None]:
        """Whether compiling in here may say so."""
        before, self._may_speak = self._may_speak, enabled
        try:
            yield
        finally:
            self._may_speak = before

    @contextmanager
    def on_compiler(self) -> Iterator[None]:
        """The compiler calls itself, and runs on one thread at a time."""
        if self._may_speak and self.seconds > _NOTICEABLE and not self._has_spoken:
            self._has_spoken = True
            print(NOTICE, file=sys.stderr, flush=True)
        before, began = self.seconds, time.monotonic()
        try:
            yield
        finally:
            self.seconds = before + time.monotonic() - began


WAITING = Waiting()
