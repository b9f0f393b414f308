"""From the tables [[stage]] to stages, each with what it changes at its start."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from gspmag.magnet.checks import Vector3
from gspmag.minimiser.descent import Limits
from gspmag.problem.building.layout import Layout
from gspmag.problem.building.materials import Materials
from gspmag.problem.building.terms import build_terms
from gspmag.problem.reading import schema
from gspmag.problem.reading.source import Source
from gspmag.simulation import PRECISIONS
from gspmag.stages import MOST_ROWS, Stage
from gspmag.stages.choice import Choice
from gspmag.stages.driver import Setup
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize
from gspmag.stages.run import Run
from gspmag.stages.settle import SteadyState
from gspmag.terms import Temperature
from gspmag.terms.selection import checked_terms
from gspmag.terms.term import Term

MOST_SNAPSHOTS = 100_000


@dataclass(frozen=True)
class Planned:
    stage: Stage
    B: Vector3  # at its start
    rows_per_snapshot: int | None
    setup: Setup
    terms: dict[str, Term]  # those of the setup, by their names in the file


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


def _run(table: schema.RunStage) -> tuple[Run, int | None]:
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


def _hysteresis(table: schema.HysteresisStage) -> Hysteresis:
    if table.max_steps and not table.scheme:
        raise ValueError("max_steps needs a scheme; the minimiser has max_evaluations")
    steady = SteadyState(max_steps=table.max_steps) if table.max_steps else None
    limits = table.torque, table.max_evaluations, table.nudge
    method = choose_method(table.scheme, table.dt, table.tol, steady, *limits)
    return Hysteresis(_sweep(table.fields, table.step), method)


def _stage(table: Any) -> tuple[Stage, int | None, Choice | None]:
    """With the rows between its snapshots, and its scheme unless it minimises."""
    if isinstance(table, schema.HysteresisStage):
        loop = _hysteresis(table)
        choice = None if isinstance(loop.method, Limits) else loop.method[0]
        return loop, table.snapshot_every, choice
    if isinstance(table, schema.RunStage):
        run, rows_per_snapshot = _run(table)
        return run, rows_per_snapshot, run.choice
    return Minimize(Limits.checked(table.torque, table.max_evaluations, table.nudge)), None, None


def _check_fits(choice: Choice | None, terms: dict[str, Term], itemsize: int) -> None:
    if choice:
        noisy = any(
            isinstance(term, Temperature) and np.asarray(term.T).any() for term in terms.values()
        )
        choice.check_fits(noisy, itemsize)
    elif drives := [name for name, term in terms.items() if not term.has_energy]:
        raise ValueError(
            f"the minimiser cannot take term.{drives[0]}, which has no energy. Define it in a "
            f"later stage, or put term.{drives[0]}.on = false here"
        )


def plan(source: Source, file: schema.ProblemFile, layout: Layout) -> Iterator[Planned]:
    B, itemsize = (0.0, 0.0, 0.0), PRECISIONS[file.solver.precision].itemsize
    materials = Materials(source, file.material, layout)
    material, terms = materials.by_cell(), build_terms(source, "term", file.term, layout)
    for number, table in enumerate(file.stage, start=1):
        key = f"stage[{number}]"
        if table.material is not None:
            materials.change(f"{key}.material", table.material)
            material = materials.by_cell()
        terms |= build_terms(source, f"{key}.term", table.term, layout)
        in_use = {name: term for name, term in terms.items() if term is not None}
        with source.blaming(key):
            stage, rows_per_snapshot, choice = _stage(table)
            _check_fits(choice, in_use, itemsize)
            setup = Setup(material, checked_terms(in_use.values()), table.t)
        fields = stage.fields if isinstance(stage, Hysteresis) else [table.B or B]
        yield Planned(stage, fields[0], rows_per_snapshot, setup, in_use)
        B = fields[-1]
