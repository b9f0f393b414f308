"""The tables of signals. Their keys are the arguments in Python."""

from typing import Annotated, Any, Literal

from pydantic import StrictInt

from gspmag.problem.reading.schema.values import (
    Angle,
    Duration,
    Frequency,
    Moment,
    Name,
    Time,
    chosen_by,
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
    column: StrictInt | Name | None = None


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
Signal = Annotated[Any, chosen_by("kind", SIGNALS)]
