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
from gspmag.terms.field import Applied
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
            if isinstance(sign := getattr(self, end), Real):
                if abs(sign) != 1:
                    raise ValueError(f"OpenEnds: {end} must be 1, -1 or a direction, not {sign}")
                object.__setattr__(self, end, tuple(sign * along + 0.0))
        super().__post_init__()

    @cached_property
    def _last(self) -> dict[Any, Array]:
        """A moving window rebuilds the equation often, and mostly leaves the faces as they are."""
        return {}

    def _faces(self, cell: Cell, axis: int) -> Array:
        """Their M in A/m, the low one first."""
        body, mesh = cell.body, cell.mesh
        Ms = (body.Ms * body.present).transpose(np.argsort(body.grid.axes))[..., None]
        ends = [
            on_mesh(f"OpenEnds: {n}", getattr(self, n), mesh, DIRECTION) for n in ("left", "right")
        ]
        return np.stack(
            [(Ms * m).take(at, axis) for at, m in zip((0, -1), ends, strict=True)], axis
        )

    def pattern(self, cell: Cell) -> Vec:
        if self.axis in cell.mesh.periodic:
            raise ValueError(f"OpenEnds: the mesh is periodic along {self.axis}, so it has no ends")
        axis = "xyz".index(self.axis)
        faces = self._faces(cell, axis)
        if (key := (cell.mesh, faces.tobytes())) not in self._last:
            self._last.clear()
            self._last[key] = MU0 * of_continuation(cell.mesh, axis, faces)
        B: Vec = cell.body.spread(self._last[key])
        return B
