"""The magnets that every program solves."""

from typing import NamedTuple

MS, A, GAMMA = 8e5, 1.3e-11, 2.211e5
Vector = tuple[float, float, float]


class Magnet(NamedTuple):
    """`m` is None for the paper's stripes."""

    cells: tuple[int, int, int]
    cell_size: Vector = (4e-9, 4e-9, 4e-9)
    alpha: float = 0.01
    Ku: float = 500
    m: Vector | None = None
    B: Vector = (0, 0, 0)


class Case(NamedTuple):
    magnet: Magnet
    duration: float  # of the run from stripes, in seconds
    saturating: float  # the field in which it is minimised, in tesla

    def near_saturation(self) -> Magnet:
        """The field is off the axis, so that no program can rest on a symmetric saddle."""
        return self.magnet._replace(m=(1, 0.1, 0), B=(self.saturating, self.saturating / 10, 0))


CASES = {
    "film": Case(Magnet((250, 250, 5)), 100e-12, 0.05),
    "layer": Case(Magnet((1024, 1024, 1)), 10e-12, 0.2),
    "cube": Case(Magnet((64, 64, 64)), 10e-12, 1.0),
}
TORQUE = 1.0  # A/m, at which a minimisation ends
TEN_FILMS = Magnet((790, 790, 5))
PROBLEM4 = Magnet((100, 25, 1), (5e-9, 5e-9, 3e-9), 0.02, 0, (1, 0.25, 0.1))
PROBLEM4_FIELD = (-24.6e-3, 4.3e-3, 0)
