"""The stiffness K of a state: K u = (m . B) u - P dB(u), for a tilt u across m.

That is minus the change of the field across m. It comes from a central difference of the terms'
own formulas. The stray field is linear, so it is evaluated once, on u itself.

A vector here holds two numbers for each cell: u along two axes across m, times the root of the
cell's weight. So K is a symmetric matrix. Blocks of vectors are columns, as scipy has them.
"""

from collections.abc import Callable

import numpy as np

from gspmag.linear.landscape import Landscape, along, longest, unit
from gspmag.linear.preconditioner import Preconditioner
from gspmag.magnet.grid import Array

_STEP = 2.0**-18  # radians: the difference's round-off and its truncation are alike here
_NOISE = 1e-10  # both together, as a share of the stiffest field
_ASYMMETRY = 1e-5


def _by_column(function: Callable[[Array], Array], block: Array) -> Array:
    """A real, linear function of a vector, applied to each column."""
    out = np.empty(block.shape, block.dtype, order="F")
    for n, column in enumerate(block.T):
        out.real[:, n] = function(column.real)
        if np.iscomplexobj(block):
            out.imag[:, n] = function(column.imag)
    return out


def quarter_turn(block: Array) -> Array:
    """m x u."""
    first, second = np.split(block, 2)
    return np.concatenate([-second, first])


class Stiffness:
    """Valid until the landscape's field changes. `torque` is the largest at m."""

    def __init__(self, landscape: Landscape, preconditioner: Preconditioner, m: Array) -> None:
        self.landscape, self.preconditioner, self.m = landscape, preconditioner, m
        self.size, self.soft = 2 * landscape.cells, preconditioner.soft
        self.noise = _NOISE * landscape.stiffest
        first = unit(np.cross(m, np.eye(3)[:, np.abs(m).argmin(axis=0)], axis=0))
        self._axes = np.array([first, np.cross(m, first, axis=0)], order="C")
        self._root = np.sqrt(landscape.weight)
        self._slow = landscape.slow_field(m).copy()
        self._shifted = landscape.grid.vector_field()
        self.force = landscape.force(m, self._slow)
        self.torque = longest(self.force)

    def at(self, m: Array) -> "Stiffness":
        return Stiffness(self.landscape, self.preconditioner, m)

    def tilt(self, vector: Array) -> Array:
        return np.asarray(np.einsum("ain,an->in", self._axes, vector.reshape(2, -1) / self._root))

    def vector(self, tilt: Array) -> Array:
        """Of the part across m."""
        return np.concatenate([along(axis, tilt) * self._root for axis in self._axes])

    def _resistance(self, vector: Array) -> Array:
        landscape, tilt = self.landscape, self.tilt(vector)
        scale = _STEP / (longest(tilt) or 1.0)
        tilt *= scale
        if landscape.model.equation.slow:
            change = landscape.force(self.m - tilt) - landscape.force(self.m + tilt)
        else:
            stray, shifted = landscape.stray_field(tilt), self._shifted
            change = landscape.force(self.m - tilt, np.subtract(self._slow, stray, out=shifted))
            change -= landscape.force(self.m + tilt, np.add(self._slow, stray, out=shifted))
        return self.vector(change) / (2 * scale)

    def __call__(self, block: Array) -> Array:
        return _by_column(self._resistance, block)

    def precondition(self, block: Array) -> Array:
        return _by_column(lambda v: self.vector(self.preconditioner(self.tilt(v))), block)

    def within(self, basis: Array) -> Array:
        """K as a small matrix, for real and orthonormal columns."""
        matrix = basis.T @ self(basis)
        return np.asarray(matrix + matrix.T) / 2

    def random(self, count: int, seed: int) -> Array:
        """Smooth vectors of length 1, which have no symmetry."""
        block = np.random.default_rng(seed).standard_normal((count, self.size)).T
        block = self.precondition(self.precondition(block))
        return np.asarray(block / np.linalg.norm(block, axis=0))

    def require_symmetry(self) -> None:
        pair = self.random(2, seed=0)
        resisted = self(pair)
        products = pair.T @ resisted
        allowed = _ASYMMETRY * np.abs(products).max() + 10 * self.noise
        if abs(products[0, 1] - products[1, 0]) > allowed:
            raise ValueError(
                "the field is not the gradient of a smooth energy, so the state has no stiffness. "
                "Check the terms of your own: each field must be -1 / (mu0 Ms) times the "
                "derivative of an energy density by m"
            )
