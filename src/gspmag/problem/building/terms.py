"""From the tables [term.NAME] to the solver's terms."""

from dataclasses import replace
from typing import Any

import numpy as np

from gspmag import terms
from gspmag.magnet.grid import Array
from gspmag.problem.building.constants import Constants, masked
from gspmag.problem.building.layout import Layout
from gspmag.problem.reading.source import look_up
from gspmag.terms.term import Term

_STRENGTHS = "B", "J", "T", "B1", "B2"  # which are 0 outside a term's region
_NO_ARGUMENTS = "kind", "on", "region", "between"


def _layers(mask: Any) -> Array:
    return np.flatnonzero(mask.any(axis=(0, 1)))


def _coupling(table: Any, J: Any, layout: Layout) -> dict[str, Any]:
    """Two regions are coupled in the layers that face each other, where both of them are."""
    magnetic = layout.magnetic
    if table.between is None:
        first, second = table.layers
        if first == second or not {first, second} <= set(_layers(magnetic)):
            raise ValueError("layers must be the z indices, from 0, of two layers with a magnet")
        return {}
    masks = (layout.region(name) for name in table.between)
    lower, upper = sorted(masks, key=lambda mask: _layers(mask)[0])
    first, second = int(_layers(lower)[-1]), int(_layers(upper)[0])
    facing = lower[:, :, [first]] & upper[:, :, [second]]
    if first >= second or not facing.any():
        raise ValueError("between must name two regions of which one lies above the other")
    if (magnetic[:, :, [first]] & magnetic[:, :, [second]] & ~facing).any():
        J = masked(J, np.broadcast_to(facing, layout.mesh.cells))
    return {"J": J, "layers": (first, second)}


def _cells(table: Any, layout: Layout) -> Array | None:
    """Where it acts. The current of an Oersted field may flow beside the magnet."""
    if table.kind != "oersted":
        region = getattr(table, "region", None)
        return None if region is None else layout.region(region)
    if table.region is not None:
        return look_up("region", table.region, layout.shares)
    if getattr(table.J, "file", None) or getattr(table.J, "region", None):
        return None
    return layout.magnetic if layout.fill is None else layout.fill


def _term(constants: Constants, key: str, table: Any) -> Term:
    layout = constants.layout
    given = {name: value for name, value in vars(table).items() if name not in _NO_ARGUMENTS}
    arguments = constants.of(key, given)
    if table.kind == "interlayer":
        arguments |= _coupling(table, arguments["J"], layout)
    elif table.kind == "open_ends":
        if table.axis in layout.mesh.periodic:
            raise ValueError(f"the mesh is periodic along {table.axis}, so it has no ends")
        arguments |= {end: arguments[end] or layout.m for end in ("left", "right")}
    elif (mask := _cells(table, layout)) is not None:
        arguments |= {name: masked(arguments[name], mask) for name in given.keys() & _STRENGTHS}
        if arguments.get("thickness", 0) is None:
            arguments["thickness"] = len(_layers(mask)) * layout.mesh.cell_size[2]
    if "signal" in arguments:
        arguments["signal"] = constants.signal(key, table.signal)
    term: Term = getattr(terms, type(table).__name__)(**arguments)
    return term


class Terms:
    """Those of the file so far, as its stages change them."""

    def __init__(self, constants: Constants) -> None:
        self._constants = constants
        self._tables: dict[str, Any] = {}
        self._built: dict[str, Any] = {}
        self._columns: dict[tuple[str, str], str] = {}  # by a table's name and kind
        self.in_use: dict[str, Term] = {}

    def _column(self, name: str, kind: str) -> str:
        """field, field_2, field_3 in the order of the file, whichever of them are on."""
        number = 1 + sum(other == kind for _, other in self._columns)
        return self._columns.setdefault((name, kind), f"{kind}_{number}" if number > 1 else kind)

    def change(self, key: str, tables: dict[str, Any]) -> None:
        if not tables:
            return
        for name, table in tables.items():
            with self._constants.source.blaming(f"{key}.{name}"):
                term: Any = _term(self._constants, f"{key}.{name}", table)
            self._tables[name] = table
            column = self._column(name, table.kind)
            self._built[name] = table.on and replace(term, name=column)
        self.in_use = {name: term for name, term in self._built.items() if term}
        with self._constants.source.blaming(key):
            self.in_use |= self._temperatures()

    def _temperatures(self) -> dict[str, Term]:
        """Where they overlap, one with a region beats one without, and then the later decides."""
        layout = self._constants.layout
        names = [name for name in self.in_use if self._tables[name].kind == "temperature"]
        taken, cut = np.zeros(layout.mesh.cells, bool), {}
        for name in sorted(names, key=lambda name: bool(self._tables[name].region))[::-1]:
            term = self._built[name]
            own = layout.regions.get(self._tables[name].region, layout.magnetic)
            if not (own & ~taken).any():
                raise ValueError(
                    f"term.{name} would heat no cell, since another temperature decides in all of "
                    f"them. Give each a region, or put term.{name}.on = false"
                )
            if (own & taken).any():
                cut[name] = replace(term, T=masked(term.T, ~taken))
            taken |= own
        return cut
