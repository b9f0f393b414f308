"""The torque of a current along z that a fixed layer has polarised along p (Slonczewski).

    B = hbar J / (e Ms t) (eps m x p + eps_prime p)

    eps = P Lambda^2 / (Lambda^2 + 1 + (Lambda^2 - 1) m . p)

t is the free layer's thickness. A positive J pulls m towards p.
"""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from gspmag.kernels.formula import Value, Vec
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.terms.constants import ELEMENTARY_CHARGE, HBAR
from gspmag.terms.linear import largest
from gspmag.terms.term import DIRECTION, NUMBER, POSITIVE, Cell, LocalTerm, Signal, require_axis


def optional_thickness(name: str, value: Any) -> Any:
    return None if value is None else POSITIVE(name, value)


def strength(term: Any, cell: Cell) -> Value:
    """hbar J / (e Ms t), for a term with `J`, `p` and `thickness`."""
    J, p, thickness = cell.constants(term, "J", "p", "thickness")
    require_axis(f"{type(term).__name__}: p", p, J)
    t = cell.mesh.size[2] if thickness is None else thickness
    return HBAR * J / (ELEMENTARY_CHARGE * cell.Ms * t)


def about_thickness(term: Any, cell: Cell) -> Iterator[str]:
    body, mesh = cell.body, cell.mesh
    filled = int(np.moveaxis(body.present, body.grid.axes.index(2), 0).any(axis=(1, 2)).sum())
    if term.thickness is not None or filled == mesh.cells[2]:
        return
    if largest(body, on_mesh("J", term.J, mesh, NUMBER)).any():
        yield (
            f"its thickness is by default the mesh's, {1e9 * mesh.size[2]:g} nm, but only "
            f"{1e9 * filled * mesh.cell_size[2]:g} nm of that is magnetic, so the torque is "
            "weaker than in the magnet alone. Give the thickness of the free layer"
        )


@dataclass(frozen=True, eq=False)
class Slonczewski(LocalTerm):
    """`J` in A/m^2, times `signal(t)`. `thickness` is in metres, and by default the mesh's."""

    J: ByCell
    p: ByCell
    P: ByCell
    Lambda: ByCell = 1.0
    eps_prime: ByCell = 0.0
    thickness: ByCell | None = None
    signal: Signal = None
    _: KW_ONLY
    name: str = "slonczewski"

    checks = {  # noqa: RUF012
        **dict.fromkeys(("J", "P", "eps_prime"), NUMBER),
        "p": DIRECTION,
        "Lambda": POSITIVE,
        "thickness": optional_thickness,
    }
    has_energy = False

    def field(self, cell: Cell) -> Vec:
        p, P, Lambda, eps_prime = cell.constants(self, "p", "P", "Lambda", "eps_prime")
        eps = P * Lambda**2 / (Lambda**2 + 1 + (Lambda**2 - 1) * (cell.m @ p))
        return strength(self, cell) * cell.signal * (eps * cell.m.cross(p) + eps_prime * p)

    def stiffness(self, cell: Cell) -> Value:
        P, Lambda, eps_prime = cell.constants(self, "P", "Lambda", "eps_prime")
        return abs(strength(self, cell)) * (abs(P) * np.maximum(Lambda**2, 1) / 2 + abs(eps_prime))

    def doubts(self, cell: Cell) -> Iterator[str]:
        return about_thickness(self, cell)
