"""A cheap stand-in for the inverse of the stiffness: (s_i - c Laplacian)^-1 for component i.

c is the exchange, and the shift s_i is about what the other terms put against a tilt along axis i.
So in a film it is Ms out of the plane, and far less in it.
"""

import numpy as np

from gspmag.linear.landscape import Landscape, across
from gspmag.magnet.grid import Array
from gspmag.stepping.heat import HeatSolver

_SHARE = 0.06  # of the hardest axis's field, which waves along the other axes feel as well
_LEAST = 1e-6
_PROBE = 1e-4  # radians


def _hardness(landscape: Landscape) -> Array:
    """Of each axis over the easiest, from the energies of uniform states."""
    uniform = np.eye(3)[:, :, None] * np.ones(landscape.cells)
    sums = np.array([landscape.energy(m) + landscape.energy(-m) for m in uniform])
    return np.asarray((sums - sums.min()) / (landscape.joules * landscape.weight.sum()))


def _least_resistance(landscape: Landscape, m: Array) -> float:
    """The least stiffness against turning all of m towards one of the axes."""
    force, found = landscape.force(m), []
    for axis in np.eye(3):
        tilt = across(m, axis[:, None] * np.ones(landscape.cells))
        if (size := landscape.dot(tilt, tilt)) > landscape.weight.sum() / 2:
            change = force - landscape.force(m + _PROBE * tilt)
            found.append(abs(landscape.dot(tilt, change)) / (_PROBE * size))
    return min(found)


class Preconditioner:
    """Tuned at the landscape's start. `soft` is the scale of the low curvatures there."""

    def __init__(self, landscape: Landscape) -> None:
        self.landscape, grid, model = landscape, landscape.grid, landscape.model
        exchange, hardness = max(model.equation.largest_diffusion, 0.0), _hardness(landscape)
        lengths = [n * d for n, d in zip(grid.shape, grid.spacing, strict=True) if n > 1]
        self.soft = float(
            _least_resistance(landscape, landscape.start)
            + _SHARE * max(hardness.max(), model.demag is not None)
            + exchange / max(lengths, default=np.inf) ** 2
            + _LEAST
        )
        self._shifts = self.soft + hardness
        self._solvers = [HeatSolver(grid, exchange / shift) for shift in self._shifts]
        fill, self._work = landscape.by_cell(landscape.body.fill), grid.vector_field()
        self._root = np.sqrt(landscape.weight / fill)
        self._scale = self._root * fill
        # A sliver of a cell hardly pulls on the rest, so it gets the inverse of the diagonal too.
        bonds = sum(2 / d**2 for n, d in zip(grid.shape, grid.spacing, strict=True) if n > 1)
        diagonal = self._shifts[:, None] + exchange * bonds
        self._slivers = (1 - fill) / diagonal if fill.min() < 1 else None

    def __call__(self, field: Array) -> Array:
        """The result is not across m."""
        landscape = self.landscape
        self._work[...] = 0
        landscape.unpack(field * self._scale, self._work)
        for solver, component in zip(self._solvers, self._work.reshape(3, -1), strict=True):
            solver.solve(component)
        landscape.model.counts["heat_solves"] += 3
        solved = landscape.packed(self._work)
        solved /= self._root
        solved /= self._shifts[:, None]
        if self._slivers is not None:
            solved += self._slivers * field
        return solved
