"""From the tables [[stage]] to stages, each with what it changes at its start."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag.magnet.checks import Vector3
from gspmag.magnet.varying import Varying
from gspmag.problem.building.constants import Constants
from gspmag.problem.building.layout import Layout
from gspmag.problem.building.materials import Materials
from gspmag.problem.building.observers import Saved, Watchers
from gspmag.problem.building.stages import (
    MOST_SNAPSHOTS,
    build_stage,
    choice_of,
    count_rows,
    takes_drives,
)
from gspmag.problem.building.terms import Terms
from gspmag.problem.reading import schema
from gspmag.problem.reading.source import Source
from gspmag.simulation import PRECISIONS
from gspmag.stages import MEAN, Stage
from gspmag.stages.driver import Setup
from gspmag.stages.hysteresis import Hysteresis
from gspmag.stages.run import Run
from gspmag.stages.schedule import count_in
from gspmag.terms import Temperature
from gspmag.terms.selection import FIRST_NAMES, checked_terms, in_use
from gspmag.terms.term import Term
from gspmag.terms.zeeman import Zeeman


@dataclass(frozen=True)
class Planned:
    stage: Stage
    B: Vector3  # at its start
    rows_per_snapshot: int | None
    setup: Setup
    terms: dict[str, Term]  # those of the setup, by their names in the file
    signals: dict[str, Any]  # by the key of the term or the constant that follows each
    curvature: bool

    def saved(self) -> dict[Saved, int]:
        """With the number of files that each writes at most."""
        stage = self.stage
        return {
            each: count_in(stage.duration, each.every) + 1
            if each.every and isinstance(stage, Run)
            else count_rows(stage)
            for each in stage.observers
            if isinstance(each, Saved)
        }


def signal_column(key: str) -> str:
    """signal_NAME for a term, signal_NAME.T for its constant, and signal_Ku for a material's."""
    return f"signal_{key.partition('.')[2]}"


def _signals(terms: dict[str, Term]) -> Iterator[tuple[str, Any]]:
    for name, term in terms.items():
        if term.function_of_time:
            yield f"term.{name}", term.function_of_time
        for key in term.checks:
            if isinstance(value := getattr(term, key), Varying):
                yield f"term.{name}.{key}", value.parts[0][1]


def _is_warm(term: Term) -> bool:
    T: Any = term.T if isinstance(term, Temperature) else 0
    return isinstance(T, Varying) or bool(np.any(T))


def _check_fits(planned: Planned, itemsize: int) -> None:
    stage, choice = planned.stage, choice_of(planned.stage)
    if choice:
        varying = [key for key, v in vars(planned.setup.material).items() if isinstance(v, Varying)]
        choice.check_fits(any(map(_is_warm, planned.terms.values())), itemsize, varying)
    drives = [name for name, term in planned.terms.items() if not term.has_energy]
    if drives and (planned.curvature or not takes_drives(stage)):
        who = "the minimiser" if stage.name in ("minimize", "hysteresis") else stage.name
        who = "curvature" if takes_drives(stage) else who
        raise ValueError(
            f"{who} cannot take term.{drives[0]}, which has no energy. Define it in a "
            f"later stage, or put term.{drives[0]}.on = false here"
        )
    for saved, count in planned.saved().items():
        if count > MOST_SNAPSHOTS + 1:
            raise ValueError(f"save: {saved.name} gives more than {MOST_SNAPSHOTS:,} files")


def _own_columns(file: schema.ProblemFile, layout: Layout, planned: Planned) -> list[str]:
    """Those that a problem's table has beside the solver's."""
    stems = [*MEAN, *["topological_charge"] * file.output.topological_charge]
    names = [f"{stem}_{region}" for stem in stems for region in layout.regions]
    return names + list(map(signal_column, planned.signals)) + ["curvature_T"] * planned.curvature


def plan(source: Source, file: schema.ProblemFile, layout: Layout) -> Iterator[Planned]:
    B, itemsize = (0.0, 0.0, 0.0), PRECISIONS[file.solver.precision].itemsize
    constants = Constants(source, layout)
    materials, terms = Materials(constants, file), Terms(constants)
    material, unknown = materials.by_cell(), [*file.output.columns, *file.output.save]
    terms.change("term", file.term)
    for number, table in enumerate(file.stage, start=1):
        key = f"stage[{number}]"
        if table.material is not None or table.bond:
            materials.change(key, table)
            material = materials.by_cell()
        terms.change(f"{key}.term", table.term)
        with source.blaming(key):
            stage, rows_per_snapshot = build_stage(source, key, table, layout)
            setup = Setup(material, checked_terms(terms.in_use.values()), table.t)
            own_B = getattr(table, "B", None)
            fields = stage.fields if isinstance(stage, Hysteresis) else [own_B or B]
            signals = dict(_signals(terms.in_use)) | materials.signals()
            curvature = getattr(table, "curvature", False)
            planned = Planned(
                stage, fields[0], rows_per_snapshot, setup, terms.in_use, signals, curvature
            )
            names = [*FIRST_NAMES, *in_use(material, Zeeman(), setup.terms)]
            watchers = Watchers(layout, terms.in_use, names)
            watchers.attach(stage, table, file.output, _own_columns(file, layout, planned))
            _check_fits(planned, itemsize)
        unknown = [each for each in unknown if not watchers.knows(each)]
        yield planned
        B = fields[-1]
    with source.blaming("output"):
        for each in unknown:  # in every stage
            watchers.column(each).check(names)
