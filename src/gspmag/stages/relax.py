"""Relaxation along the damped path, with one row for its result."""

from typing import Any

from gspmag.equation.model import Model
from gspmag.magnet import checks
from gspmag.minimiser.descent import Limits
from gspmag.minimiser.relaxation import Relaxation
from gspmag.stages.minimize import Minimize

_MOST_EVALUATIONS = 500_000  # the path takes some ten times as many as the minimiser


class AlongThePath(Limits):
    """Limits that also say how a loop comes to rest."""

    @classmethod
    def of(cls, torque: float | None, max_evaluations: int | None) -> Limits:
        most = _MOST_EVALUATIONS if max_evaluations is None else max_evaluations
        return cls.checked(torque, most, nudge=False)


class Relax(Minimize):
    name = "relax"
    _work = "relaxation"

    def __init__(
        self, torque: float | None = None, max_evaluations: int | None = None, saddle: float = 0.0
    ) -> None:
        super().__init__(AlongThePath.of(torque, max_evaluations))
        self._saddle = checks.not_negative("saddle", saddle)

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | ({"saddle": self._saddle} if self._saddle else {})

    def begin(self, model: Model) -> None:
        self.model, self._search = model, Relaxation(model, self.limits, self._saddle)
