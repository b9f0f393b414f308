"""The stray field of a track's continuation beyond both ends, which cancels their charges.

Each end face is repeated outwards without end, with its shape and Ms, and with a fixed m.
w = -Ms m . B
"""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from gspmag.kernels.formula import Vec
from gspmag.magnet import checks
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.magnet.varying import Varying
from gspmag.terms.field import Applied
from gspmag.terms.linear import mapped
from gspmag.terms.stray.sources import of_continuation
from gspmag.terms.term import DIRECTION, Cell


@dataclass(frozen=True, eq=False)
class OpenEnds(Applied):
    """`left` and `right` are m beyond the low and the high end of `axis`.

    Each is 1 or -1 along that axis, a direction, or directions by cell, of which the end counts.
    """

    left: ByCell
    right: ByCell
    axis: str = "x"
    _: KW_ONLY
    name: str = "open_ends"

    checks = {  # noqa: RUF012
        **dict.fromkeys(("left", "right"), DIRECTION),
        "axis": lambda name, value: "xyz"[checks.axis(name, value)],
    }

    def __post_init__(self) -> None:
        along = np.eye(3)[checks.axis("OpenEnds: axis", self.axis)]
        for end in ("left", "right"):
            if isinstance(sign := getattr(self, end), Varying):
                raise TypeError(f"OpenEnds: {end} cannot vary in time")
            if isinstance(sign, Real):
                if abs(sign) != 1:
                    raise ValueError(f"OpenEnds: {end} must be 1, -1 or a direction, not {sign}")
                object.__setattr__(self, end, tuple(sign * along + 0.0))
        super().__post_init__()

    @cached_property
    def _known(self) -> dict[Any, Array]:
        """A moving window rebuilds the equation often, and mostly leaves the faces as they are."""
        return {}

    def _faces(self, cell: Cell, Ms: Any) -> Array:
        """Their M in A/m, the low one first."""
        body, axis = cell.body, "xyz".index(self.axis)
        filled = (body.present * cell.fill).transpose(np.argsort(body.grid.axes))
        faces = []
        for end, at in (("left", 0), ("right", -1)):
            m = on_mesh(f"OpenEnds: {end}", getattr(self, end), cell.mesh, DIRECTION)
            faces.append(((Ms * filled)[..., None] * m).take(at, axis))
        return np.stack(faces, axis)

    def pattern(self, cell: Cell) -> Vec:
        mesh, earlier = cell.mesh, self._known.copy()
        if self.axis in mesh.periodic:
            raise ValueError(f"OpenEnds: the mesh is periodic along {self.axis}, so it has no ends")
        self._known.clear()

        def tesla(Ms: Any) -> Array:
            faces = self._faces(cell, Ms)
            if (key := (mesh, faces.tobytes())) not in earlier:
                earlier[key] = MU0 * of_continuation(mesh, "xyz".index(self.axis), faces)
            return self._known.setdefault(key, earlier[key])

        B: Vec = cell.body.spread(mapped(cell.body.material.Ms, tesla, is_vector=True))
        return B
