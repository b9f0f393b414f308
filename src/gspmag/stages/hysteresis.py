"""A sweep of the applied field, with a row for the state at rest in each field."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from itertools import islice
from typing import Any

from gspmag.equation.model import Model, State
from gspmag.magnet import checks
from gspmag.minimiser.descent import Descent, Limits, refuse_drives
from gspmag.minimiser.relaxation import Relaxation
from gspmag.stages import MOST_ROWS, Stage, field_columns, observe
from gspmag.stages.choice import Choice
from gspmag.stages.relax import AlongThePath
from gspmag.stages.settle import Settling, SteadyState

Method = Limits | tuple[Choice, SteadyState]


def choose_method(
    scheme: str | None,
    dt: float | None,
    tol: float | None,
    steady: SteadyState | None,
    torque: float | None,
    max_evaluations: int | None,
    nudge: bool = True,
    relax: bool = False,
) -> Method:
    """Refuses the arguments that the chosen way of relaxing would ignore."""
    in_time = {"dt": dt, "tol": tol, "steady": steady}
    minimising = {"torque": torque, "max_evaluations": max_evaluations}
    for name, value in (in_time if scheme is None else minimising).items():
        if value is not None:
            use = "needs a scheme" if scheme is None else "is for the minimiser, with no scheme"
            raise ValueError(f"{name} {use}")
    if checks.flag("relax", relax):
        if scheme is not None:
            raise ValueError("relax follows the damped path without time, so it takes no scheme")
        return AlongThePath.of(torque, max_evaluations)
    if scheme is None:
        return Limits.checked(torque, max_evaluations, nudge)
    checks.flag("nudge", nudge)  # in time there is none either way
    return Choice.checked(scheme, dt, tol), steady or SteadyState()


class Hysteresis(Stage):
    name = "hysteresis"
    sets_B = True

    def __init__(self, fields: Iterable[Sequence[float]], method: Method) -> None:
        super().__init__()
        if not isinstance(fields, Iterable):
            raise TypeError(f"fields must be a sequence of B vectors, not {fields!r}")
        listed = list(islice(fields, MOST_ROWS + 1))
        if not 0 < len(listed) <= MOST_ROWS:
            raise ValueError(f"fields must hold between 1 and {MOST_ROWS:,} B vectors")
        self.fields = [checks.vector(f"fields[{n}]", B) for n, B in enumerate(listed)]
        self.method = method

    def arguments(self) -> dict[str, Any]:
        if isinstance(self.method, Limits):
            way = ["relax"] * isinstance(self.method, AlongThePath)
            return {"fields": self.fields, "method": [self.method.arguments(), *way]}
        return {"fields": self.fields, "method": [asdict(part) for part in self.method]}

    def begin(self, model: Model) -> None:
        if not isinstance(self.method, Limits):
            self.method[0].prepare(model)
        elif not isinstance(self.method, AlongThePath):
            refuse_drives(model)
        self.model = model
        self._next_field()

    def _next_field(self) -> None:
        self.model.set_applied_field(self.fields[len(self.rows)])
        self._relaxation = self._new_relaxation()

    def _new_relaxation(self) -> Descent | Relaxation | Settling:
        if isinstance(self.method, AlongThePath):
            return Relaxation(self.model, self.method)
        if isinstance(self.method, Limits):
            return Descent(self.model, self.method)
        return Settling(self.model, *self.method)

    def advance(self) -> None:
        self._relaxation.advance()
        if not self._relaxation.outcome:
            return
        applied = field_columns(self.fields[len(self.rows)])
        mean, energies = observe(self.model)
        converged, steps = self._relaxation.outcome == "converged", self._relaxation.steps
        self.record({**applied, **mean, "converged": converged, **energies, "steps": steps})
        del self._relaxation  # before the next one allocates
        if self.outcome:  # an observer has ended the loop
            return
        if len(self.rows) < len(self.fields):
            self._next_field()
        else:
            self.outcome = self.trouble() or "converged at every field"

    def trouble(self) -> str:
        failed = sum(not row["converged"] for row in self.rows)
        message = f"{failed} of {len(self.rows)} fields did not converge: see the column converged"
        return message if failed else ""

    def fraction(self) -> float:
        return len(self.rows) / len(self.fields)

    def inner_state(self) -> State:
        return self._relaxation.state()

    def resume(self, model: Model, inner_state: State) -> None:
        self.model = model
        self._relaxation = self._new_relaxation()
        self._relaxation.restore(inner_state)
