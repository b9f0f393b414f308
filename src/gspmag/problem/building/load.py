"""From a problem file to a mesh, materials, a start state and stages. All checks happen here."""

import hashlib
import json
from dataclasses import MISSING, asdict, dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any

from gspmag.errors import InputError
from gspmag.magnet import memory
from gspmag.magnet.description import described, described_material
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.magnet.varying import Varying
from gspmag.problem.building.layout import Layout, lay_out
from gspmag.problem.building.plan import Planned, plan
from gspmag.problem.reading import schema
from gspmag.problem.reading.document import Document
from gspmag.problem.reading.source import Source
from gspmag.simulation import PRECISIONS

# How many fields each had in the second release. Later ones count only where they are set.
_FIRST_FIELDS = {"Field": 2, "Interlayer": 2, "Temperature": 2, "ZhangLi": 4, "SpinOrbit": 6}
_FIRST_FIELDS |= {"Slonczewski": 7, "Pulse": 3, "Ramp": 2, "Sine": 3, "Sinc": 2, "Samples": 2}


def _described(value: Any) -> Any:
    """A term or a signal, for the key."""
    if isinstance(value, Varying):
        return [described(value), [_described(signal) for _, signal in value.parts]]
    if not is_dataclass(value):
        return described(value)
    kind = type(value).__name__
    own = [entry for entry in fields(value) if entry.name != "name"]  # it only heads a column
    values = {entry: _described(getattr(value, entry.name)) for entry in own}
    return [
        kind,
        {
            entry.name: part
            for index, (entry, part) in enumerate(values.items())
            if index < _FIRST_FIELDS.get(kind, 0) or part != described(entry.default)
        },
    ]


@dataclass(frozen=True)
class Problem:
    source: Source
    file: schema.ProblemFile
    layout: Layout
    stages: list[Planned]
    typed: dict[str, Any]  # the tables before they were checked

    @property
    def path(self) -> Path:
        return self.source.path

    @property
    def mesh(self) -> Mesh:
        return self.layout.mesh

    @property
    def material(self) -> Material:
        """In the first stage."""
        return self.stages[0].setup.material

    def resolved(self) -> dict[str, Any]:
        """In SI units, with the defaults filled in."""
        tables = self.file.model_dump(mode="json")
        defaults = {f.name: f.default for f in fields(Material) if f.default is not MISSING}
        del defaults["bonds"]
        tables["material"] = defaults | tables["material"]
        tables["mesh"] |= asdict(self.mesh)
        return tables

    def memory(self) -> float:
        """In bytes, without the interpreter."""
        solver = self.file.solver
        return memory.estimate(self.mesh, PRECISIONS[solver.precision].itemsize, solver.demag)

    def _beyond_one_material(self) -> dict[str, Any]:
        """Only what is in use, so that the keys of stored results stay as they are."""
        parts = {
            "periodic": self.mesh.periodic,
            "frozen": described(self.layout.frozen),
            "regions": {name: described(mask) for name, mask in self.layout.regions.items()},
            "output": self.file.output.topological_charge and {"topological_charge": True},
            "fill": described(self.layout.fill),
            "whole bonds": self.layout.fill is not None and not self.file.solver.smooth_bonds,
            "images": self.mesh.images,
        }
        for number, planned in enumerate(self.stages):
            material, _, t = planned.setup
            parts[f"material {number}"] = material != self.material and described_material(material)
            parts[f"terms {number}"] = {n: _described(term) for n, term in planned.terms.items()}
            parts[f"t {number}"] = t is not None and [t]
            in_time = {key: v for key, v in vars(material).items() if isinstance(v, Varying)}
            parts[f"in time {number}"] = {key: _described(v) for key, v in in_time.items()}
            parts[f"curvature {number}"] = planned.curvature
        return {name: part for name, part in parts.items() if part}

    def key(self) -> str:
        """Equal for two files with the same results, however they are written."""
        stages = [(p.stage.name, p.stage.identity(), p.B, p.rows_per_snapshot) for p in self.stages]
        box = {"cells": self.mesh.cells, "cell_size": self.mesh.cell_size}
        solver = self.file.solver.model_dump(include={"demag", "precision"})
        parts = [box, described_material(self.material), solver, stages]
        if further := self._beyond_one_material():
            parts.append(further)
        return hashlib.sha256(json.dumps(parts).encode() + self.layout.m.tobytes()).hexdigest()

    def refuse_to_lose(self, doomed: list[Path]) -> None:
        """The problem's own inputs must outlive --force, or the run could never be resumed."""
        for key, needed in self.source.inputs.items():
            if any(needed.samefile(path) for path in doomed):
                raise InputError(
                    f"{self.path}: {key}: --force would delete {needed}. Copy it elsewhere, "
                    "or choose another --out"
                )


def load(problem: Path | Document) -> Problem:
    document = problem if isinstance(problem, Document) else Document.read(problem)
    source, file = Source(document.path), document.validated()
    with source.blaming("mesh"):
        mesh = Mesh(file.mesh.counts(), file.mesh.cell_size, file.mesh.periodic, file.mesh.images)
        memory.check(mesh, PRECISIONS[file.solver.precision].itemsize, file.solver.demag)
    layout = lay_out(source, file, mesh)
    return Problem(source, file, layout, list(plan(source, file, layout)), document.tables)
