"""The torque at which a magnet counts as at rest, and what round-off allows."""

import math

from gspmag.equation import twin
from gspmag.equation.model import Model
from gspmag.stepping.stiffness import Stiffness

DEFAULT_TORQUE = 1e-3  # A/m


class Target:
    """`torque` is the user's, in A/m. All else is in units of Ms."""

    def __init__(self, model: Model, torque: float | None) -> None:
        self.stiffest = Stiffness(model).total(model.equation.signals(model.t))
        self.round_off = twin.round_off(model.grid) * self.stiffest
        self.noise = 30 * self.round_off  # a torque that may stop falling
        default = max(DEFAULT_TORQUE / model.body.unit, 4 * self.round_off)
        self.goal = torque / model.body.unit if torque else default

    def fraction(self, first: float, now: float) -> float:
        """Of the way from one torque to the goal."""
        return math.log(first / now, first / self.goal) if self.goal < now < first else 0.0
