"""Compiled statements. Each can run whole, or carry on after one of those inside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from gspmag.errors import SimulationError
from gspmag.mumax.language.parsing import ScriptError, Source
from gspmag.mumax.language.values import Run, Slots

_FAULTS = (ValueError, TypeError, ArithmeticError, MemoryError, OSError, SimulationError)


class Host(Protocol):
    """A call that takes long only leaves a `task`, which `work` then does."""

    task: Any

    def work(self, place: int) -> None:
        """`place` is the statement's number, at which a checkpoint can carry on."""

    def begin(self, text: str) -> None:
        """A statement at the top of the script is about to run."""


class Statement(Protocol):
    def run(self, v: Slots) -> None: ...

    def resume(self, v: Slots, place: int) -> bool:
        """If it holds that place, finish the work there and run on to its own end."""


@dataclass(slots=True)
class Simple:
    action: Run
    place: int
    host: Host
    source: Source
    node: Any

    def run(self, v: Slots) -> Any:
        try:
            value = self.action(v)
            if self.host.task is not None:
                self.host.work(self.place)
        except ScriptError:
            raise
        except RecursionError:
            raise self.source.error(self.node, "this is built from too many parts") from None
        except _FAULTS as error:
            cause = str(error) or "out of memory"
            if isinstance(error, OSError) and error.filename:
                cause = f"{error.filename}: {error.strerror}"
            raise self.source.error(self.node, cause) from None
        return value

    def resume(self, v: Slots, place: int) -> bool:
        if place == self.place:
            Simple(lambda v: None, place, self.host, self.source, self.node).run(v)
        return place == self.place


@dataclass(slots=True)
class Block:
    statements: Sequence[Statement]

    def run(self, v: Slots) -> None:
        for statement in self.statements:
            statement.run(v)

    def resume(self, v: Slots, place: int) -> bool:
        for index, statement in enumerate(self.statements):
            if statement.resume(v, place):
                Block(self.statements[index + 1 :]).run(v)
                return True
        return False


@dataclass(slots=True)
class If:
    condition: Callable[[Slots], bool]
    then: Statement
    otherwise: Statement

    def run(self, v: Slots) -> None:
        (self.then if self.condition(v) else self.otherwise).run(v)

    def resume(self, v: Slots, place: int) -> bool:
        return self.then.resume(v, place) or self.otherwise.resume(v, place)


@dataclass(slots=True)
class Loop:
    condition: Callable[[Slots], bool]
    body: Statement

    def run(self, v: Slots) -> None:
        condition, body = self.condition, self.body.run
        while condition(v):
            body(v)

    def resume(self, v: Slots, place: int) -> bool:
        if found := self.body.resume(v, place):
            self.run(v)
        return found
