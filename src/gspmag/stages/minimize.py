"""One minimisation, with one row for its result."""

from dataclasses import dataclass
from typing import Any

from gspmag.equation.model import Model, State
from gspmag.minimiser.descent import Descent, Limits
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

    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits = limits

    def arguments(self) -> dict[str, Any]:
        return self.limits.arguments()

    def begin(self, model: Model) -> None:
        self.model, self._descent = model, Descent(model, self.limits)

    def advance(self) -> None:
        descent = self._descent
        descent.advance()
        if descent.outcome:
            mean, energies = observe(self.model)
            converged = descent.outcome == "converged"
            ending = {"torque_A_per_m": descent.torque, "steps": descent.steps}
            self.record({**mean, "converged": converged, **energies, **ending})
            self.outcome = descent.outcome
            del self._descent  # its history is large

    def result(self) -> MinimizeResult:
        row = self.rows[0]
        return MinimizeResult(
            row["converged"], self.outcome, row["torque_A_per_m"], row["steps"], row["E_total_J"]
        )

    def trouble(self) -> str:
        result = self.result()
        message = (
            f"the minimisation did not converge: it {result.reason}, with a torque of "
            f"{result.torque:.3g} A/m after {result.evaluations} evaluations"
        )
        return "" if result.converged else message

    def fraction(self) -> float:
        return 1.0 if self.outcome else self._descent.fraction()

    def inner_state(self) -> State:
        return self._descent.state()

    def resume(self, model: Model, inner_state: State) -> None:
        self.begin(model)
        self._descent.restore(inner_state)
