"""From a table [[stage]] to the solver's stage."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from gspmag.magnet.checks import Vector3
from gspmag.magnet.grid import Array
from gspmag.minimiser.descent import Limits
from gspmag.problem.building.layout import Layout, state
from gspmag.problem.reading.schema.stages import BarrierStage, HysteresisStage, RunStage
from gspmag.problem.reading.source import Source
from gspmag.stages import MOST_ROWS, Stage
from gspmag.stages.barrier import Barrier
from gspmag.stages.choice import Choice
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize
from gspmag.stages.modes import Modes
from gspmag.stages.relax import AlongThePath, Relax
from gspmag.stages.run import Run
from gspmag.stages.settle import SteadyState
from gspmag.stages.vanishing import VanishingField

MOST_SNAPSHOTS = 100_000


def _sweep(corners: list[Vector3], step: float | None) -> list[Any]:
    """Straight lines from corner to corner, in equal parts no longer than `step`."""
    if step is None:
        return corners
    legs = list(pairwise(corners))
    parts = [math.ceil(math.dist(*leg) / step * (1 - 1e-9)) for leg in legs]
    if sum(parts) >= MOST_ROWS:
        raise ValueError(f"step gives {sum(parts) + 1:.3g} rows, but the limit is {MOST_ROWS:,}")
    lines = [np.linspace(*leg, n + 1)[1:] for leg, n in zip(legs, parts, strict=True)]
    return (np.concatenate([corners[:1], *lines]).round(15) + 0.0).tolist()


def _run(table: RunStage) -> tuple[Run, int | None]:
    choice = Choice.checked(table.scheme, table.dt, table.tol)
    stage = Run(table.duration, table.every or table.snapshot_every, choice)
    if table.snapshot_every is None:
        return stage, None
    rows = round(table.snapshot_every / stage.every)
    if not math.isclose(rows * stage.every, table.snapshot_every, rel_tol=1e-6):
        raise ValueError(f"snapshot_every must be a multiple of every, {stage.every:g} s")
    if stage.intervals // rows > MOST_SNAPSHOTS:
        raise ValueError(f"snapshot_every gives more files than the limit of {MOST_SNAPSHOTS:,}")
    return stage, rows


def _hysteresis(table: HysteresisStage) -> Hysteresis:
    if table.max_steps and not table.scheme:
        raise ValueError("max_steps needs a scheme; the minimiser has max_evaluations")
    steady = SteadyState(max_steps=table.max_steps) if table.max_steps else None
    limits = table.torque, table.max_evaluations, table.nudge
    method = choose_method(table.scheme, table.dt, table.tol, steady, *limits, table.relax)
    return Hysteresis(_sweep(table.fields, table.step), method)


def _barrier(source: Source, key: str, table: BarrierStage, layout: Layout) -> Barrier:
    """With a region, the path's states are the file's start outside it."""
    cells = layout.magnetic
    if table.region is not None:
        cells = layout.region(table.region)

    def on_path(name: str, given: Any) -> Array:
        m = np.where(cells[..., None], state(source, f"{key}.{name}", given, layout.mesh), layout.m)
        if not np.array_equal(m.any(axis=-1), layout.magnetic):
            raise ValueError(f"{name} leaves cells of the magnet empty")
        return m

    via = [on_path(f"via[{number}]", given) for number, given in enumerate(table.via, start=1)]
    return Barrier(on_path("end", table.end), table.images, via)


def build_stage(source: Source, key: str, table: Any, layout: Layout) -> tuple[Stage, int | None]:
    """With the rows between its snapshots."""
    match table.do:
        case "run":
            return _run(table)
        case "hysteresis":
            return _hysteresis(table), table.snapshot_every
        case "minimize":
            return Minimize(Limits.checked(table.torque, table.max_evaluations, table.nudge)), None
        case "relax":
            return Relax(table.torque, table.max_evaluations), None
        case "modes":
            return Modes(table.count), None
        case "barrier":
            return _barrier(source, key, table, layout), None
    return VanishingField(table.direction, table.limit, table.tol), None


def choice_of(stage: Stage) -> Choice | None:
    """The scheme of a stage that runs in time."""
    if isinstance(stage, Hysteresis) and not isinstance(stage.method, Limits):
        return stage.method[0]
    return stage.choice if isinstance(stage, Run) else None


def takes_drives(stage: Stage) -> bool:
    """Terms without an energy, such as currents."""
    way = stage.method if isinstance(stage, Hysteresis) else None
    return bool(choice_of(stage)) or isinstance(stage, Relax) or isinstance(way, AlongThePath)


def count_rows(stage: Stage) -> int:
    """At most, and without those that a column with its own interval adds."""
    return stage.intervals + 1 if isinstance(stage, Run) else len(getattr(stage, "fields", [0]))
