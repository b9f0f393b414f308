"""What in a problem file is allowed, but is more often a mistake than meant."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gspmag.magnet.doubts import about_angles, about_cells, slips
from gspmag.magnet.grid import Array
from gspmag.problem.building.load import Problem
from gspmag.stages.hysteresis import Hysteresis
from gspmag.stages.run import Run

_SLIP = "looks like a slip of units. A bare number is SI"


def _term_slips(key: str, table: Any) -> Iterator[str]:
    yield from slips(vars(table), f"{key}.")
    J = np.abs(getattr(table, "J", 0)).max()
    if J > 0.05 if table.kind == "interlayer" else 0 < J < 1e5:
        yield f"{key}.J: {J:g} {'J' if table.kind == 'interlayer' else 'A'}/m^2 {_SLIP}"
    if signal := getattr(table, "signal", None):
        yield from slips(vars(signal), f"{key}.signal.")
        if (frequency := getattr(signal, "frequency", 1e9)) < 1e4:
            yield f"{key}.signal.frequency: {frequency:g} Hz {_SLIP}"


def _slips(prefix: str, table: Any) -> Iterator[str]:
    """Of the file's top, or of a stage."""
    yield from slips(vars(table), prefix)
    if table.material is not None:
        yield from slips(vars(table.material), f"{prefix}material.")
        for name, material in table.material.named().items():
            yield from slips(vars(material), f"{prefix}material.{name}.")
    for name, term in table.term.items():
        yield from _term_slips(f"{prefix}term.{name}", term)


def _idle_signals(problem: Problem) -> Iterator[str]:
    """A pulse that is over before its stage, since the clock has run on, or that never starts."""
    t = 0.0
    acts: dict[str, bool] = {}
    for planned in problem.stages:
        stage, t = planned.stage, t if planned.setup.t is None else planned.setup.t
        if isinstance(stage, Hysteresis) and isinstance(stage.method, tuple):
            return  # how long it runs is not known
        start, t = t, t + (stage.duration if isinstance(stage, Run) else 0)
        for name, term in planned.terms.items():
            if signal := term.function_of_time:
                cuts = np.unique(np.clip([start, t, *signal.edges], start, t))
                probes = [start, *(cuts[:-1] + 0.382 * np.diff(cuts))]
                acts[name] = acts.get(name, False) or any(map(signal, probes))
    for name in (name for name, does in acts.items() if not does):
        yield f"term.{name}: its signal is 0 all the time. A stage can set the clock, with t = 0"


def before_running(problem: Problem) -> Iterator[str]:
    """`Simulation` words its slips alike, and the command line shows each text once."""
    file = problem.file
    yield from slips(vars(file.mesh), "mesh.")
    yield from _slips("", file)
    for number, table in enumerate(file.stage, start=1):
        yield from _slips(f"stage[{number}].", table)
    for name in file.material.named():
        if name not in problem.layout.materials:
            yield f'material.{name}: no cell has it. Give a region material = "{name}"'
    for material in {id(p.setup.material): p.setup.material for p in problem.stages}.values():
        with problem.source.blaming("material"):
            yield from about_cells(problem.mesh, material, file.solver.demag)
    yield from _idle_signals(problem)
    if problem.stages[0].stage.name == "run":
        yield from about_neighbours(problem, problem.layout.m, "at the start")


def about_neighbours(problem: Problem, m: Array, when: str) -> Iterator[str]:
    """The angle between two spins says nothing about the mesh where no exchange joins them."""
    joined = np.greater(problem.stages[-1].setup.material.A, 0)
    return about_angles(m * np.expand_dims(joined, -1), when)
