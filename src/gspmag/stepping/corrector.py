"""What the gap between the extrapolated and the computed slow field says about a step.

The step has missed a share of dt times the rate that the final gap alone would give. Adding that
turns the Adams-Bashforth rule of the extrapolation into Adams-Moulton's, at no further evaluation.
"""

import math

import numpy as np

from gspmag.equation.composition import Equation
from gspmag.kernels.jit import kernel
from gspmag.kernels.simd import (
    lanes,
    largest_lane,
    load_first,
    maximum,
    prefetch,
    splat,
    sqrt,
    store_first,
)
from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import largest

_AHEAD = 256  # numbers to prefetch


@kernel
def _correct(
    out: Array, m: Array, fields: Array, weights: Array, factors: Array,
    worker: int, start: int, stop: int,
) -> float:  # fmt: skip
    peak, turning, damping = splat(m, 0), splat(m, factors[0, 0]), splat(m, factors[1, 0])
    for cell in range(start, stop, lanes(m)):
        used = stop - cell
        hx = hy = hz = splat(m, 0)
        for index in range(len(weights)):
            if weights[index] == 0:
                continue
            hx += load_first(fields, (index, 0, cell), used) * weights[index]
            hy += load_first(fields, (index, 1, cell), used) * weights[index]
            hz += load_first(fields, (index, 2, cell), used) * weights[index]
            for i in range(3):
                prefetch(fields, (index, i, cell + _AHEAD))
        if factors.shape[1] > 1:
            turning = load_first(factors, (0, cell), used)
            damping = load_first(factors, (1, cell), used)
        x, y = load_first(m, (0, cell), used), load_first(m, (1, cell), used)
        z = load_first(m, (2, cell), used)
        peak = maximum(
            peak, (hx * hx + hy * hy + hz * hz) * (turning * turning + damping * damping)
        )
        tx, ty, tz = hy * z - hz * y, hz * x - hx * z, hx * y - hy * x
        x, y, z = (
            x + (tx * turning + (y * tz - z * ty) * damping),
            y + (ty * turning + (z * tx - x * tz) * damping),
            z + (tz * turning + (x * ty - y * tx) * damping),
        )
        scale = 1 / sqrt(maximum(x * x + y * y + z * z, splat(m, 1e-30)))
        store_first(out, (0, cell), x * scale, used)
        store_first(out, (1, cell), y * scale, used)
        store_first(out, (2, cell), z * scale, used)
    return math.sqrt(largest_lane(peak, m))


class Corrector:
    def __init__(self, body: Body) -> None:
        self._grid = body.grid
        factors = [body.pace * body.presence * share for share in (body.precession, body.alpha)]
        varied = any(map(np.ndim, factors))
        rows = [body.flat(factor) if varied else [factor] for factor in factors]
        self._factors = np.array(rows, body.grid.dtype)

    @classmethod
    def of(cls, equation: Equation, t: float) -> "Corrector":
        if "alpha" in equation.varying:
            return cls(equation.body.at(t))
        corrector: Corrector = equation.keep(cls, lambda: cls(equation.body))
        return corrector

    def turn(self, out: Array, m: Array, fields: Array, weights: Array) -> float:
        """By the field weights @ fields, for a unit of time. Returns a bound on the angle."""
        grid = self._grid
        flat = out.reshape(3, -1), m.reshape(3, -1), fields.reshape(-1, 3, grid.cells)
        numbers = weights.astype(grid.dtype, copy=False), self._factors
        return largest(grid.team.share(_correct, grid.cells, *flat, *numbers))
