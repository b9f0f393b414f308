"""How fast m can turn, where a term does not say: a user's formula, or a slow term.

Such terms are measured in a few fixed states, never in the magnet's own. So the result holds
wherever m goes, and a step that it sets does not follow the draws of a noise.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from gspmag.equation.model import Model
from gspmag.magnet.grid import Array

Field = Callable[[Array], Array]

_ROUNDS = 6  # of each power iteration
_TILT = 1e-3  # radians, for a derivative
_OFF_AXIS = 0.1  # radians, since a field may be singular on an axis
_STEPS_PER_LOOK = 10
_GROWTH = 1.25  # of a term's field in time, before it is measured again


def _lengths(field: Array) -> Array:
    lengths: Array = np.sqrt(np.einsum("i...,i...->...", field, field, dtype=float))
    return lengths


def _directions(field: Array, otherwise: Array | float = 0.0) -> Array:
    lengths = _lengths(field)
    return np.where(lengths > 0, field / np.where(lengths > 0, lengths, 1), otherwise)


def _across(m: Array, field: Array) -> Array:
    across: Array = field * m.any(axis=0) - m * (m * field).sum(axis=0)
    return across


def _states(field: Field, disordered: Array) -> Iterator[Array]:
    """The last follows the field to where it is strongest, as along an easy axis."""
    for axis in _directions(np.eye(3) + _OFF_AXIS).T[::2]:
        yield axis.reshape(3, 1, 1, 1) * disordered.any(axis=0)
    yield (m := disordered)
    for _ in range(_ROUNDS):
        m = _directions(field(m), m) * disordered.any(axis=0)
    yield m


def _fastest_turn(field: Field, m: Array, tilt: Array) -> float:
    """From the torque, and the largest eigenvalue of its derivative."""
    torque, slope = _across(m, field(m)), 0.0
    for _ in range(_ROUNDS):
        if not (size := _lengths(tilt := _across(m, tilt)).max()):
            break
        tilted = _directions(m + _TILT / size * tilt)
        tilt = _across(m, _across(tilted, field(tilted)) - torque)
        slope = _lengths(tilt).max() / _TILT
    return float(np.hypot(slope, _lengths(torque).max()))


class Stiffness:
    """In units of Ms. `measured` has the bound, and the size of the field then, for each name."""

    def __init__(self, model: Model) -> None:
        self._model, self._equation = model, model.equation
        names = [*self._equation.slow, *self._equation.unmeasured]
        self.measured = dict.fromkeys(names, (0.0, 0.0))
        self._look()

    def total(self, signals: Sequence[float]) -> float:
        """A bound on the fastest precession, as a field."""
        return self._equation.stiffest(signals) + sum(own for own, _ in self.measured.values())

    @property
    def of_slow_terms(self) -> float:
        return sum(self.measured[name][0] for name in self._equation.slow)

    def watch(self, now: bool = False) -> None:
        """Before each step, since a term may grow in time."""
        if self.measured and (now or self._model.counts["steps"] % _STEPS_PER_LOOK == 0):
            self._look()

    def state(self) -> list[tuple[float, float]]:
        return list(self.measured.values())

    def restore(self, state: list[tuple[float, float]]) -> None:
        self.measured.update(zip(list(self.measured), state, strict=False))

    def _look(self) -> None:
        for name, (_, known) in self.measured.items():
            field, probe = self._field_of(name), self._equation.keep(Stiffness, self._disorder)
            if (size := float(_lengths(field(probe)).max())) > _GROWTH * known:
                self.measured[name] = self._measure(name, size, probe), size

    def _measure(self, name: str, size: float, probe: Array) -> float:
        def bound() -> float:
            field, tilt = self._field_of(name), np.roll(probe, 1, axis=0)[:, ::-1, ::-1, ::-1] + 0.1
            return max(_fastest_turn(field, m, tilt) for m in _states(field, probe))

        return float(self._equation.keep((Stiffness, name, size), bound))

    def _disorder(self) -> Array:
        draws = np.random.default_rng(0).standard_normal(self._model.m.shape)
        return (_directions(draws) * self._model.body.present).astype(self._model.m.dtype)

    def _field_of(self, name: str) -> Field:
        model, equation = self._model, self._equation

        def field(m: Array) -> Array:
            given, out = model.grid.zeros(2, *m.shape)
            given[...] = m
            if name in equation.slow:
                # A user's field need not exist in states that the magnet never takes.
                with np.errstate(all="ignore"), suppress(ValueError, ArithmeticError):
                    equation.slow[name].field(given, model.t, out)
            else:
                equation.local_field(name, model.t, given, out)
            return np.where(model.body.present & np.isfinite(out), out, 0)

        return field
