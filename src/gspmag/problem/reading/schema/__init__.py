"""What a problem file may hold. Every quantity is in SI units once it has passed through here."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, StrictInt, model_validator

from gspmag.problem.reading.schema.changes import with_whole_stages
from gspmag.problem.reading.schema.magnet import (
    SHAPES,
    STATES,
    Initial,
    MaterialTable,
    MeshTable,
    Region,
    Role,
    Shape,
)
from gspmag.problem.reading.schema.observers import OutputTable
from gspmag.problem.reading.schema.signals import SIGNALS
from gspmag.problem.reading.schema.stages import STAGES, Bonds, Stages, Terms
from gspmag.problem.reading.schema.terms import TERMS, Grains
from gspmag.problem.reading.schema.values import AnyCase, check_names
from gspmag.problem.reading.strict import Strict

__all__ = ["SHAPES", "SIGNALS", "STAGES", "STATES", "TERMS", "MaterialTable", "MeshTable", "Role"]

VERSION = 1


def _readable(version: int) -> int:
    if version > VERSION:
        raise ValueError(f"this gspmag reads problem files up to version {VERSION}. Upgrade it")
    return version


class SolverTable(Strict):
    demag: StrictBool = True
    precision: Annotated[Literal["double", "single"], AnyCase] = "double"
    smooth_bonds: StrictBool = True


class ProblemFile(Strict):
    version: Annotated[StrictInt, Field(gt=0), AfterValidator(_readable)] = 1
    title: str = ""
    mesh: MeshTable
    material: MaterialTable
    shape: Shape = None
    initial: Initial
    solver: SolverTable = SolverTable()
    stage: Stages
    region: Annotated[dict[str, Region], BeforeValidator(check_names)] = Field(default_factory=dict)
    term: Terms = Field(default_factory=dict)
    output: OutputTable = OutputTable()
    grains: Grains | None = None
    bond: Bonds = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _complete_stages(cls, tables: Any) -> Any:
        return with_whole_stages(tables)
