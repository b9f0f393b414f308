"""The tables that watch a stage: further columns, saved fields and a moving window."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from gspmag.problem.reading.schema.values import AnyCase, Direction, Name, Time
from gspmag.problem.reading.strict import Strict


def _short_for(key: str) -> BeforeValidator:
    """A word stands for a table with that one key."""
    return BeforeValidator(lambda given: {key: given} if isinstance(given, str) else given)


_OneOrMore = BeforeValidator(lambda given: given if isinstance(given, list) else [given])


class Watched(Strict):
    quantity: Name
    every: Time | None = None
    region: Name | None = None


class WindowTable(Strict):
    follow: Annotated[Literal["wall", "skyrmion"], AnyCase]
    axis: Annotated[Literal["x", "y", "z", "xy"] | None, AnyCase] = None
    region: Name | None = None
    entering: Direction | None = None
    beyond: Annotated[Literal["edge", "repeat"] | None, AnyCase] = None
    stay: Annotated[list[Name], _OneOrMore] = Field(default_factory=list)

    def along(self, size: Any) -> str:
        return self.axis or "xy"[size[1] > size[0]]


Quantities = Annotated[list[Annotated[Watched, _short_for("quantity")]], _OneOrMore]
Window = Annotated[WindowTable, _short_for("follow")]


class Observing(Strict):
    columns: Quantities = Field(default_factory=list)
    save: Quantities = Field(default_factory=list)


class OutputTable(Observing):
    topological_charge: StrictBool = False
