"""A large magnet once more, in single precision, for work whose error bound can afford that.

A register then holds twice the cells, and half the bytes move, which halves the time.
"""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from gspmag.equation.composition import Equation
from gspmag.equation.model import Model
from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array, Grid
from gspmag.terms.demag import Demag

EPSILON = float(np.finfo(np.float32).eps)
FEWEST_CELLS = 10_000  # a smaller mesh gains less than loading more kernels costs
_allowed = ContextVar("allowed", default=True)


def is_worthwhile(grid: Grid) -> bool:
    return grid.cells >= FEWEST_CELLS and grid.dtype == np.float64 and _allowed.get()


def has_stray_field(model: Model) -> bool:
    """Whether the twin would take the model's convolutions."""
    return is_worthwhile(model.grid) and model.demag is not None and not model.equation.slow


@contextmanager
def never() -> Iterator[None]:
    """For studies that compare schemes: what starts in here has no twin, so all pay alike."""
    before = _allowed.set(False)
    try:
        yield
    finally:
        _allowed.reset(before)


@kernel
def _widen(x: Array, y: Array, z: Array, wide_x: Array, wide_y: Array, wide_z: Array) -> None:
    for n in range(len(x)):
        a, b, c = np.float64(x[n]), np.float64(y[n]), np.float64(z[n])
        scale = 1 / np.sqrt(max(a * a + b * b + c * c, 1e-30))
        wide_x[n] = x[n] = a * scale
        wide_y[n] = y[n] = b * scale
        wide_z[n] = z[n] = c * scale


class Twin:
    """Has what a step reads of a `Model` without slow terms. It counts its work there."""

    def __init__(self, model: Model) -> None:
        self.grid, self.body = model.grid.in_single(), copy.copy(model.body)
        self.body.grid = self.grid
        self.equation = Equation(self.body, model.equation.terms, model.t)
        self.demag: Demag | None = model.demag and model.demag.on(self.body)

    @classmethod
    def of(cls, model: Model) -> "Twin":
        twin: Twin = model.equation.keep(cls, lambda: cls(model))
        return twin

    def slow_field(self, m: Array, t: float, out: Array) -> None:
        if self.demag:
            self.demag.field(m, t, out)
        else:
            out[...] = 0

    def hand_over(self, m: Array, model: Model, t: float) -> None:
        """The model takes m, at length 1 in double precision. m becomes that, rounded.

        So the model's m alone determines the next step, as a checkpoint needs.
        """
        self.grid.team.share_cells(_widen, (*m.reshape(3, -1), *model.m.reshape(3, -1)))
        model.moved(t)
        model.hold_frozen(m)
