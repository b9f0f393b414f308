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

    def leave_interval(self) -> None:
        """The next step starts another."""

    def state(self) -> State: ...

    def restore(self, state: State) -> None: ...
