"""Uniaxial anisotropy along u, with a = m . u:

    w = Ku (1 - a^2) + Ku2 (1 - a^4),    B = (2 Ku a + 4 Ku2 a^3) u / Ms

As in OOMMF the energy is 0 in the easy directions, so for a negative Ku its part is -Ku a^2.
"""

import numpy as np

from gspmag.kernels.formula import Value, Vec
from gspmag.terms.term import Cell, LocalTerm, require_axis


class Anisotropy(LocalTerm):
    name = "anisotropy"

    def field(self, cell: Cell) -> Vec:
        Ku, Ku2, u = cell.material("Ku", "Ku2", "easy_axis")
        require_axis("easy_axis", u, abs(Ku) + abs(Ku2))
        a = cell.m @ u
        return (2 * Ku / cell.Ms * a + 4 * Ku2 / cell.Ms * a**3) * u

    def energy(self, cell: Cell) -> Value:
        Ku, Ku2, u = cell.material("Ku", "Ku2", "easy_axis")
        a = cell.m @ u
        return np.maximum(Ku, 0) - Ku * a**2 + Ku2 * (1 - a**4)

    def stiffness(self, cell: Cell) -> Value:
        Ku, Ku2 = cell.material("Ku", "Ku2")
        return (2 * abs(Ku) + 4 * abs(Ku2)) / cell.Ms

    def offset(self, cell: Cell) -> Vec:
        """With it the field of an easy axis along x is the paper's -Q (m_2 e_2 + m_3 e_3)."""
        (Ku,) = cell.material("Ku")
        return -2 * np.maximum(Ku, 0) / cell.Ms * cell.m
