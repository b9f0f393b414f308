"""What the schemes stand on: the dimensionless system, fixed steps, and step control."""

from typing import NamedTuple, Protocol

from gspmag.equation.model import State
from gspmag.stepping import twin as twin


class Interval(NamedTuple):
    """In seconds. `length` is as it was asked for, free of the round-off in end - start."""

    start: float
    length: float
    end: float


class Stepper(Protocol):
    def step(self, interval: Interval) -> bool:
        """Try one step. True once the model stands exactly at the interval's end."""

    def stride(self, interval: Interval, ahead: float) -> bool:
        """As one or more calls of `step`, for a caller that will run `ahead` seconds more."""

    def leave_interval(self) -> None:
        """The next step starts another."""

    def handover(self) -> State | None:
        """What the next stepper can go on from, after B or a constant has been set."""

    def state(self) -> State: ...

    def restore(self, state: State) -> None: ...
