"""One minimisation, with one row for its result."""

from dataclasses import dataclass
from typing import Any

from gspmag.equation.model import Model, State
from gspmag.minimiser.descent import Descent, Limits, refuse_drives
from gspmag.minimiser.relaxation import Relaxation
from gspmag.stages import Stage, observe


@dataclass(frozen=True)
class MinimizeResult:
    """`torque` is the largest |m x H| in A/m, and `energy` the total in joules."""

    converged: bool
    reason: str
    torque: float
    evaluations: int
    energy: float


class Minimize(Stage):
    name = "minimize"
    _work = "minimisation"
    _search: Descent | Relaxation

    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits = limits

    def arguments(self) -> dict[str, Any]:
        return self.limits.arguments()

    def begin(self, model: Model) -> None:
        refuse_drives(model)
        self.model, self._search = model, Descent(model, self.limits)

    def advance(self) -> None:
        search = self._search
        search.advance()
        if search.outcome:
            mean, energies = observe(self.model)
            converged = search.outcome == "converged"
            ending = {"torque_A_per_m": search.torque, "steps": search.steps}
            self.record({**mean, "converged": converged, **energies, **ending})
            self.outcome = search.outcome
            del self._search  # its history is large

    def result(self) -> MinimizeResult:
        row = self.rows[0]
        return MinimizeResult(
            row["converged"], self.outcome, row["torque_A_per_m"], row["steps"], row["E_total_J"]
        )

    def trouble(self) -> str:
        result = self.result()
        message = (
            f"the {self._work} did not converge: it {result.reason}, with a torque of "
            f"{result.torque:.3g} A/m after {result.evaluations} evaluations"
        )
        return "" if result.converged else message

    def fraction(self) -> float:
        return 1.0 if self.outcome else self._search.fraction()

    def inner_state(self) -> State:
        return self._search.state()

    def resume(self, model: Model, inner_state: State) -> None:
        self.begin(model)
        self._search.restore(inner_state)
