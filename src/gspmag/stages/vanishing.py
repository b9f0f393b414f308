"""The field along a direction at which the state vanishes."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.stiffness import Stiffness
from gspmag.linear.vanishing import Vanishing
from gspmag.magnet import checks
from gspmag.magnet.grid import Array
from gspmag.stages.study import Study


@dataclasses.dataclass(frozen=True, eq=False)
class VanishingResult:
    """`field` is the part of `B` along the direction, and infinite if the state does not vanish.

    The state held in each of `fields`, with these `curvatures`, and `state` is m in the last.
    All are in tesla. `kind` is "fold", "symmetry", "jump" or "none".
    """

    field: float
    error: float
    B: Array
    kind: str
    fields: Array = dataclasses.field(repr=False)
    curvatures: Array = dataclasses.field(repr=False)
    state: Array = dataclasses.field(repr=False)
    converged: bool

    def table(self) -> dict[str, Array]:
        return {"B_T": self.fields, "curvature_T": self.curvatures}


class VanishingField(Study[Vanishing]):
    name = "vanishing_field"

    def __init__(
        self, direction: Sequence[float], limit: float | None = None, tol: float = 1e-4
    ) -> None:
        super().__init__()
        self.direction = checks.vector("direction", direction)
        if not any(self.direction):
            raise ValueError("direction must not be the zero vector")
        self.limit = None if limit is None else checks.finite("limit", limit)
        self.tol = checks.positive("tol", tol)
        if not 1e-7 <= self.tol <= 0.1:
            raise ValueError(f"tol is a share of the field, from 1e-7 to 0.1, not {tol:g}")

    def arguments(self) -> dict[str, Any]:
        return {"direction": self.direction, "limit": self.limit, "tol": self.tol}

    def _new_search(self, stiffness: Stiffness) -> Vanishing:
        direction = np.divide(self.direction, np.abs(self.direction).max())
        return Vanishing(stiffness, direction / np.linalg.norm(direction), self.limit, self.tol)

    def _results_of(self, search: Vanishing) -> State:
        course, tesla = search.course, search.landscape.tesla
        return {
            "field": float(course.end * tesla),
            "error": float(course.error * tesla),
            "B": search.applied(course.end),
            "kind": course.kind,
            "fields": np.array(course.fields) * tesla,
            "curvatures": search.curvatures() * tesla,
            "state": search.landscape.outward_state(search.m),
        }

    def _own_columns(self) -> dict[str, Any]:
        return {f"vanishing_{name}_T": self.results[name] for name in ("field", "error")}

    def result(self) -> VanishingResult:
        return VanishingResult(**self.results)
