"""What an observer is to a stage, and the observers of one stage together."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any

from gspmag.equation.model import Model, State
from gspmag.errors import InputWarning

if TYPE_CHECKING:
    from gspmag.stages import Stage


class Observer(ABC):
    """It serves one stage at a time. `every` is in seconds, and None means the table's rows."""

    every: float | None = None
    makes_rows = False  # at its own times
    is_standard = False  # whether a column of the same name can only hold the same
    stages: tuple[str, ...] = ()  # the only ones that can take it, if there are such

    model: Model

    def attach(self, stage: Stage, simulation: Any) -> None:
        """`simulation` is what a user's function is given."""
        self.stage, self.simulation, self._warned = stage, simulation, False

    @abstractmethod
    def description(self) -> Any:
        """As JSON, for the key of a checkpoint."""

    def check(self, term_names: Iterable[str]) -> None:  # noqa: B027
        """Look its names up, and refuse one that a magnet with these terms lacks."""

    def begin(self) -> None:
        """Not when the stage is resumed."""
        self.check(self.model.term_names)

    def columns(self) -> dict[str, float]:
        return {}

    def look(self) -> None:  # noqa: B027
        """At each of its times, after any row. It may set the stage's outcome."""

    @property
    def follows_steps(self) -> bool:
        return False

    def after_step(self, before: float) -> None:  # noqa: B027
        """If it follows steps. This one began at the time `before`."""

    def state(self) -> State:
        return {}

    def restore(self, state: State) -> None:  # noqa: B027
        pass

    def warn_once(self, message: str) -> None:
        if not self._warned:
            self._warned = True
            warnings.warn(f"at t = {self.model.t:.6g} s {message}", InputWarning, stacklevel=2)


class Observers(list[Observer]):
    """`due` are the periods that end at this moment, with None for the table's own."""

    def check(self, term_names: Collection[str]) -> None:
        for observer in self:
            observer.check(term_names)

    def begin(self, model: Model) -> None:
        for observer in self:
            observer.model = model
        for observer in self:
            observer.begin()

    def add_columns(self, row: dict[str, Any], due: Collection[float | None] | None) -> None:
        """With no `due`, as in the row at which one has stopped the stage, all give theirs."""
        for observer in self:
            if due is None or observer.every is None or observer.every in due:
                for name, value in observer.columns().items():
                    if name in row and not observer.is_standard:
                        raise ValueError(f"the table has a column {name!r} already: give a name")
                    row.setdefault(name, value)

    def look(self, due: Collection[float | None]) -> None:
        for observer in self:
            if observer.every in due:
                observer.look()

    def state(self) -> list[State]:
        return [observer.state() | {"warned": observer._warned} for observer in self]

    def resume(self, model: Model, states: list[State]) -> None:
        for observer, state in zip(self, states, strict=True):
            observer.model, observer._warned = model, state["warned"]
            observer.restore(state)
            if not observer.stage.outcome:
                observer.check(model.term_names)
