"""The tables of further terms, and of their signals. Their keys are the arguments in Python."""

from typing import Annotated, Any, Literal, Self

from pydantic import StrictBool, model_validator

from gspmag.problem.reading.schema.values import (
    Angle,
    Applied,
    Current,
    Direction,
    Duration,
    Frequency,
    Index,
    Kelvin,
    Length,
    Moment,
    Name,
    Number,
    PerArea,
    Positive,
    Time,
    chosen_by,
    entries,
)
from gspmag.problem.reading.strict import Strict


class Pulse(Strict):
    kind: Literal["pulse"]
    duration: Time
    start: Moment = 0.0
    rise: Duration = 0.0


class Ramp(Strict):
    kind: Literal["ramp"]
    duration: Time
    start: Moment = 0.0


class Sine(Strict):
    kind: Literal["sine"]
    frequency: Frequency
    phase: Angle = 0.0
    start: Moment = 0.0


class Sinc(Strict):
    kind: Literal["sinc"]
    frequency: Frequency
    centre: Moment


class Samples(Strict):
    kind: Literal["samples"]
    file: str


class Constant(Strict):
    kind: Literal["constant"]


SIGNALS = {
    "pulse": Pulse,
    "ramp": Ramp,
    "sine": Sine,
    "sinc": Sinc,
    "samples": Samples,
    "constant": Constant,
}


class Switched(Strict):
    on: StrictBool = True


class Placed(Switched):
    region: Name | None = None


class Driven(Placed):
    signal: Annotated[Any, chosen_by("kind", SIGNALS)] = None


class Field(Driven):
    kind: Literal["field"]
    B: Applied


class ZhangLi(Driven):
    kind: Literal["zhang_li"]
    J: Annotated[tuple[Current, Current, Current], entries(3)]
    P: Number
    xi: Number


class Slonczewski(Driven):
    kind: Literal["slonczewski"]
    J: Current
    p: Direction
    P: Number
    Lambda: Positive = 1.0
    eps_prime: Number = 0.0
    thickness: Length | None = None


class SpinOrbit(Driven):
    kind: Literal["spin_orbit"]
    J: Current
    p: Direction
    damping_like: Number
    field_like: Number = 0.0
    thickness: Length | None = None


class Temperature(Placed):
    kind: Literal["temperature"]
    T: Kelvin
    seed: Index = 0


class Interlayer(Switched):
    kind: Literal["interlayer"]
    J: PerArea
    between: Annotated[tuple[Name, Name], entries(2)] | None = None
    layers: Annotated[tuple[Index, Index], entries(2)] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.between is None) == (self.layers is None):
            raise ValueError("give either between, with two regions, or layers, with two z indices")
        return self


TERMS = {
    "field": Field,
    "interlayer": Interlayer,
    "zhang_li": ZhangLi,
    "slonczewski": Slonczewski,
    "spin_orbit": SpinOrbit,
    "temperature": Temperature,
}
Term = Annotated[Any, chosen_by("kind", TERMS)]
