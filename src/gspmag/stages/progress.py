"""A progress bar with the time left, which appears only once a stage has proved long."""

import sys
import time
from typing import Any

from gspmag.kernels.waiting import WAITING

_DELAY = 2.0  # seconds
_PAUSE_IN_A_LOG = 20.0
_LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} gone"


def _clock() -> float:
    """Stands still for the compiler, whose time says nothing about the time left."""
    return time.monotonic() - WAITING.seconds


class Progress:
    def __init__(self, label: str, fraction: float, enabled: bool) -> None:
        self._label, self._first, self._began = label, fraction, _clock()
        self._due = self._began + _DELAY if enabled else float("inf")
        self._bar: Any = None

    def is_due(self) -> bool:
        return _clock() >= self._due

    def show(self, fraction: float) -> None:
        watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._due = _clock() + (0.25 if watched else _PAUSE_IN_A_LOG)
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(desc=self._label, total=1.0, initial=self._first, delay=_DELAY)
            self._bar.start_t -= _clock() - self._began
        self._bar.n = min(max(fraction, self._bar.n), 1.0)
        self._bar.bar_format = _LAYOUT + (", {remaining} left" if self._bar.n > self._first else "")
        self._bar.refresh()

    def close(self, fraction: float) -> None:
        if self._bar is not None:
            self.show(fraction)
            self._bar.close()
