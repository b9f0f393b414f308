"""The magnets that every program solves."""

import math
from typing import NamedTuple

MS, A, GAMMA = 8e5, 1.3e-11, 2.211e5
POLARISATION, XI = 1.0, 0.05  # of a current through the magnet
THREADS = 2
Vector = tuple[float, float, float]
_SMALL = 32768  # cells: enough for 2 threads, and for the kernels that only large meshes use


class Underlayer(NamedTuple):
    """Another material in the lowest layers of cells."""

    layers: int
    Ms: float
    A: float
    alpha: float
    Ku: float


class Magnet(NamedTuple):
    """`m` is None for the paper's stripes. `D` is interfacial, and the current `J` is along x."""

    cells: tuple[int, int, int]
    cell_size: Vector = (4e-9, 4e-9, 4e-9)
    alpha: float = 0.01
    Ku: float = 500
    m: Vector | None = None
    B: Vector = (0, 0, 0)
    Ms: float = MS
    A: float = A
    easy_axis: Vector = (1, 0, 0)
    D: float = 0
    J: float = 0
    T: float = 0
    disc: bool = False
    under: Underlayer | None = None
    sine: float = 0  # the frequency of a further field of 1 mT along y

    def small(self) -> "Magnet":
        """Narrower, but with the same layers and terms, so that it needs the same kernels."""
        nx, ny, nz = self.cells
        side = 8 * math.ceil(math.sqrt(_SMALL / nz) / 8)
        return self._replace(cells=(min(nx, side), min(ny, side), nz))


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


class Motion(NamedTuple):
    """`texture` names one of gspmag's states. It is relaxed without B and J to give the start."""

    magnet: Magnet
    duration: float
    texture: str | None = None


FILM = CASES["film"].magnet
# Cobalt on platinum, as in the example `skyrmion`. A step of the field shrinks the skyrmion.
_DISC = Magnet(
    (200, 200, 1),
    (2e-9, 2e-9, 0.4e-9),
    alpha=0.3,
    Ku=8e5,
    B=(0, 0, 0.05),
    Ms=5.8e5,
    A=1.5e-11,
    easy_axis=(0, 0, 1),
    D=3.5e-3,
    disc=True,
)
_PROBLEM5 = Magnet((32, 32, 4), (3.125e-9, 3.125e-9, 2.5e-9), alpha=0.1, Ku=0, J=1e12)
_COBALT = Underlayer(layers=2, Ms=1.4e6, A=3e-11, alpha=0.02, Ku=2e4)
MOTIONS = {
    "skyrmion": Motion(_DISC, 50e-12, "skyrmion"),
    "problem5": Motion(_PROBLEM5, 1e-9, "vortex"),
    "two-materials": Motion(FILM._replace(under=_COBALT), 10e-12),
}


def square(side: int, T: float = 0) -> Magnet:
    """One layer that starts to reverse, as in problem 4."""
    return Magnet((side, side, 1), Ku=0, m=PROBLEM4.m, B=PROBLEM4_FIELD, T=T)


def heun_step(magnet: Magnet) -> float:
    """OOMMF's fixed step with noise, in seconds. One cell has no spin waves, and allows more.

    It leaves the film's thermal energy about 5% too high, where ours is right to 1%: it feeds a
    spin wave of frequency omega by omega^4 dt^3 / 8, against its damping of alpha omega.
    """
    return 500e-15 if math.prod(magnet.cells) == 1 else 50e-15


# For each side of a square, the seconds that are timed at 0 K and at 300 K. A quarter goes before.
_SPANS = {
    1: (8e-9, 4e-9),
    4: (2e-9, 400e-12),
    20: (1e-9, 200e-12),  # OOMMF 2.1a0, as we built it, aborts on 16 x 16
    64: (400e-12, 40e-12),
    256: (200e-12, 8e-12),
    1024: (40e-12, 1.6e-12),
}
SIZES = {
    f"square-{side}-{T}K": Motion(square(side, T), span)
    for side, spans in _SPANS.items()
    for T, span in zip((0, 300), spans, strict=True)
}
# On these the cost of a call counts for more than the arithmetic.
SMALL = {
    "spin-warm": Motion(square(1, 300), 8e-9),
    "small-warm": Motion(square(16, 300), 400e-12),
    "small-driven": Motion(square(16)._replace(sine=10e9), 1e-9),
    "small-warm-driven": Motion(square(16, 300)._replace(sine=10e9), 400e-12),
}
SHORT_CALLS = Motion(square(32), 200e-12)  # in calls of 1 ps
RING_DOWN = Motion(Magnet((200, 200, 1), m=(1, 0, 0), B=(0.1, 0.01, 0)), 100e-12)
GRAINS = Motion(FILM, 10e-12)
