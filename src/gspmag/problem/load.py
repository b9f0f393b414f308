"""From a problem file to a mesh, a material, a start state and stages. All checks happen here."""

import hashlib
import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from gspmag import shapes, states
from gspmag.errors import InputError
from gspmag.magnet import memory
from gspmag.magnet.checks import Vector3
from gspmag.magnet.description import described_material
from gspmag.magnet.grid import Array
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.minimiser.descent import Limits
from gspmag.problem import schema
from gspmag.problem.document import Document
from gspmag.simulation import PRECISIONS
from gspmag.stages import MOST_ROWS, Stage
from gspmag.stages.choice import Choice
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize
from gspmag.stages.run import Run
from gspmag.stages.settle import SteadyState

MOST_SNAPSHOTS = 100_000


@dataclass(frozen=True)
class Planned:
    stage: Stage
    B: Vector3  # at its start
    rows_per_snapshot: int | None


@dataclass(frozen=True)
class Problem:
    path: Path
    file: schema.ProblemFile
    mesh: Mesh
    material: Material
    m: Array
    stages: list[Planned]

    def resolved(self) -> dict[str, Any]:
        """In SI units, with the defaults filled in."""
        return self.file.model_dump(mode="json") | {
            "mesh": {"size": self.mesh.size, **asdict(self.mesh)}
        }

    def memory(self) -> float:
        """In bytes, without the interpreter."""
        solver = self.file.solver
        return memory.estimate(self.mesh, PRECISIONS[solver.precision].itemsize, solver.demag)

    def key(self) -> str:
        """Equal for two files with the same results, however they are written."""
        stages = [
            (p.stage.name, p.stage.arguments(), p.B, p.rows_per_snapshot) for p in self.stages
        ]
        box = {"cells": self.mesh.cells, "cell_size": self.mesh.cell_size}
        parts = box, described_material(self.material), self.file.solver.model_dump(), stages
        return hashlib.sha256(json.dumps(parts).encode() + self.m.tobytes()).hexdigest()

    def refuse_to_lose(self, doomed: list[Path]) -> None:
        """The problem's own inputs must outlive --force, or the run could never be resumed."""
        for key, table in (("initial", self.file.initial), ("shape", self.file.shape)):
            source = isinstance(table, schema.Stored | schema.Image) and _beside(
                self.path, table.file
            )
            if source and any(source.samefile(path) for path in doomed):
                raise InputError(
                    f"{self.path}: {key}.file: --force would delete {source}. Copy it elsewhere, "
                    "or choose another --out"
                )


@contextmanager
def _blaming(path: Path, key: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: {key}: {error.filename}: {error.strerror}") from None
    except (ValueError, TypeError, MemoryError) as error:
        raise InputError(f"{path}: {key}: {error}") from None
    except OverflowError:
        raise InputError(f"{path}: {key}: a value is far too large") from None


def _beside(path: Path, name: str) -> Path:
    """A file that the problem names, also in the way that Windows writes paths."""
    found = path.parent / Path(name).expanduser()
    return found if found.exists() else path.parent / Path(name.replace("\\", "/")).expanduser()


def _start(path: Path, file: schema.ProblemFile, mesh: Mesh) -> Array:
    initial, shape = file.initial, file.shape
    if isinstance(initial, schema.Stored):
        with _blaming(path, "initial.file"):
            m = states.from_file(mesh, _beside(path, initial.file), initial.segment)
    else:
        with _blaming(path, "initial"):
            m = getattr(states, initial.state)(mesh, **initial.model_dump(exclude={"state"}))
    with _blaming(path, "shape"):
        if isinstance(shape, schema.Image):
            m *= shapes.from_image(mesh, _beside(path, shape.file))
        elif shape is not None:
            m *= getattr(shapes, shape.kind)(mesh, **shape.model_dump(exclude={"kind"}))
        if not m.any():
            raise ValueError("no magnetic cell lies inside it, so the magnet is empty")
    return m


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


def _stages(path: Path, file: schema.ProblemFile, has_noise: bool) -> list[Planned]:
    planned, B = [], (0.0, 0.0, 0.0)
    itemsize = PRECISIONS[file.solver.precision].itemsize
    for number, table in enumerate(file.stage, start=1):
        with _blaming(path, f"stage[{number}]"):
            if isinstance(table, schema.HysteresisStage):
                loop = _hysteresis(table)
                if not isinstance(loop.method, Limits):
                    loop.method[0].check_fits(has_noise, itemsize)
                planned.append(Planned(loop, loop.fields[0], table.snapshot_every))
                B = loop.fields[-1]
                continue
            B = table.B or B
            if isinstance(table, schema.RunStage):
                run, rows_per_snapshot = _run(table)
                run.choice.check_fits(has_noise, itemsize)
                planned.append(Planned(run, B, rows_per_snapshot))
            else:
                limits = Limits.checked(table.torque, table.max_evaluations, table.nudge)
                planned.append(Planned(Minimize(limits), B, None))
    return planned


def load(source: Path | Document) -> Problem:
    document = source if isinstance(source, Document) else Document.read(source)
    path, file = document.path, document.validated()
    with _blaming(path, "mesh"):
        mesh = Mesh(file.mesh.counts(), file.mesh.cell_size)
        memory.check(mesh, PRECISIONS[file.solver.precision].itemsize, file.solver.demag)
    with _blaming(path, "material"):
        material = Material(**file.material.model_dump())
    m = _start(path, file, mesh)
    return Problem(path, file, mesh, material, m, _stages(path, file, False))
