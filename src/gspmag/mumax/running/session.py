"""One run of a script, with its checkpoints and a clean stop on a signal."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np

import gspmag as gs
from gspmag.mumax.output import checkpoint
from gspmag.mumax.output.folder import Folder
from gspmag.mumax.running import tasks
from gspmag.mumax.running.progress import Progress, effort_of, effort_so_far
from gspmag.mumax.running.script import Script
from gspmag.mumax.running.solver import Solver
from gspmag.mumax.world import Finished, World

# A smaller magnet comes to rest in seconds, and saving would take a good share of them.
_CELLS_WORTH_SAVING = 10_000


class Session:
    def __init__(
        self,
        script: Script,
        folder: Folder,
        threads: int | None,
        checkpoint_every: float,
        progress: bool,
        effort: float = math.inf,
        echo: Callable[[str], None] | None = None,
    ) -> None:
        """`effort` is that of the whole script, and `echo` is given each statement."""
        self._key, self._folder, self._every, self._echo = (
            script.key,
            folder,
            checkpoint_every,
            echo,
        )
        self.world = w = World()
        w.solver, w.folder = Solver(w, threads, progress), folder
        w.work, w.begin = self._work, self._begin
        self._program = script.compiled(w)
        self._progress = Progress(w, effort, progress)
        folder.before_printing = self._progress.clear
        self._caught: list[int] = []
        self._place, self._saved_at, self._is_fresh = 0, time.monotonic(), False

    def run(self) -> None:
        """From the folder's checkpoint, if it has one."""
        place, folder = None, self._folder
        with np.errstate(all="ignore"):  # as in Go, x / 0 is no error
            if folder.checkpoint.exists():
                place, epoch = checkpoint.load(folder.checkpoint, self._key, self._program)
                folder.return_to(epoch)
                folder.note(f"Resumed at t = {self.world.t:g} s")
                self._is_fresh = True
            else:
                folder.return_to(0)
            try:
                with suppress(Finished):
                    self._program.run(place)
            finally:
                self._progress.clear()

    def _begin(self, text: str) -> None:
        self._folder.log(text)
        if self._echo:
            self._echo(text)

    @contextmanager
    def _signals_deferred(self) -> Iterator[None]:
        """Ctrl-C and SIGTERM take effect at the next pause. A second one does at once."""

        def catch(number: int, _: object) -> None:
            self._caught.append(number)
            if len(self._caught) > 1:
                self._stop()

        is_main = threading.current_thread() is threading.main_thread()
        before = {n: signal.signal(n, catch) for n in (signal.SIGINT, signal.SIGTERM) if is_main}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def _stop(self) -> None:
        number = self._caught[0]
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    def _work(self, place: int) -> None:
        w, task, self._place = self.world, self.world.task, place
        assert task is not None
        with self._signals_deferred():
            if task.kind == "run":
                tasks.run(w, task, self._pause)
            else:
                tasks.come_to_rest(w, task, self._pause_before_rest)
        w.effort += effort_of(task) if effort_of(task) < math.inf else effort_so_far(w, task)
        w.task = None
        if self._caught:
            self._stop()

    def _pause(self) -> None:
        self._progress.update()
        self._is_fresh = False
        if self._caught or time.monotonic() - self._saved_at >= self._every:
            self._save()
        if self._caught:
            self._stop()

    def _pause_before_rest(self) -> gs.Checkpoint | None:
        """The solver's checkpoint belongs to the statement at which the script's stands."""
        if math.prod(self.world.frame.cells) < _CELLS_WORTH_SAVING:
            self._pause()
            return None
        if not self._is_fresh:
            self._folder.rest_checkpoint.unlink(missing_ok=True)
            self._saved_at = -math.inf
        self._pause()
        return gs.Checkpoint(self._folder.rest_checkpoint, self._every)

    def _save(self) -> None:
        with self._folder.new_epoch() as epoch:
            checkpoint.save(self._folder.checkpoint, self._key, self._program, self._place, epoch)
        self._saved_at = time.monotonic()
