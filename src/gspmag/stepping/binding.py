"""Makes the `CompiledParts` of a stepper's `Parts`, and carries their results over to the model.

It goes through each pass once for each choice of arrays, and notes the kernels' calls. So a pass
that the loop takes must do all its work in kernels, on arrays that last.
"""

import ctypes
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any

import numba
import numpy as np

from gspmag.kernels.calls import address_for
from gspmag.kernels.crew import perform
from gspmag.kernels.jit import kernel
from gspmag.kernels.tasks import Notes
from gspmag.kernels.team import noted
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import copy
from gspmag.stepping import noise
from gspmag.stepping.compiled_parts import (
    ANSWERED,
    NEW_ANCHOR,
    STATES,
    SURVEY,
    TALLY,
    CompiledParts,
    following,
)
from gspmag.stepping.corrector import Corrector
from gspmag.stepping.history import RING
from gspmag.stepping.parts import Parts
from gspmag.stepping.substep import TIMES, Substepper

_WORK = 6_000_000  # cells times substeps in one call, which Ctrl-C must wait for
_CELLS_FOR_CONTROL = 900  # as many as take the time of a substep that asks for its signals
_CALLBACK = ctypes.CFUNCTYPE(None, ctypes.c_double)
_WORDS = numba.int64[::1]

Stiffness = Callable[[Sequence[float]], float]  # of the local terms, for these signals


@kernel
def _draw(
    out: Array, normals: Array, amplitude: Array, step: Array, worker: int, start: int, stop: int
) -> None:
    for i in range(3):
        for cell in range(len(amplitude)):
            out[i, cell] = normals[step[0], i, cell] * amplitude[cell]


@kernel
def _hold(m: Array, pinned: Array, held: Array, worker: int, start: int, stop: int) -> None:
    for i in range(3):
        for index in range(len(pinned)):
            m[i, pinned[index]] = held[i, index]


class Binding:
    """Valid until the workspace takes another way."""

    def __init__(self, parts: Parts) -> None:
        self._parts, self._model, self._notes = parts, parts.model, Notes()
        model, space, crew = parts.model, parts.space, parts.model.grid.team.crew
        self.failure: BaseException | None = None
        self._anchors = 0  # of this call. They have counted their own work
        weights, gap = np.array(parts.weights), np.array(parts.gap)
        long, short = (weights.copy(), gap), (weights.astype("f4"), gap.astype("f4"))
        counts, substepper = dict(model.counts), Substepper.of(space.equation)
        with noted(self._notes):
            passes = self._passes(*(short if space.m.dtype == "f4" else long))
        model.counts.update(counts)
        if model.equation.noise:
            self._amplitude = model.body.flat(noise.amplitude(model, model.t))
        self._compiled = CompiledParts(
            tallies=np.zeros(1, TALLY),
            perform=address_for(perform, (_WORDS, numba.float64[::1], _WORDS)),
            board=crew.board,
            results=crew.results,
            **passes,
            draws=self._notes.take(),
            scalars=substepper.scalars,
            speeds=substepper.speeds,
            weights=weights,
            in_tesla=long[0],
            short_in_tesla=short[0],
            gap=gap,
            short_gap=short[1],
            varies=parts.timeline.varies,
            callback=0,
            signals=np.array([parts.timeline.signals(model.t)] * len(TIMES)),
            question=np.zeros(1, np.int64),
            stiffness=np.zeros(1),
        )

    def _passes(self, in_tesla: Array, gap: Array) -> dict[str, Any]:
        model, space, notes = self._model, self._parts.space, self._notes
        states, fields, tasks = space.states, space.fields, {}
        pairs = np.ndindex(STATES, STATES)
        moves = [(states[m], states[following(start, m)]) for start, m in pairs]
        for (m, out), last in product(moves, (None, fields[-1])):
            Substepper.of(space.equation).sweep(m, out, fields[:-1], in_tesla, last)
        tasks["substeps"] = notes.take(STATES, STATES, 2)
        for m, field in product(states, fields[:RING]):
            space.slow_field(m, model.t, field)
        tasks["slow_fields"] = notes.take(STATES, RING)
        for m, out in product(states, states):
            Corrector.of(space.equation, model.t).turn(out, m, fields, gap)
        tasks["corrections"] = notes.take(STATES, STATES)
        if model.held is not None:
            held = np.ascontiguousarray(model.held)
            for m in states:
                model.grid.team.share(_hold, 1, m.reshape(3, -1), model.pinned, held)
        return tasks | {"holds": notes.take(STATES)}

    def _draws(self) -> tuple[Array, int]:
        """The tasks, and for how many steps they serve."""
        model, notes = self._model, Notes()
        self._normals = normals = noise.coming_draws(model).reshape(-1, 3, model.grid.cells)
        out, step = self._parts.space.fields[RING].reshape(3, -1), self._compiled.tallies.view("i8")
        notes.add(_draw, (out, normals, self._amplitude, step), 1, 0, None)
        return notes.take(), len(normals)

    def _answer(self, local_stiffness: Stiffness, t: float) -> None:
        compiled, parts = self._compiled, self._parts
        if (what := compiled.question.item()) == NEW_ANCHOR:
            tally, self._anchors = compiled.tallies[0], self._anchors + 1
            parts.slow_field(parts.space.states[tally["predicted"]], t, tally["slot"], True)
        else:
            compiled.signals[max(what, 0)] = signals = parts.timeline.signals(t)
            if what == SURVEY:
                compiled.stiffness[0] = local_stiffness(signals)
        compiled.question[0] = ANSWERED

    def _answers(self, local_stiffness: Stiffness) -> Generator[None, float, None]:
        """Ctrl-C would strike a function before its `try`. A generator resumes within it."""
        try:
            while True:
                self._answer(local_stiffness, (yield))
        except GeneratorExit:
            return
        except BaseException as error:  # it cannot pass through the kernel
            self.failure = error
        while True:
            yield

    @contextmanager
    def call(self, local_stiffness: Stiffness) -> Iterator[CompiledParts]:
        """For one call of the loop, which `end` must follow."""
        model, space, crew = self._model, self._parts.space, self._model.grid.team.crew
        start = next((n for n, state in enumerate(space.states) if state is space.m), None)
        if start is None:
            copy(model.grid, space.states[start := 0], space.m)
        most = max(1, _WORK // (model.grid.cells + _CELLS_FOR_CONTROL))
        draws, steps = self._draws() if model.equation.noise else (self._compiled.draws, most)
        units = model.equation.tesla, model.body.time_unit, space.round_off
        self._compiled.tallies[0] = 0, 0, 0, steps, most, start, 0, 0, model.t, *units
        self._anchors = 0
        # Not kept, since a cycle of references would hold the arrays until Python collects it.
        next(answers := self._answers(local_stiffness))
        callback = _CALLBACK(answers.send)
        address = ctypes.c_void_p.from_buffer(callback).value or 0
        with crew.awake():
            yield self._compiled._replace(
                board=crew.board, results=crew.results, draws=draws, callback=address
            )

    def end(self, arrived: bool) -> None:
        model, states = self._model, self._parts.space.states
        steps, attempts, substeps, _, _, m, near, slot, t, *_ = self._compiled.tallies[0].item()
        done = {"steps": steps, "rejected_steps": attempts - steps, "substeps": substeps}
        if model.demag:
            components = 3 * (attempts - self._anchors)
            done["demag_components_in"] = done["demag_components_out"] = components
        for name, count in done.items():
            model.counts[name] += count
        model.draws += steps * bool(model.equation.noise)
        if steps:  # after a later attempt the trials are lost, but only the last step needs them
            self._parts.accept(states[m], states[near], t, slot, arrived)
