"""Runs stages one after another, with progress, checkpoints and a clean stop on a signal."""

import signal
import threading
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gspmag.equation.model import Model, State
from gspmag.errors import ConvergenceWarning
from gspmag.io import checkpoint as files
from gspmag.io.checkpoint import Checkpoint
from gspmag.kernels.waiting import WAITING
from gspmag.magnet.checks import Vector3
from gspmag.magnet.material import Material
from gspmag.stages import Stage, share_moment_columns
from gspmag.stages.choice import restore_stepper, stepper_state
from gspmag.stages.progress import Progress
from gspmag.stages.track import Track
from gspmag.terms.term import Term

Plan = Sequence[tuple[Stage, Vector3 | None]]  # each stage, and the B that it switches to


class Setup(NamedTuple):
    """The magnet during a stage, and the time that its start sets the clock to, if any."""

    material: Material
    terms: tuple[Term, ...]
    t: float | None


def whole_state(model: Model) -> State:
    """All that changes as a model runs, its stepper's history included."""
    state = {"model": model.state(), "stepper": stepper_state(model), "counts": model.counts}
    return state | {"track": Track.of(model).state()}


def restore_state(model: Model, state: State) -> None:
    """From `whole_state`, into a model that is set up alike."""
    Track.of(model).restore(model, state.get("track"))
    model.restore(state["model"])
    restore_history(model, state)


def restore_history(model: Model, state: State) -> None:
    """After `model.restore`, and after all else that drops the stepper or is counted."""
    restore_stepper(model, state["stepper"])
    model.counts.update(state["counts"])  # rebuilding the state is no new work


@contextmanager
def _deferred_signals(enabled: bool) -> Iterator[list[int]]:
    """Collect Ctrl-C and SIGTERM, so that they take effect between two steps."""
    caught: list[int] = []
    wanted = enabled and threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, lambda received, _: caught.append(received))
        for number in ((signal.SIGINT, signal.SIGTERM) if wanted else ())
    }
    try:
        yield caught
    finally:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)


class Driver:
    def __init__(
        self,
        model: Model,
        plan: Plan,
        checkpoint: Checkpoint | None,
        key: str,
        setups: Sequence[Setup] = (),
    ) -> None:
        """With no `setups`, or else one for each stage."""
        self._setups, self._in_force = setups, (model.material, model.terms)
        self._model, self._plan, self._checkpoint, self._key = model, plan, checkpoint, key
        self._begun = 0  # stages
        self.seconds = 0.0  # of work, over all the times that it was started
        self.resumed = checkpoint is not None and Path(checkpoint.path).exists()
        if checkpoint is not None and self.resumed:
            self._restore(files.load(checkpoint.path, key))

    def run(self, progress: bool) -> None:
        self._clock = self._saved_at = time.monotonic()
        try:
            with WAITING.told(progress), _deferred_signals(self._checkpoint is not None) as caught:
                for index, (stage, B) in enumerate(self._plan):
                    if index >= self._begun:
                        self._begin(stage, B)
                    count = f" ({index + 1} of {len(self._plan)})" if len(self._plan) > 1 else ""
                    if not stage.outcome:
                        self._finish(
                            stage, Progress(stage.name + count, stage.fraction(), progress), caught
                        )
                    if trouble := stage.trouble():
                        warnings.warn(trouble + count, ConvergenceWarning, stacklevel=4)
                self._save()
                self._stop_if(caught)
        except BaseException:
            self._model.stepper = None  # it may have been left in the middle of a step
            self._model.moved(self._model.t)
            raise
        finally:
            share_moment_columns([stage for stage, _ in self._plan])

    def _configure(self, index: int) -> None:
        """Only if something changes, since that ends the stepper's history."""
        if self._setups:
            material, terms, _ = self._setups[index]
            if material is not self._in_force[0] or terms != self._in_force[1]:
                Track.of(self._model).configure(self._model, material, terms)
                self._in_force = material, terms

    def _begin(self, stage: Stage, B: Vector3 | None) -> None:
        if self._setups and (t := self._setups[self._begun].t) is not None:
            self._model.set_time(t)
        self._configure(self._begun)
        if B is not None and self._model.zeeman.B != B:
            self._model.set_applied_field(B)
        stage.observers.begin(self._model)
        stage.begin(self._model)
        self._begun += 1

    def _finish(self, stage: Stage, progress: Progress, caught: list[int]) -> None:
        every = self._checkpoint.every if self._checkpoint else float("inf")
        try:
            while not stage.outcome:
                stage.advance()
                if progress.is_due():
                    progress.show(stage.fraction())
                if caught or time.monotonic() - self._saved_at >= every:
                    self._save()
                    self._stop_if(caught)
        finally:
            progress.close(stage.fraction())

    @staticmethod
    def _stop_if(caught: list[int]) -> None:
        if caught:
            raise KeyboardInterrupt if caught[0] == signal.SIGINT else SystemExit(128 + caught[0])

    def _save(self) -> None:
        self.seconds += time.monotonic() - self._clock
        if self._checkpoint is not None:
            stages = [
                {
                    "columns": stage.columns(),
                    "outcome": stage.outcome,
                    "inner": None if stage.outcome else stage.inner_state(),
                    "results": stage.results,
                    "observers": stage.observers.state(),
                    "shows_moment": stage.shows_moment,
                }
                for stage, _ in self._plan[: self._begun]
            ]
            state = whole_state(self._model) | {"stages": stages, "seconds": self.seconds}
            files.save(self._checkpoint.path, self._key, state)
        self._clock = self._saved_at = time.monotonic()

    def _applied(self, planned: Vector3 | None, t: float) -> Vector3:
        return self._model.zeeman.tesla(t) if planned is None else planned

    def _restore(self, state: State) -> None:
        self._configure(len(state["stages"]) - 1)  # first: the layout of m can depend on the terms
        Track.of(self._model).restore(self._model, state.get("track"))
        self._model.restore(state["model"])
        # Rows that were stored without the moment cannot get it, and a table has no such gaps.
        for stage, _ in self._plan:
            stage.shows_moment = state["stages"][0].get("shows_moment", False)
        for (stage, B), saved in zip(self._plan, state["stages"], strict=False):
            stage.restore_rows(saved["columns"], partial(self._applied, B))
            stage.outcome, stage.results = saved["outcome"], saved.get("results", {})
            stage.observers.resume(self._model, saved.get("observers", []))
            if not stage.outcome:
                stage.resume(self._model, saved["inner"])
        restore_history(self._model, state)
        self._begun, self.seconds = len(state["stages"]), state["seconds"]
