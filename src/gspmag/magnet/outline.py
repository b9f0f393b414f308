"""Which cells are magnetic, which are held, and which have a stray field."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gspmag.magnet import checks
from gspmag.magnet.magnetisation import cell_mask
from gspmag.magnet.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Outline:
    """Each mask is an array by cell or a function of x, y and z. `shape` may hold fractions."""

    shape: Any = None
    frozen: Any = None
    demag: Any = True  # or a mask
    smooth_bonds: bool = True

    def sampled(self, mesh: Mesh) -> "Outline":
        """Checked, with arrays of shape (nx, ny, nz, 1) for its masks."""
        shape = None if self.shape is None else cell_mask("shape", self.shape, mesh, fractions=True)
        if shape is not None and not shape.any():
            raise ValueError("shape holds no cell, so the magnet is empty")
        frozen = None if self.frozen is None else cell_mask("frozen", self.frozen, mesh)
        if callable(self.demag) or np.ndim(self.demag) > 2:
            mask = cell_mask("demag", self.demag, mesh)
            demag: Any = mask if mask.any() and not mask.all() else bool(mask.any())
        else:
            demag = checks.flag("demag", self.demag)
        return Outline(shape, frozen, demag, checks.flag("smooth_bonds", self.smooth_bonds))

    def keeping_functions(self, given: "Outline") -> "Outline":
        """Of a sampled one. A function goes on beyond the box, where a moving window needs it."""
        return replace(self, **{key: mask for key, mask in vars(given).items() if callable(mask)})
