"""The torque of a spin current, polarised along p, from a current in a heavy metal underneath.

    B = hbar J / (2 e Ms t) (damping_like m x p + field_like p)

It is Slonczewski's with Lambda = 1. A positive J damping_like pulls m towards p.
"""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass

from gspmag.kernels.formula import Value, Vec
from gspmag.magnet.by_cell import ByCell
from gspmag.terms.slonczewski import about_thickness, optional_thickness, strength
from gspmag.terms.term import DIRECTION, NUMBER, Cell, LocalTerm, Signal


@dataclass(frozen=True, eq=False)
class SpinOrbit(LocalTerm):
    """`J` in A/m^2, times `signal(t)`. `thickness` is in metres, and by default the mesh's."""

    J: ByCell
    p: ByCell
    damping_like: ByCell
    field_like: ByCell = 0.0
    thickness: ByCell | None = None
    signal: Signal = None
    _: KW_ONLY
    name: str = "spin_orbit"

    checks = {  # noqa: RUF012
        **dict.fromkeys(("J", "damping_like", "field_like"), NUMBER),
        "p": DIRECTION,
        "thickness": optional_thickness,
    }
    has_energy = False

    def field(self, cell: Cell) -> Vec:
        p, damping_like, field_like = cell.constants(self, "p", "damping_like", "field_like")
        scale = strength(self, cell) / 2 * cell.signal
        return scale * (damping_like * cell.m.cross(p) + field_like * p)

    def stiffness(self, cell: Cell) -> Value:
        damping_like, field_like = cell.constants(self, "damping_like", "field_like")
        return abs(strength(self, cell)) / 2 * (abs(damping_like) + abs(field_like))

    def doubts(self, cell: Cell) -> Iterator[str]:
        return about_thickness(self, cell)
