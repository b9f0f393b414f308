"""`stepping.parts` for a step inside a kernel: the same kernels, called by their addresses.

A state of m is a number here: one of two trials, or the step's start. Signals may be any Python
function, so they are asked for through a callback.
"""

from typing import Any, NamedTuple

import numpy as np

from gspmag.kernels.calls import call_back, call_packed, pack
from gspmag.kernels.mirror import portable
from gspmag.magnet.grid import Array
from gspmag.stepping.history import RING
from gspmag.stepping.substep import TIMES, error_and_motion, set_numbers

START = 2
SURVEY = -1  # for the callback, which otherwise gets an index of `TIMES`
TALLY = np.dtype(
    [(name, int) for name in ("steps", "attempts", "substeps", "m", "slot", "most", "draws")]
    + [(name, float) for name in ("t", "tesla", "time_unit", "round_off")]
)


class HaltedError(Exception):
    """The steps cannot go on. The caller finds out why."""


class Call(NamedTuple):
    address: int
    items: int
    arguments: tuple[Any, ...]  # the first ones


class Stray(NamedTuple):
    forward: Call
    multiply: Call
    backward: Call
    shares: Array  # by cell, or empty
    mask: Array
    moments: Array


@portable
def _call(call: Call, further: tuple[Any, ...], result: Array) -> float:
    entry, packed = pack(call.arguments + further, None)
    call_packed(result, 0, entry, call.address, packed, 0, 0, call.items)
    return result[0]


@portable
def _scale(out: Array, values: Array, factors: Array) -> None:
    for i in range(3):
        for cell in range(len(factors)):
            out[i, cell] = values[i, cell] * factors[cell]


@portable
def _stray_field(stray: Stray | None, m: Array, out: Array, result: Array) -> None:
    if stray is not None:
        _scale(stray.moments, m, stray.shares)
        _call(stray.forward, (stray.moments if len(stray.shares) else m,), result)
        _call(stray.multiply, (), result)
        _call(stray.backward, (out,), result)
        _scale(out, out, stray.mask)


class CompiledParts(NamedTuple):
    """Arrays named `flat` are (..., 3, cells) views of those before them."""

    tallies: Array
    states: Array
    flat_states: Array
    fields: Array
    flat_fields: Array
    weights: Array
    scaled_weights: Array
    gap: Array
    rounded_gap: Array
    substepper: Call
    corrector: Call
    factors: Array
    stray: Stray | None
    normals: Array
    amplitude: Array
    pinned: Array
    held: Array
    varies: bool
    callback: int
    signals: Array
    result: Array

    def may_go_on(self) -> bool:
        tally = self.tallies[0]
        return bool(tally.substeps < tally.most and tally.steps < tally.draws)

    def ask(self, what: int, t: float) -> None:
        self.result[1] = 0  # Ctrl-C can end the callback before its first line
        call_back(self.callback, what, t)
        if not self.result[1]:
            raise HaltedError

    def local_stiffness(self) -> float:
        self.ask(SURVEY, self.tallies[0].t)
        return self.result[0]

    def start(self) -> int:
        self.tallies[0].attempts += 1
        return START

    def round_off(self) -> float:
        return self.tallies[0].round_off

    def draw(self, t: float) -> None:
        _scale(self.flat_fields[RING], self.normals[self.tallies[0].steps], self.amplitude)

    def substep(self, m: int, done: float, length: float, last: bool) -> tuple[int, float, float]:
        tally, out, fixed = self.tallies[0], int(m == 0), self.substepper.arguments
        for index, share in enumerate(TIMES):
            if self.varies and (index or done):  # the survey has left the first
                self.ask(index, tally.t + (done + share * length))
            for slot in range(len(self.fields) - 1):
                self.scaled_weights[index, slot] = self.weights[index, slot] * tally.tesla
        tally.substeps, dt = tally.substeps + 1, length / tally.time_unit
        set_numbers(fixed[-1], fixed[1], dt, self.signals)
        kept = self.fields[-1][: 3 * last]
        fields = self.states[m], self.states[out], self.fields[:-1], self.scaled_weights, kept
        square = _call(self.substepper, fields, self.result)
        error, motion = error_and_motion(square, fixed[1][0, 0], dt, tally.round_off)
        return out, error, motion

    def slow_field(self, m: int, t: float, slot: int, motion: float) -> None:
        _stray_field(self.stray, self.flat_states[m], self.flat_fields[slot], self.result)

    def correct(self, predicted: int, t: float) -> tuple[int, float]:
        for slot in range(len(self.gap)):
            self.rounded_gap[slot] = self.gap[slot]
        m, states = 1 - predicted, self.flat_states
        fields = states[m], states[predicted], self.flat_fields, self.rounded_gap, self.factors
        return m, _call(self.corrector, fields, self.result)

    def accept(self, m: int, predicted: int, t: float, slot: int, with_energy: bool) -> None:
        tally, start, new = self.tallies[0], self.flat_states[START], self.flat_states[m]
        for i in range(3):
            for cell in range(start.shape[1]):
                start[i, cell] = new[i, cell]
            for index in range(len(self.pinned)):
                start[i, self.pinned[index]] = self.held[i, index]
        tally.t, tally.m, tally.slot, tally.steps = t, m, slot, tally.steps + 1
