"""The tables [[stage]]."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from gspmag.problem.reading.schema.magnet import Initial, MaterialTable
from gspmag.problem.reading.schema.observers import Observing, Window
from gspmag.problem.reading.schema.terms import Bond, Term
from gspmag.problem.reading.schema.values import (
    AnyCase,
    Applied,
    Count,
    Direction,
    Duration,
    Moment,
    Name,
    Positive,
    Tesla,
    Time,
    Torque,
    check_names,
    chosen_by,
)

Terms = Annotated[dict[str, Term], BeforeValidator(check_names)]
Bonds = Annotated[dict[str, Bond], BeforeValidator(check_names)]


class Changing(Observing):
    """What any stage can set, for itself and the stages after it. What it watches is its own."""

    material: MaterialTable | None = None
    term: Terms = Field(default_factory=dict)
    bond: Bonds = Field(default_factory=dict)
    t: Moment | None = None


class Resting(Changing):
    torque: Torque | None = None
    max_evaluations: Count | None = None
    curvature: StrictBool = False


class Minimising(Resting):
    nudge: StrictBool = True


class Stepping(Changing):
    scheme: Annotated[str | None, AnyCase] = None
    dt: Time | None = None
    tol: Positive | None = None
    until: str | None = None


class MinimizeStage(Minimising):
    do: Literal["minimize"]
    B: Applied | None = None


class RelaxStage(Resting):
    do: Literal["relax"]
    B: Applied | None = None


class RunStage(Stepping):
    do: Literal["run"]
    B: Applied | None = None
    duration: Duration
    every: Time | None = None
    snapshot_every: Time | None = None
    window: Window | None = None


class HysteresisStage(Minimising, Stepping):
    do: Literal["hysteresis"]
    fields: Annotated[list[Applied], Field(min_length=1)]
    step: Annotated[Tesla, Field(gt=0)] | None = None
    relax: StrictBool = False
    max_steps: Count | None = None
    snapshot_every: Count | None = None


class ModesStage(Changing):
    do: Literal["modes"]
    count: Count = 6


class BarrierStage(Changing):
    do: Literal["barrier"]
    end: Initial
    via: list[Initial] = Field(default_factory=list)
    images: Count | None = None
    region: Name | None = None


class VanishingStage(Changing):
    do: Literal["vanishing_field"]
    direction: Direction
    limit: Tesla | None = None
    tol: Positive = 1e-4


STAGES = {
    "minimize": MinimizeStage,
    "run": RunStage,
    "hysteresis": HysteresisStage,
    "relax": RelaxStage,
    "modes": ModesStage,
    "barrier": BarrierStage,
    "vanishing_field": VanishingStage,
}


def _listed(stages: Any) -> Any:
    if not isinstance(stages, list) or not stages:
        raise ValueError("give one stage or more, each under [[stage]], with double brackets")
    return stages


Stages = Annotated[list[Annotated[Any, chosen_by("do", STAGES)]], BeforeValidator(_listed)]
