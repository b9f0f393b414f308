"""The damped path without precession, dm/ds = -m x (m x h), at a fixed time.

It is stiff, and its rates are real but for a current's part. So it takes the Runge-Kutta-Chebyshev
steps of second order (Sommeijer, Shampine and Verwer, 1997), whose stable length grows as the
square of their stages. With h in units of Ms, the stages of a step ds are

    Y_j = (1 - mu_j - nu_j) Y_0 + mu_j Y_(j-1) + nu_j Y_(j-2) + ds (p_j F(Y_(j-1)) + q_j F(Y_0))
"""

import math
from functools import cache

import numpy as np

from gspmag.equation.composition import Equation
from gspmag.equation.model import Model, State
from gspmag.equation.twin import Workspace
from gspmag.errors import SimulationError
from gspmag.kernels.stencil import GIVEN, Stencil
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import combine, copy, longest, normalise
from gspmag.stepping.adaptive import next_step
from gspmag.terms.term import Cell

_TOL = 0.01  # radians in a step
_SHARE = 0.1  # of a step's motion, where that is less. So the path goes on to its very end
_DAMPING = 2.0  # of the stiff modes: each step leaves them less than two thirds
_REACH = 0.5  # the stable ds times the fastest rate, over the square of the stages
_MOST_STAGES = 150  # round-off grows as their square
_F0, _F, _Y0, _YA, _YB = range(5)


@cache
def _coefficients(stages: int) -> list[tuple[float, float, float, float]]:
    """mu, nu, p and q of each stage, from Chebyshev's T_j and its two derivatives at w0."""
    w0 = 1 + _DAMPING / stages**2
    T = [(1.0, 0.0, 0.0), (w0, 1.0, 0.0)]
    for _ in range(stages - 1):
        (a, da, dda), (b, db, ddb) = T[-2:]
        T.append((2 * w0 * b - a, 2 * b + 2 * w0 * db - da, 4 * db + 2 * w0 * ddb - dda))
    w1 = T[-1][1] / T[-1][2]
    scales = [T[max(j, 2)][2] / T[max(j, 2)][1] ** 2 for j in range(stages + 1)]
    rows = [(0.0, 0.0, 0.0, scales[1] * w1)]
    for j in range(2, stages + 1):
        ratio, rest = scales[j] / scales[j - 1], 1 - scales[j - 1] * T[j - 1][0]
        p = 2 * w1 * ratio
        rows.append((2 * w0 * ratio, -scales[j] / scales[j - 2], p, -rest * p))
    return rows


def _damping(equation: Equation) -> Stencil:
    field = GIVEN + equation.fields(equation.local, torque_only=True) / equation.tesla
    rate = Cell.m.cross(field.cross(Cell.m)) * equation.body.in_cells(equation.body.mobility)
    return equation.stencil(dict(enumerate(rate)), peak=rate @ rate)


class Flow:
    """`torque` is the largest |m x h| in units of Ms."""

    def __init__(self, model: Model, stiffest: float) -> None:
        self._model, self._stiffest = model, stiffest
        self._signals = model.equation.signals(model.t)
        self._space = Workspace(model, 5)
        self._wanted = 0.1 / stiffest
        self.evaluations = 0
        self.torque = math.inf
        self.is_exact = False  # whether that has all its digits

    def _rate(self, m: Array, out: Array) -> float:
        equation = self._space.equation
        self._space.slow_field(m, self._model.t, out)
        self.evaluations += 1
        parts = (tuple(field.reshape(3, -1)) for field in (m, out, out))
        stencil: Stencil = equation.keep(_damping, lambda: _damping(equation))
        return math.sqrt(stencil.run((0, 0, *self._signals), *parts))

    def measure(self) -> None:
        """Comes before the first step."""
        self._space.take(self._space.gear.way_for(0.0, math.inf), kept=[])
        self.torque, self.is_exact = self._rate(self._space.m, self._space.fields[_F0]), True
        if not math.isfinite(self.torque):
            raise SimulationError(
                "The field is not finite. Check the units of B, of the cells and of the material."
            )

    def step(self, most_evaluations: int) -> None:
        """Try one."""
        most = max(2, min(most_evaluations, _MOST_STAGES))
        ds = min(self._wanted, _REACH * (most**2 - 1) / self._stiffest)
        stages = min(most, max(2, math.ceil(math.sqrt(1 + ds * self._stiffest / _REACH))))
        allowed = min(_TOL, _SHARE * ds * self.torque)
        space, before = self._space, self._space.round_off
        space.take(space.gear.way_for(allowed / max(1, stages**2 / 30), math.inf), kept=[_F0])
        fields, grid = space.fields, space.equation.body.grid
        if space.round_off < before:  # the first rate is too coarse for this step
            self.measure()
            return

        for slot in (_Y0, _YA, _YB):
            copy(grid, fields[slot], space.m)
        last, older = _YA, _YB
        for mu, nu, p, q in _coefficients(stages):
            weights = np.zeros(len(fields))
            weights[[_F0, _F, _Y0, last]] = ds * q, ds * p, 1 - mu - nu, mu
            if p:
                self._rate(fields[last], fields[_F])
            combine(grid, fields[older], fields[older], fields, weights, nu)
            last, older = older, last
        normalise(grid, fields[last])
        torque = self._rate(fields[last], fields[_F])

        weights = np.zeros(len(fields))
        weights[[_F0, _F, _Y0, last]] = 0.4 * ds, 0.4 * ds, 0.8, -0.8
        error = longest(grid, fields, weights) / max(allowed, 4 * stages**2 * space.round_off)
        self._wanted = next_step(ds, error, order=3, growth=4)
        if error <= 1:
            self.torque, self.is_exact = torque, not space.gear.has_twin
            copy(grid, fields[_F0], fields[_F])
            copy(grid, m := space.trial(space.m), fields[last])
            space.accept(m, self._model.t, lambda: None)

    def state(self) -> State:
        numbers = self._wanted, self.evaluations, self.torque, self.is_exact
        return {"rate": self._space.fields[: _F0 + 1], "numbers": numbers} | self._space.state()

    def restore(self, state: State) -> None:
        self._space.restore(state["rate"], state)
        self._wanted, self.evaluations, self.torque, self.is_exact = state["numbers"]
