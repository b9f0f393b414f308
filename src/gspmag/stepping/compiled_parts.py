"""`stepping.parts` for a step inside a kernel, which has each pass as a list of `kernels.tasks`.

So one compiled loop serves every magnet, precision and count of threads. A state of m is a number
here. Signals may be any Python function, so they are asked for through a callback.
"""

from typing import Any, NamedTuple

import numpy as np

from gspmag.kernels.calls import call_at, call_back
from gspmag.kernels.mirror import portable
from gspmag.magnet.grid import Array
from gspmag.stepping.substep import TIMES, error_and_motion, set_numbers

STATES = 3  # the step's start, and two trials
SURVEY, NEW_ANCHOR, ANSWERED = -1, -2, -3  # any other question is an index of `TIMES`
_COUNTS = "steps", "attempts", "substeps", "most_steps", "most_substeps"
TALLY = np.dtype(
    [(name, np.int64) for name in (*_COUNTS, "start", "predicted", "slot")]
    + [(name, float) for name in ("t", "tesla", "time_unit", "round_off")]
)


class HaltedError(Exception):
    """The steps cannot go on. The caller finds out why."""


@portable
def following(start: int, state: int) -> int:
    """The state that is neither."""
    return (start + 1) % STATES if state == start else STATES - start - state


class CompiledParts(NamedTuple):
    """The passes read their weights from arrays of the magnet's precision, so both are kept."""

    tallies: Array
    perform: int  # an address, and then its first two arguments
    board: Array
    results: Array
    substeps: Array  # tasks by [start, state, whether it is the last]
    slow_fields: Array  # by [state, slot]
    corrections: Array  # by [state, the state that it becomes]
    holds: Array  # by state
    draws: Array
    scalars: Array
    speeds: Array
    weights: Array
    in_tesla: Array
    short_in_tesla: Array
    gap: Array
    short_gap: Array
    varies: bool
    callback: int
    signals: Array
    question: Array
    stiffness: Array

    def may_go_on(self) -> bool:
        tally = self.tallies[0]
        return bool(tally.substeps < tally.most_substeps and tally.steps < tally.most_steps)

    def run(self, tasks: Array) -> float:
        """The last one's result."""
        for task in range(len(tasks)):
            call_at(self.perform, (self.board, self.results, tasks[task]))
        return self.results[-1]

    def ask(self, what: int, t: float) -> None:
        self.question[0] = what
        call_back(self.callback, t)
        if self.question[0] != ANSWERED:
            raise HaltedError

    def local_stiffness(self) -> float:
        self.ask(SURVEY, self.tallies[0].t)
        return self.stiffness[0]

    def start(self) -> int:
        self.tallies[0].attempts += 1
        return self.tallies[0].start

    def round_off(self) -> float:
        return self.tallies[0].round_off

    def draw(self, t: float) -> None:
        self.run(self.draws)

    def substep(self, m: int, done: float, length: float, last: bool) -> tuple[int, float, float]:
        tally = self.tallies[0]
        for index, share in enumerate(TIMES):
            if self.varies and (index or done):  # the survey has left the first
                self.ask(index, tally.t + (done + share * length))
            for slot in range(self.weights.shape[1]):
                self.in_tesla[index, slot] = self.weights[index, slot] * tally.tesla
                self.short_in_tesla[index, slot] = self.in_tesla[index, slot]
        tally.substeps, dt = tally.substeps + 1, length / tally.time_unit
        set_numbers(self.scalars, self.speeds, dt, self.signals)
        square = self.run(self.substeps[tally.start, m, int(last)])
        error, motion = error_and_motion(square, self.speeds, dt, tally.round_off)
        return following(tally.start, m), error, motion

    def slow_field(self, m: int, t: float, slot: int, new_anchor: bool) -> None:
        self.tallies[0].predicted, self.tallies[0].slot = m, slot
        if new_anchor:
            self.ask(NEW_ANCHOR, t)
        else:
            self.run(self.slow_fields[m, slot])

    def correct(self, predicted: int, t: float, keep: bool) -> tuple[int, float]:
        for slot in range(len(self.gap)):
            self.short_gap[slot] = self.gap[slot]
        start = self.tallies[0].start
        m = following(start, predicted) if keep else predicted
        return m, self.run(self.corrections[predicted, m])

    def accept(self, m: int, predicted: int, t: float, slot: int, with_energy: bool) -> None:
        self.run(self.holds[m])
        tally = self.tallies[0]
        tally.t, tally.start, tally.steps = t, m, tally.steps + 1


def _sample() -> CompiledParts:
    def of(dtype: Any, *dimensions: int) -> list[Array]:
        return [np.zeros((1,) * count, dtype) for count in dimensions]

    crew, tasks = (0, *of("i8", 1), *of("f8", 1)), of("i8", 5, 4, 4, 3, 2)
    weights = *of("f8", 2, 2, 2, 2), *of("f4", 2), *of("f8", 1), *of("f4", 1)
    asking = False, 0, *of("f8", 2), *of("i8", 1), *of("f8", 1)
    parts: Any = *of(TALLY, 1), *crew, *tasks, *weights, *asking
    return CompiledParts(*parts)


SAMPLE = _sample()  # has the types of all others
