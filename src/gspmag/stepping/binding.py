"""Makes the `CompiledParts` of a stepper's `Parts`, and carries their results over to the model."""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gspmag.kernels.calls import kernel_address
from gspmag.magnet.grid import Array
from gspmag.stepping import noise
from gspmag.stepping.compiled_parts import START, SURVEY, TALLY, Call, CompiledParts, Stray
from gspmag.stepping.corrector import Corrector, correct
from gspmag.stepping.parts import Parts
from gspmag.stepping.substep import TIMES, Substepper, sweep
from gspmag.terms.stray import product, rows

_WORK = 400_000  # cells times substeps in one call, which Ctrl-C must wait for
_CELLS_FOR_CONTROL = 60  # that take as long as a substep's bookkeeping
_CALLBACK = ctypes.CFUNCTYPE(None, ctypes.c_int64, ctypes.c_double)


def _bound(kernel: Any, items: int, arguments: tuple[Any, ...], *further: Any) -> Call:
    return Call(kernel_address(kernel, (*arguments, *further), False), items, arguments)


class Binding:
    def __init__(self, parts: Parts, local_stiffness: Callable[[Sequence[float]], float]) -> None:
        self._parts, self._model, self._local_stiffness = parts, parts.model, local_stiffness
        model, grid, fields = parts.model, parts.model.grid, parts.space.fields
        self.failure: BaseException | None = None
        self._callback = _CALLBACK(self._answer)
        states, m = grid.zeros(3, *model.m.shape), model.m
        flat, flat_fields = (stack.reshape(-1, 3, grid.cells) for stack in (states, fields))
        weights, gap = np.array(parts.weights), np.array(parts.gap)
        scaled, rounded = weights.astype(grid.dtype), gap.astype(grid.dtype)
        fixed, corrector = (
            Substepper.of(model.equation).fixed,
            Corrector.of(model.equation, model.t),
        )
        for_corrector = flat[0], flat[0], flat_fields, rounded, corrector.factors
        self._compiled = CompiledParts(
            tallies=np.zeros(1, TALLY),
            states=states,
            flat_states=flat,
            fields=fields,
            flat_fields=flat_fields,
            weights=weights,
            scaled_weights=scaled,
            gap=gap,
            rounded_gap=rounded,
            substepper=_bound(sweep, grid.shape[1], fixed, m, m, fields, scaled, m),
            corrector=_bound(correct, grid.cells, (), *for_corrector),
            factors=corrector.factors,
            stray=self._stray(flat[0]),
            normals=flat[:0],
            amplitude=model.body.flat(
                noise.amplitude(model, model.t) if model.equation.noise else 0
            ),
            pinned=np.zeros(0, np.intp) if model.pinned is None else model.pinned,
            held=grid.zeros(3, 0) if model.held is None else np.ascontiguousarray(model.held),
            varies=parts.timeline.varies,
            callback=ctypes.cast(self._callback, ctypes.c_void_p).value or 0,
            signals=np.array([parts.timeline.signals(model.t)] * len(TIMES)),
            result=np.zeros(2),
        )

    def _stray(self, m: Array) -> Stray | None:
        if (demag := self._model.demag) is None:
            return None
        convolution, *by_cell = demag.parts()
        forward, multiply, backward = convolution.whole_calls()
        shares, mask = (m[0, :0] if values is None else values for values in by_cell)
        return Stray(
            _bound(rows.rows_forward, *forward, m),
            _bound(product.multiply, *multiply),
            _bound(rows.rows_backward, *backward, m),
            shares,
            mask,
            self._model.grid.zeros(*m.shape),
        )

    def _answer(self, what: int, t: float) -> None:
        compiled = self._compiled
        try:
            compiled.signals[max(what, 0)] = signals = self._parts.timeline.signals(t)
            if what == SURVEY:
                compiled.result[0] = self._local_stiffness(signals)
            compiled.result[1] = 1
        except BaseException as error:  # it cannot pass through the kernel
            self.failure = error

    def begin(self) -> CompiledParts:
        model, compiled = self._model, self._compiled
        compiled.states[START] = model.m
        draws = most = max(1, _WORK // (model.grid.cells + _CELLS_FOR_CONTROL))
        if model.equation.noise:
            normals = noise.coming_draws(model).reshape(-1, 3, model.grid.cells)
            compiled, draws = compiled._replace(normals=normals), len(normals)
        units = model.equation.tesla, model.body.time_unit, self._parts.round_off()
        compiled.tallies[0] = 0, 0, 0, 0, 0, most, draws, model.t, *units
        return compiled

    def end(self, arrived: bool) -> None:
        model, states = self._model, self._compiled.states
        steps, attempts, substeps, m, slot, _, _, t, *_ = self._compiled.tallies[0].item()
        done = {"steps": steps, "rejected_steps": attempts - steps, "substeps": substeps}
        if model.demag:
            done["demag_components_in"] = done["demag_components_out"] = 3 * attempts
        for name, count in done.items():
            model.counts[name] += count
        model.draws += steps * bool(model.equation.noise)
        if steps:  # after a later attempt the trials are lost, but only the last step needs them
            self._parts.accept(states[m if arrived else START], states[1 - m], t, slot, arrived)
