"""From the tables [term.NAME] to the solver's terms."""

from typing import Any

import numpy as np

from gspmag import signals, terms
from gspmag.magnet.grid import Array
from gspmag.problem.building.layout import Layout
from gspmag.problem.reading.source import Source, look_up
from gspmag.terms.term import Signal, Term

_STRENGTHS = "B", "J", "T"  # each term has one, which is 0 outside its region


def _signal(source: Source, key: str, table: Any) -> Signal:
    if table.kind == "constant":
        return None
    if table.kind == "samples":
        return signals.Samples.from_csv(source.beside(key, table.file))
    signal: Signal = getattr(signals, type(table).__name__)(**table.model_dump(exclude={"kind"}))
    return signal


def _layers(mask: Any) -> Array:
    return np.flatnonzero(mask.any(axis=(0, 1)))


def _coupled(table: Any, layout: Layout) -> tuple[int, int]:
    """Of two regions, the layers that face each other."""
    if table.between is None:
        first, second = table.layers
        if first == second or not {first, second} <= set(_layers(layout.m.any(axis=-1))):
            raise ValueError("layers must be the z indices, from 0, of two layers with a magnet")
        return first, second
    spans = (_layers(look_up("region", name, layout.regions)) for name in table.between)
    lower, upper = sorted(spans, key=min)
    if lower[-1] >= upper[0]:
        raise ValueError("between must name two regions of which one lies above the other")
    return int(lower[-1]), int(upper[0])


def _term(source: Source, key: str, table: Any, layout: Layout) -> Term:
    arguments = table.model_dump(exclude={"kind", "on", "region", "signal", "between"})
    if table.kind == "interlayer":
        arguments["layers"] = _coupled(table, layout)
    elif table.region is not None:
        mask = look_up("region", table.region, layout.regions)
        (strength,) = arguments.keys() & _STRENGTHS
        arguments[strength] = np.multiply.outer(mask, arguments[strength])
        if arguments.get("thickness", 0) is None:
            arguments["thickness"] = len(_layers(mask)) * layout.mesh.cell_size[2]
    if getattr(table, "signal", None) is not None:
        arguments["signal"] = _signal(source, f"{key}.signal", table.signal)
    term: Term = getattr(terms, type(table).__name__)(**arguments)
    return term


def build_terms(
    source: Source, key: str, tables: dict[str, Any], layout: Layout
) -> dict[str, Term | None]:
    """None for one that is switched off."""
    built = {}
    for name, table in tables.items():
        with source.blaming(f"{key}.{name}"):
            term = _term(source, f"{key}.{name}", table, layout)
        built[name] = term if table.on else None
    return built
