"""The Runge-Kutta pair of orders 5 and 4 by Dormand and Prince (1980): the yardstick.

    k_i = F(t + c_i dt, m + dt sum_j a_ij k_j),    error = dt sum_i e_i k_i

The last stage is the new m. It is projected onto the sphere, and its k starts the next step,
unless that has a new draw of noise or follows a jump in a signal.
"""

import math

import numpy as np

from gspmag.equation.model import Model
from gspmag.equation.twin import round_off
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import combine, copy, longest, normalise
from gspmag.stepping import limits, noise
from gspmag.stepping.adaptive import AdaptiveStepper, next_step

LABEL = "RK45"
ORDER = 5
HEAT_SOLVES = 0

_C = (1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1)
_A = (
    np.array([1 / 5]),
    np.array([3 / 40, 9 / 40]),
    np.array([44 / 45, -56 / 15, 32 / 9]),
    np.array([19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729]),
    np.array([9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656]),
    np.array([35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84]),
)
_E = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])


class Stepper(AdaptiveStepper):
    DEFAULT_TOL = 1e-6
    FULL_LOSS = 1e-4

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        super().__init__(model, tol, longest_step)
        self._k = self.grid.zeros(7, *model.m.shape)
        self._stage = self.grid.vector_field()
        self._noise = self.grid.vector_field() if self.equation.noise else None
        self._round_off = round_off(self.grid)
        self._restart()

    def stable_step(self) -> float:
        return limits.runge_kutta_turn(limits.DECAY_ERROR * self.loss) / self.fastest_wave

    def _restart(self) -> None:
        self._rate(self.model.m, self.model.t, self._k[0], with_energy=False)

    def crossed_edge(self) -> None:
        self._restart()

    def _rate(self, m: Array, t: float, out: Array, with_energy: bool) -> float | None:
        demag_energy = self.model.slow_field(m, self.within_piece(t), out, with_energy)
        if self._noise is not None:
            out += self._noise
        self._fastest = self.equation.to_rate(self.timeline.signals(t), m, out)
        return demag_energy

    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        model, k, stage = self.model, self._k, self._stage
        step = dt / self.time_unit
        if self._noise is not None:
            noise.draw(model, end - dt / 2, self._noise)
            self._noise *= 1 / math.sqrt(dt)
            self._restart()
        for i, (c, a) in enumerate(zip(_C, _A, strict=True), start=1):
            combine(self.grid, stage, model.m, k, step * a)
            if i == 6:
                normalise(self.grid, stage)
                model.hold_frozen(stage)
            t = end if c == 1 else model.t + c * dt
            demag_energy = self._rate(stage, t, k[i], with_energy and i == 6)
        error = longest(self.grid, k, step * _E)
        error /= self.allowed(dt, step * self._fastest, self.stiffest * self._round_off)
        self.wanted = next_step(dt, error, order=5, growth=4)
        if not error <= 1:
            return False
        copy(self.grid, model.m, stage)
        copy(self.grid, k[0], k[6])
        model.moved(end, None if "Ms" in self.equation.varying else demag_energy)
        return True
