"""What a problem file may hold. Every quantity is in SI units once it has passed through here."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, StrictInt, model_validator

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
from gspmag.problem.reading.schema.terms import SIGNALS, TERMS, Term
from gspmag.problem.reading.schema.values import (
    AnyCase,
    Applied,
    Count,
    Duration,
    Moment,
    Positive,
    Tesla,
    Time,
    Torque,
    check_names,
    chosen_by,
)
from gspmag.problem.reading.strict import Strict

__all__ = ["SHAPES", "SIGNALS", "STATES", "TERMS", "MaterialTable", "MeshTable", "Role"]

VERSION = 1

Terms = Annotated[dict[str, Term], BeforeValidator(check_names)]


def _readable(version: int) -> int:
    if version > VERSION:
        raise ValueError(f"this gspmag reads problem files up to version {VERSION}. Upgrade it")
    return version


class SolverTable(Strict):
    demag: StrictBool = True
    precision: Annotated[Literal["double", "single"], AnyCase] = "double"


class OutputTable(Strict):
    topological_charge: StrictBool = False


class Changing(Strict):
    """What any stage can set, for itself and the stages after it."""

    material: MaterialTable | None = None
    term: Terms = Field(default_factory=dict)
    t: Moment | None = None


class Minimising(Changing):
    torque: Torque | None = None
    max_evaluations: Count | None = None
    nudge: StrictBool = True


class Stepping(Changing):
    scheme: Annotated[str | None, AnyCase] = None
    dt: Time | None = None
    tol: Positive | None = None


class MinimizeStage(Minimising):
    do: Literal["minimize"]
    B: Applied | None = None


class RunStage(Stepping):
    do: Literal["run"]
    B: Applied | None = None
    duration: Duration
    every: Time | None = None
    snapshot_every: Time | None = None


class HysteresisStage(Minimising, Stepping):
    do: Literal["hysteresis"]
    fields: Annotated[list[Applied], Field(min_length=1)]
    step: Annotated[Tesla, Field(gt=0)] | None = None
    max_steps: Count | None = None
    snapshot_every: Count | None = None


STAGES = {"minimize": MinimizeStage, "run": RunStage, "hysteresis": HysteresisStage}


def _listed(stages: Any) -> Any:
    if not isinstance(stages, list) or not stages:
        raise ValueError("give one stage or more, each under [[stage]], with double brackets")
    return stages


def _completed(changes: Any, terms: dict[str, Any]) -> Any:
    """A stage's terms with the keys that it leaves as they were. `terms` follows along."""
    if not isinstance(changes, dict):
        return changes
    for name, keys in changes.items():
        before = terms.get(name)
        both = isinstance(before, dict) and isinstance(keys, dict)
        terms[name] = before | keys if before and both and "kind" not in keys else keys
    return {name: terms[name] for name in changes}


class ProblemFile(Strict):
    version: Annotated[StrictInt, Field(gt=0), AfterValidator(_readable)] = 1
    title: str = ""
    mesh: MeshTable
    material: MaterialTable
    shape: Shape = None
    initial: Initial
    solver: SolverTable = SolverTable()
    stage: Annotated[list[Annotated[Any, chosen_by("do", STAGES)]], BeforeValidator(_listed)]
    region: Annotated[dict[str, Region], BeforeValidator(check_names)] = Field(default_factory=dict)
    term: Terms = Field(default_factory=dict)
    output: OutputTable = OutputTable()

    @model_validator(mode="before")
    @classmethod
    def _complete_terms(cls, tables: Any) -> Any:
        if not isinstance(tables.get("stage"), list) or not isinstance(
            tables.get("term", {}), dict
        ):
            return tables
        terms = dict(tables.get("term", {}))
        stages = [
            stage | {"term": _completed(stage["term"], terms)}
            if isinstance(stage, dict) and "term" in stage
            else stage
            for stage in tables["stage"]
        ]
        return tables | {"stage": stages}
