"""The force that m exerts on the lattice, by the coupling of `terms.Magnetoelastic`.

f_a = sum over b of d(stress_ab)/db,    stress_aa = B1 m_a^2,    stress_ab = B2 m_a m_b
"""

import numpy as np
from numpy.typing import ArrayLike

from gspmag.analysis.differences import derivative
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.magnet.grid import Array
from gspmag.magnet.magnetisation import unit_vectors
from gspmag.magnet.mesh import Mesh
from gspmag.terms.term import NUMBER


def magnetoelastic_force(mesh: Mesh, m: ArrayLike, B1: ByCell, B2: ByCell) -> Array:
    """In N/m^3, shaped like m. It leaves out the tractions at surfaces and steps in B1 or B2."""
    unit, force = unit_vectors(m, mesh), np.zeros((*mesh.cells, 3))
    normal, shear = (
        np.expand_dims(on_mesh(name, NUMBER(name, value), mesh, NUMBER), -1)
        for name, value in (("B1", B1), ("B2", B2))
    )
    for b in range(3):
        slope = derivative(mesh, unit, b)
        coupling = np.where(np.arange(3) == b, normal, shear)
        force += coupling * (slope * unit[..., b, None] + unit * slope[..., b, None])
    return force
