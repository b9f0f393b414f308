"""However a sweep ends, its points on this machine end with it.

Each point watches the sweep's process, and a file that the sweep removes when it is told to stop.
Paths are those from the sweep's folder.
"""

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

_LIFELINE = Path(".snakemake/alive")  # holds the number of the sweep's process
_SIGNALS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]
_SECONDS_TO_SAVE = 4
_received: list[int] = []


def _stop(number: int, _: object) -> None:
    _received.append(number)
    if len(_received) == 1:  # another would break into the tidying up
        _LIFELINE.unlink(missing_ok=True)
        raise KeyboardInterrupt


def listen() -> None:
    """Called again once Snakemake has set its own answer to SIGTERM, which waits for the jobs."""
    if threading.current_thread() is threading.main_thread():
        for number in _SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, _stop)


@contextmanager
def on_signals() -> Iterator[list[int]]:
    """A signal ends the block, and is in the list afterwards."""
    before = {number: signal.getsignal(number) for number in _SIGNALS}
    _received.clear()
    _LIFELINE.write_text(str(os.getpid()))
    try:
        with suppress(KeyboardInterrupt):
            listen()
            yield _received
    finally:
        _LIFELINE.unlink(missing_ok=True)
        for number, handler in before.items():
            if signal.getsignal(number) != handler:
                signal.signal(number, handler)


def follow(pid: int) -> None:
    """Ends this process soon after that sweep, with a checkpoint if it can."""
    lifeline = _LIFELINE.absolute()

    def watch() -> None:
        with suppress(psutil.NoSuchProcess, FileNotFoundError):
            sweep = psutil.Process(pid)
            while lifeline.read_text() == str(pid) and sweep.is_running():
                if sweep.status() == psutil.STATUS_ZOMBIE:
                    break
                time.sleep(0.2)
        signal.raise_signal(signal.SIGTERM)
        time.sleep(_SECONDS_TO_SAVE)
        os._exit(128 + signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()
