"""What in a problem file is allowed, but is more often a mistake than meant."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from gspmag.magnet.body import Body
from gspmag.magnet.by_cell import at_start
from gspmag.magnet.doubts import about_angles, about_cells, slips
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import MU0, Material
from gspmag.problem.building.load import Problem
from gspmag.problem.building.plan import Planned
from gspmag.problem.building.timing import about_signals
from gspmag.problem.reading import units
from gspmag.problem.reading.schema.constants import Share, Varied, plain_values
from gspmag.terms.term import Cell

_SLIP = "looks like a slip of units. A bare number is SI"
_GAUSSIAN = re.compile(r"[km]?(G|gauss|Oe|oersted)s?", re.IGNORECASE)
_MOST_STRAIN = 0.1


def _signal_slips(key: str, signal: Any) -> Iterator[str]:
    if signal is not None:
        yield from slips(vars(signal), f"{key}.signal.")
        if (frequency := getattr(signal, "frequency", 1e9)) < 1e4:
            yield f"{key}.signal.frequency: {frequency:g} Hz {_SLIP}"


def _constant_slips(key: str, table: Any) -> Iterator[str]:
    yield from slips(plain_values(table), f"{key}.")
    for name, given in vars(table).items():
        if isinstance(given, Varied):
            yield from _signal_slips(f"{key}.{name}", given.signal)
            if not isinstance(given.amplitude, Share) and name not in ("Ms", "A"):
                yield from slips({name: given.amplitude}, f"{key}.")


def _term_slips(key: str, table: Any) -> Iterator[str]:
    yield from _constant_slips(key, table)
    yield from _signal_slips(key, getattr(table, "signal", None))
    values = {name: value for name, value in plain_values(table).items() if value is not None}
    J = np.abs(values.get("J", 0)).max()
    if J > 0.05 if table.kind == "interlayer" else 0 < J < 1e5:
        yield f"{key}.J: {J:g} {'J' if table.kind == 'interlayer' else 'A'}/m^2 {_SLIP}"
    for name in ("normal", "shear"):
        if (strain := np.abs(values.get(name, 0)).max()) > _MOST_STRAIN:
            yield f'{key}.{name}: this is a strain of {100 * strain:g} %. Is "{strain:g} %" meant?'


def _bond_slips(key: str, table: Any) -> Iterator[str]:
    for name, most, unit in (("A", 1e-9, "J/m"), ("D", 0.05, "J/m^2")):
        if abs(value := table.rules().get(name, 0)) > most:
            yield f"{key}.{name}: {value:g} {unit} {_SLIP}. A factor is {name}_scale"


def _slips(prefix: str, table: Any) -> Iterator[str]:
    """Of the file's top, or of a stage."""
    yield from slips(vars(table), prefix)
    if table.material is not None:
        yield from _constant_slips(f"{prefix}material", table.material)
        for name, material in table.material.named().items():
            yield from _constant_slips(f"{prefix}material.{name}", material)
    for name, term in table.term.items():
        yield from _term_slips(f"{prefix}term.{name}", term)
    for name, bond in table.bond.items():
        yield from _bond_slips(f"{prefix}bond.{name}", bond)


def _values(typed: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """All within the tables, each with its whole key."""
    if isinstance(typed, dict):
        for name, inner in typed.items():
            yield from _values(inner, f"{key}.{name}".lstrip("."))
    elif isinstance(typed, list):
        for number, inner in enumerate(typed, start=1):
            yield from _values(inner, f"{key}[{number}]")
    else:
        yield key, typed


def _gauss(tables: dict[str, Any]) -> Iterator[str]:
    """The literature gives both M and 4 pi M in gauss."""
    for key, typed in _values(tables):
        if "Ms" in key.split(".")[-2:] and _GAUSSIAN.fullmatch(units.unit_of(typed)):
            tesla = MU0 * units.to_si(typed, units.MAGNETISATION)
            yield (
                f'{key}: "{typed}" is ambiguous, and is read as 4 pi Ms, so that Ms is '
                f'{tesla / MU0 / 1e3:.4g} kA/m. Write "{tesla:.6g} T" for that, or '
                f'"{tesla * 1e4:.6g} emu/cm^3" for 4 pi times as much'
            )


def _about_terms(problem: Problem, planned: Planned) -> Iterator[str]:
    """What the terms themselves doubt, on the magnet of that stage."""
    layout = problem.layout
    grid = Grid(layout.mesh, np.dtype(float), 1)
    grid = grid.with_layers_along_z(any(term.joins_layers for term in planned.setup.terms))
    present = layout.magnetic & np.greater(at_start(planned.setup.material.Ms), 0)
    cell = Cell(Body(grid, planned.setup.material, grid.inward(present[..., None])[0], None))
    for name, term in planned.terms.items():
        with problem.source.blaming(f"term.{name}"):
            yield from (f"term.{name}: {doubt}" for doubt in term.doubts(cell))


def _about_grains(problem: Problem) -> Iterator[str]:
    if (table := problem.file.grains) is not None:
        yield from _bond_slips("grains", table)
        if not table.rules() and not any(k.endswith(".spread") for k, _ in _values(problem.typed)):
            yield "grains: they change nothing. Give them an A_scale, or give a constant a spread"


def before_running(problem: Problem) -> Iterator[str]:
    """The command line shows each text once."""
    file = problem.file
    yield from slips(vars(file.mesh), "mesh.")
    yield from _gauss(problem.typed)
    yield from _slips("", file)
    for number, table in enumerate(file.stage, start=1):
        yield from _slips(f"stage[{number}].", table)
    for name in file.material.named():
        if name not in problem.layout.materials:
            yield f'material.{name}: no cell has it. Give a region material = "{name}"'
    for material in {id(p.setup.material): p.setup.material for p in problem.stages}.values():
        with problem.source.blaming("material"):
            yield from slips(vars(material), "material.") if problem.source.inputs else ()
            yield from about_cells(problem.mesh, material, file.solver.demag)
    for planned in {(id(p.setup.material), p.setup.terms): p for p in problem.stages}.values():
        yield from _about_terms(problem, planned) if planned.terms else ()
    yield from _about_grains(problem)
    yield from about_signals(problem.stages)
    if problem.stages[0].stage.name == "run":
        yield from about_neighbours(problem.material, problem.layout.m, "at the start")


def about_neighbours(material: Material, m: Array, when: str) -> Iterator[str]:
    """The angle between two spins says nothing about the mesh unless plain exchange joins them."""
    joined = np.greater(at_start(material.A), 0)
    for bonds in material.bonds:
        for axis in range(3) if bonds.changes("A") else ():
            joined = joined & (bonds.regions == np.roll(bonds.regions, 1, axis))
    return about_angles(m * np.expand_dims(joined, -1), when)
