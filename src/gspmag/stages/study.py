"""A stage that studies the state and leaves it as it is. It has one row, and keeps its arrays."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, Generic, Protocol, TypeVar

from gspmag.equation.model import Model, State
from gspmag.linear.landscape import Landscape
from gspmag.linear.preconditioner import Preconditioner
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet import memory
from gspmag.stages import Stage, observe
from gspmag.terms.term import Term


class Search(Protocol):
    outcome: str  # "converged", or why not. Empty until it ends

    def advance(self) -> None: ...

    def fraction(self) -> float: ...

    def state(self) -> State: ...

    def restore(self, state: State) -> None: ...


S = TypeVar("S", bound=Search)


def refuse_drives(terms: Iterable[Term]) -> None:
    if drives := [type(term).__name__ for term in terms if not term.has_energy]:
        raise ValueError(
            f"stability, modes and barriers cannot take {' or '.join(drives)}: they belong to the "
            "energy, and such a term has none. Take it out of the terms."
        )


def stiffness_of(model: Model) -> Stiffness:
    refuse_drives(model.terms)
    landscape = Landscape(model)
    stiffness = Stiffness(landscape, Preconditioner(landscape), landscape.start)
    stiffness.require_symmetry()
    return stiffness


class Study(Stage, Generic[S]):
    @abstractmethod
    def _new_search(self, stiffness: Stiffness) -> S: ...

    @abstractmethod
    def _results_of(self, search: S) -> State:
        """The fields of the stage's result, but for `converged`."""

    @abstractmethod
    def _own_columns(self) -> dict[str, Any]: ...

    def _require_memory(self, stiffness: Stiffness, fields: int, advice: str) -> None:
        """`fields` are those of three doubles in each cell, at the peak."""
        needed = 24 * fields * stiffness.landscape.model.m[0].size
        if needed > memory.BASE and needed > (free := memory.available()):
            raise MemoryError(
                f"{self.name} needs about {needed / 1e9:,.1f} GB of memory, but "
                f"{free / 1e9:,.1f} GB are available. Use larger cells or {advice}."
            )

    def begin(self, model: Model) -> None:
        self.model, self._search = model, self._new_search(stiffness_of(model))

    def advance(self) -> None:
        search = self._search
        search.advance()
        if search.outcome:
            converged = search.outcome == "converged"
            self.results = self._results_of(search) | {"converged": converged}
            mean, energies = observe(self.model)
            self.record({**mean, "converged": converged, **energies, **self._own_columns()})
            self.outcome = search.outcome
            del self._search  # it is large

    def trouble(self) -> str:
        message = f"{self.name} did not converge, so the result is not to be trusted"
        return "" if self.outcome == "converged" else f"{message}: {self.outcome}"

    def fraction(self) -> float:
        return 1.0 if self.outcome else self._search.fraction()

    def inner_state(self) -> State:
        return self._search.state()

    def resume(self, model: Model, inner_state: State) -> None:
        self.begin(model)
        self._search.restore(inner_state)
