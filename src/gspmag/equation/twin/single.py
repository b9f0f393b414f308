"""Which magnets have a twin in single precision, and that twin."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property

import numpy as np

from gspmag.equation.composition import Equation
from gspmag.equation.model import Model
from gspmag.kernels.register import aligned_zeros
from gspmag.magnet.grid import Array, Grid
from gspmag.terms.demag import Demag

EPSILON = float(np.finfo(np.float32).eps)
_FEWEST_CELLS = 10_000  # a smaller mesh gains less than loading more kernels costs
_allowed = ContextVar("allowed", default=True)


@contextmanager
def never() -> Iterator[None]:
    """For studies that compare schemes: what starts in here has no twin, so all pay alike."""
    before = _allowed.set(False)
    try:
        yield
    finally:
        _allowed.reset(before)


def round_off(grid: Grid) -> float:
    """The relative error of one rounding in the grid's arrays."""
    return float(np.finfo(grid.dtype).eps)


def _gains(grid: Grid) -> bool:
    return grid.cells >= _FEWEST_CELLS and grid.dtype == np.float64


def for_differences(grid: Grid) -> Grid:
    """The grid for steps and directions, whose round-off is relative to their own small size."""
    return grid.in_single() if _gains(grid) and _allowed.get() else grid


def stored_differences(grid: Grid, *count: int) -> Array:
    """Vector fields that only steer a search. They shape no field, so `never` leaves them light."""
    return aligned_zeros((*count, 3, *grid.shape), np.float32 if _gains(grid) else grid.dtype)


class Twin:
    """Has what a step reads of a `Model`. It counts its work there."""

    def __init__(self, model: Model) -> None:
        self.grid, self.body = model.grid.in_single(), copy.copy(model.body)
        self.body.grid = self.grid
        self.demag: Demag | None = model.demag and model.demag.on(self.body)
        self._terms, self._t = model.equation.terms, model.t

    @staticmethod
    def suits(model: Model) -> bool:
        """A slow term is a user's code, and always gets the model's own m."""
        return _gains(model.grid) and _allowed.get() and not model.equation.slow

    @classmethod
    def of(cls, model: Model) -> "Twin":
        twin: Twin = model.equation.keep(cls, lambda: cls(model))
        return twin

    @cached_property
    def equation(self) -> Equation:
        """Only for whole steps: the stray field by changes needs none."""
        return Equation(self.body, self._terms, self._t)

    def slow_field(self, m: Array, t: float, out: Array) -> None:
        if self.demag:
            self.demag.field(m, t, out, everywhere=False)
        else:
            out[...] = 0
