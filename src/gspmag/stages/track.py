"""An endless track, of which the mesh is a window.

What the box holds by cell is always made from what was first given and the whole way since. So it
does not hang on the shifts that led there, and a checkpoint needs only the window's place.
"""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.errors import InputWarning
from gspmag.magnet import by_cell, checks
from gspmag.magnet.grid import Array
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.stages import carrying
from gspmag.stages.carrying import Parts, Path, Tabulated, changed_parts, is_by_cell, slid
from gspmag.terms.selection import FIRST_NAMES
from gspmag.terms.term import Term

_HOLES: Path = ("shape", "the zeros of m")
_GROUPS = ("m", "material", "terms", "shape", "frozen", "demag")
_END = 8  # an array that varies within this part of the box is not one that ends plainly


class Rule(NamedTuple):
    """How arrays go on beyond the first box, and what stays with the box."""

    beyond: str | None = None
    stay: tuple[str, ...] = ()

    @classmethod
    def checked(cls, beyond: Any, stay: Any) -> "Rule":
        if beyond not in (None, "edge", "repeat"):
            raise ValueError(f"beyond must be 'edge' or 'repeat', not {beyond!r}")
        names = list(stay) if isinstance(stay, Iterable) and not isinstance(stay, str) else [stay]
        if not all(isinstance(name, str) for name in names):
            raise TypeError(f"stay must hold names, such as 'alpha' or 'frozen', not {stay!r}")
        return cls(beyond, tuple(sorted(set(names))))

    def check_names(self, term_names: Iterable[str]) -> None:
        known = {*_GROUPS, *(entry.name for entry in fields(Material))}
        known |= set(term_names) - set(FIRST_NAMES)
        for name in set(self.stay) - known:
            raise ValueError(
                f"stay: {name!r} is none of {', '.join(_GROUPS)}, no constant of a material and "
                "no term's name"
            )

    def holds(self, path: Path) -> bool:
        return any(name in self.stay for name in path[:2])


def checked_entering(entering: Any) -> Any:
    if entering is None:
        return None
    return by_cell.directions("entering", checks.vector("entering", entering))


@dataclass
class _Source:
    """A value as it was given while the window stood at `cells`, and what the box holds of it."""

    given: Any
    cells: list[int]
    values: Array  # in the box now
    held: Any  # by the model, by which a value that the user has since assigned is told
    warned: bool = False

    def is_behind(self, value: Any) -> bool:
        if value is self.held or callable(value) or np.shape(value) != np.shape(self.held):
            return value is self.held
        return not callable(self.held) and np.allclose(value, self.held, rtol=1e-14, atol=0)


def _filled(m: Array, wanted: Array) -> Array:
    """An empty cell that is `wanted` takes the nearest m, from its own layer if that has any."""
    empty = ~m.any(axis=-1)
    if (wanted & empty).any():
        from scipy.ndimage import distance_transform_edt

        apart = 1, 1, sum(m.shape)
        m = m[tuple(distance_transform_edt(empty, apart, False, return_indices=True))]
    return np.asarray(m * wanted[..., None])


def _room(model: Model) -> Array:
    """The cells that the shape and Ms allow to be magnetic."""
    room = np.greater(by_cell.at_start(model.body.material.Ms), 0)
    if model.masks.shape is not None:
        room = room & (model.masks.shape[..., 0] > 0)
    return np.broadcast_to(room, model.grid.mesh.cells)


class Track:
    def __init__(self) -> None:
        self.cells = [0, 0, 0]  # that the window has moved
        self.rule = Rule()
        self.seen: dict[str, list[float]] = {}  # the last positions, past any periodic edges
        self._sources: dict[Path, _Source] = {}

    @staticmethod
    def of(model: Model) -> "Track":
        if model.track is None:
            model.track = Track()
        track: Track = model.track
        return track

    def _seen_from(self, given: Any, by: Any, mesh: Mesh, name: str) -> Array:
        periodic = np.array([axis in mesh.periodic for axis in "xyz"])
        if callable(given):
            given, by = carrying.on_mesh(name, given, mesh, by * ~periodic), by * periodic
        return slid(given, by, (periodic | (self.rule.beyond == "repeat")).tolist())

    def carried(self, region: Any, mesh: Mesh) -> Array:
        """A mask or a function that was given for the first box, as an array for this one."""
        return self._seen_from(region, np.array(self.cells), mesh, "region")

    def _warn_of_guess(self, path: Path, source: _Source, by: Array, mesh: Mesh) -> None:
        if self.rule.beyond or source.warned or callable(source.given):
            return
        for axis in np.flatnonzero(by):
            inwards = np.moveaxis(source.given, axis, 0)[:: -1 if by[axis] > 0 else 1]
            end = inwards[: max(2, len(inwards) // _END)]
            if "xyz"[axis] not in mesh.periodic and (end != end[0]).any():
                source.warned = True
                name = ": ".join(part for part in path if isinstance(part, str))
                message = (
                    f"{name} varies along {'xyz'[axis]} near the end of the box, and goes on as "
                    "its last slice. Give a function of x, y and z, or say beyond='repeat' or "
                    "'edge', or let it stay"
                )
                warnings.warn(message, InputWarning, stacklevel=2)

    def _moved(self, path: Path, value: Any, cells: list[int], mesh: Mesh) -> Any:
        """`value` itself if it looks the same from there."""
        source = self._sources.pop(path, None)
        if self.rule.holds(path):
            return value
        name = str(next(part for part in reversed(path) if isinstance(part, str)))
        if source is None or not source.is_behind(value):
            if not is_by_cell(value):
                return value
            values = self._seen_from(value, np.zeros(3, int), mesh, name)
            source = _Source(value, self.cells, values, value)
        self._sources[path] = source
        by = np.subtract(cells, source.cells)
        self._warn_of_guess(path, source, by, mesh)
        values = self._seen_from(source.given, by, mesh, name)
        if np.array_equal(values, source.values):
            return value
        source.values = values
        source.held = Tabulated(values, mesh.cell_size) if callable(source.given) else values
        return source.held

    def _note_held(self, path: Path, value: Any) -> Any:
        if path in self._sources:
            self._sources[path].held = value
        return value

    def _solid(self, model: Model) -> Array:
        """False in the cells that only a zero in m makes empty."""
        present, room = model.grid.outward(model.body.present[None])[..., 0], _room(model)
        source = self._sources.get(_HOLES)
        if source and np.array_equal(source.values & room, present):
            return source.held
        return np.asarray(present | ~room)

    def _move(self, model: Model, cells: list[int], m: Array) -> None:
        """Changes nothing if it raises."""
        mesh, before = model.grid.mesh, Parts(model.material, model.terms, model.outline)
        solid = self._solid(model)
        kept = {path: _Source(**vars(source)) for path, source in self._sources.items()}
        try:
            parts = changed_parts(before, lambda path, v: self._moved(path, v, cells, mesh))
            new_solid = self._moved(_HOLES, solid, cells, mesh)
            if all(new is old for new, old in zip(parts, before, strict=True)):
                model.set_m(model.grid.inward(_filled(m, new_solid & _room(model))))
            else:
                m = _filled(m, new_solid)
                model.configure(*parts, m)
                model.set_m(model.grid.inward(m) * model.body.present)  # not normalised again
        except BaseException:
            self._sources = kept
            raise
        changed_parts(Parts(model.material, model.terms, model.outline), self._note_held)
        self.cells = cells

    def shift(self, model: Model, by: Sequence[int], entering: Any, rule: Rule) -> None:
        """Move the window on by some cells. Those that enter get that m, or else the edge's."""
        mesh, m = model.grid.mesh, model.grid.outward(model.m)
        rule.check_names(model.term_names)
        if "m" not in rule.stay:
            periodic = [axis in mesh.periodic for axis in "xyz"]
            m = slid(m, by, periodic)
            for axis in np.flatnonzero(by).tolist() if entering else ():
                new = slice(-by[axis], None) if by[axis] > 0 else slice(-by[axis])
                if not periodic[axis]:
                    np.moveaxis(m, axis, 0)[new] = entering
        self.rule = rule
        self._move(model, np.add(self.cells, by).tolist(), m)

    def configure(self, model: Model, material: Material, terms: tuple[Term, ...]) -> None:
        """With constants that are given for the first box."""
        self._sources = {p: s for p, s in self._sources.items() if p[0] not in Parts._fields}
        if not any(self.cells):
            model.configure(material, terms)
            return
        first, mesh = Track(), model.grid.mesh
        first.rule = self.rule

        def moved(path: Path, value: Any) -> Any:
            is_new = path[0] in Parts._fields
            return first._moved(path, value, self.cells, mesh) if is_new else value

        model.configure(*changed_parts(Parts(material, terms, model.outline), moved))
        self._sources |= first._sources

    def state(self) -> State:
        return {"cells": self.cells, "rule": list(self.rule), "seen": dict(self.seen)}

    def restore(self, model: Model, state: State | None) -> None:
        """Before m is restored."""
        state = state or Track().state()
        self.rule, self.seen = Rule.checked(*state["rule"]), dict(state["seen"])
        if list(state["cells"]) != self.cells:
            self._move(model, list(state["cells"]), model.grid.outward(model.m))
