"""A script's checkpoint: its variables, its world, the solver's state, and where it stands.

The values form a list in which each refers to earlier ones by number, so that what was shared is
shared again. No code is stored: a shape or a quantity is the name that made it, with its arguments,
and an expression is its number in the script. Only the classes below are ever built.
"""

from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from gspmag.errors import InputError
from gspmag.io import checkpoint as files
from gspmag.mumax.builtins.arrays import Slice
from gspmag.mumax.builtins.operations import Tally
from gspmag.mumax.builtins.texts import Duration, Moment
from gspmag.mumax.draws import Draws
from gspmag.mumax.frame import Frame
from gspmag.mumax.inputs import Input
from gspmag.mumax.language.program import Program, deep_recursion
from gspmag.mumax.language.values import Frozen, Live, Made, Numbers, Triple, Vector
from gspmag.mumax.world import Schedule, Task, World

VERSION = 1

_SEQUENCES = {kind.__name__: kind for kind in (list, tuple, Numbers, Vector, Triple)}
_MAPPINGS = {kind.__name__: kind for kind in (dict, Frozen)}
_RECORDS = {
    kind.__name__: kind
    for kind in (Draws, Duration, Frame, Input, Moment, Schedule, Slice, Tally, Task)
}


class _Packer:
    """A plain value stands for itself, and any other becomes [its number]."""

    def __init__(self, program: Program) -> None:
        self._slots = program.slots
        self.nodes: list[Any] = []
        self._seen: dict[int, tuple[int, Any]] = {}  # it keeps the value, lest its id be reused

    def __call__(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if value is None or isinstance(value, bool | int | float | str):
            return value
        if id(value) not in self._seen:
            self.nodes.append(self._node(value))
            self._seen[id(value)] = len(self.nodes) - 1, value
        return [self._seen[id(value)][0]]

    def _node(self, value: Any) -> list[Any]:
        if isinstance(value, np.ndarray):
            return ["array", value]
        if isinstance(value, Made):
            assert value.recipe
            return ["made", value.recipe[0], *[self(each) for each in value.recipe[1]]]
        if isinstance(value, Live):
            return ["live", value.number, None if value.slots is self._slots else self(value.slots)]
        kind = type(value).__name__
        if is_dataclass(value):
            return [kind, *[[f.name, self(getattr(value, f.name))] for f in fields(value)]]
        if kind in _MAPPINGS:
            return [kind, *[[key, self(each)] for key, each in value.items()]]
        return [_SEQUENCES[kind].__name__, *[self(each) for each in value]]


def _unpacked(nodes: list[Any], program: Program) -> Any:
    """The last of them."""
    built: list[Any] = []

    def value(packed: Any) -> Any:
        return built[packed[0]] if isinstance(packed, list) else packed

    for kind, *rest in nodes:
        if kind == "array":
            built.append(rest[0])
        elif kind == "made":
            built.append(program.library.recipes[rest[0]](*map(value, rest[1:])))
        elif kind == "live":
            slots = program.slots if rest[1] is None else value(rest[1])
            built.append(Live(rest[0], program.lives[rest[0]], slots))
        elif kind in _SEQUENCES:
            built.append(_SEQUENCES[kind](map(value, rest)))
        else:
            pairs = {key: value(each) for key, each in rest}
            built.append(_MAPPINGS[kind](pairs) if kind in _MAPPINGS else _RECORDS[kind](**pairs))
    return built[-1]


def save(path: Path, key: str, program: Program, place: int, epoch: int) -> None:
    """Between two steps, with the solver ready."""
    w, pack = program.host, _Packer(program)
    with deep_recursion():
        pack([program.slots, w.stored(), w.m])
    solver = {"in_time": w.solver.in_time, "state": w.solver.ready().get_state()}
    state = {"script_version": VERSION, "place": place, "epoch": epoch}
    files.save(path, key, state | {"values": pack.nodes, "solver": solver})


def load(path: Path, key: str, program: Program) -> tuple[int, int]:
    """Into a program that has not run. Returns the statement's place, and the epoch."""
    state, w = files.load(path, key), program.host
    assert isinstance(w, World)
    try:
        if state["script_version"] > VERSION:
            raise InputError(f"{path}: this checkpoint is from a newer gspmag. Upgrade gspmag.")
        slots, stored, w.own_m = _unpacked(state["values"], program)
        program.slots[:] = [value for value, _ in zip(slots, program.slots, strict=True)]
        vars(w).update({name: stored.get(name, value) for name, value in w.stored().items()})
        draws, w.draws = w.draws, Draws(0)  # building samples the expressions in t
        with deep_recursion():
            w.solver.ready(state["solver"]["in_time"]).set_state(state["solver"]["state"])
        w.draws = draws
        return int(state["place"]), int(state["epoch"])
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        advice = "Move it away to start again."
        raise InputError(f"{path}: this checkpoint is damaged ({error!r}). {advice}") from None
