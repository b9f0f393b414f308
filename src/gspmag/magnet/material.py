"""The constants of a ferromagnet, or of several side by side."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gspmag.magnet import by_cell, checks
from gspmag.magnet.bonds import checked_bonds
from gspmag.magnet.mesh import Mesh
from gspmag.magnet.varying import Varying

MU0 = 4e-7 * math.pi  # the value in OOMMF and mumax3
_ORTHOGONAL = 1e-4  # the largest cosine between two axes, which allows for rounded entries


def _saturation(name: str, value: Any) -> Any:
    if isinstance(value, Varying):  # the check is of the cells that are magnetic at t = 0
        return by_cell.numbers(checks.positive)(name, value)
    if np.ndim(value) == 0 and not callable(value):
        return checks.positive(name, value)
    Ms = by_cell.numbers(checks.not_negative)(name, value)
    if not callable(Ms) and not Ms.any():
        raise ValueError("Ms is zero in every cell, so the magnet is empty")
    return Ms


def _gamma(name: str, value: Any) -> float:
    if isinstance(value, Varying) or callable(value):
        raise TypeError(f"{name} must be a number: it varies neither by cell nor in time")
    return checks.positive(name, value)


_ANY_SIGN = by_cell.numbers(checks.finite)
_CHECKS = {
    "Ms": _saturation,
    **dict.fromkeys(("A", "alpha"), by_cell.numbers(checks.not_negative)),
    **dict.fromkeys(("Ku", "Ku2", "Kc1", "Kc2", "Kc3", "D_interface", "D_bulk"), _ANY_SIGN),
    "easy_axis": by_cell.directions,
    "gamma": _gamma,
}


def _is_open(value: Any) -> bool:
    """Whether it has no value until a place or a time is given."""
    return callable(value) or isinstance(value, Varying)


def _cubic_axes(axes: Any) -> tuple[Any, Any]:
    try:
        first, second = axes
    except (TypeError, ValueError):
        raise ValueError(f"cubic_axes must be two axes, not {axes!r}") from None
    first, second = (by_cell.directions("cubic_axes", axis) for axis in (first, second))
    shapes = {np.shape(axis) for axis in (first, second) if isinstance(axis, np.ndarray)}
    if not (_is_open(first) or _is_open(second)) and len(shapes) < 2:
        skew = np.abs(np.multiply(first, second).sum(axis=-1)) > _ORTHOGONAL
        if skew.any():
            raise ValueError(f"{by_cell.first_cell('cubic_axes', skew)[0]} must be orthogonal")
    return first, second


@dataclass(frozen=True)
class Material:
    """Ms in A/m, A in J/m, Gilbert's alpha, each K in J/m^3, each D in J/m^2, gamma in m/(A s).

    Each constant but gamma may also be an array by cell, or a function of the cell centres' x, y
    and z, or a `Varying`. A cell with Ms = 0 is empty. Axes are normalised. A negative Ku makes a
    hard axis. `bonds` are `Bonds`, of which the later decides.
    """

    Ms: Any
    A: Any
    alpha: Any
    Ku: Any = 0.0
    easy_axis: Any = (1.0, 0.0, 0.0)
    gamma: float = 2.211e5
    Ku2: Any = 0.0
    Kc1: Any = 0.0
    Kc2: Any = 0.0
    cubic_axes: Any = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    D_interface: Any = 0.0
    D_bulk: Any = 0.0
    Kc3: Any = 0.0
    bonds: Any = ()

    def __post_init__(self) -> None:
        for name, check in _CHECKS.items():
            object.__setattr__(self, name, check(name, getattr(self, name)))
        object.__setattr__(self, "cubic_axes", _cubic_axes(self.cubic_axes))
        object.__setattr__(self, "bonds", checked_bonds("bonds", self.bonds))
        has_dmi = any(_is_open(D) or np.any(D) for D in (self.D_interface, self.D_bulk))
        if not has_dmi and any(bonds.D for bonds in self.bonds):
            raise ValueError("Bonds: D sets a DMI, but D_interface and D_bulk are both 0")

    def __eq__(self, other: object) -> bool:
        return by_cell.equal(self, other)

    def __hash__(self) -> int:
        return hash(tuple(value for value in vars(self).values() if isinstance(value, float)))

    @property
    def exchange_length(self) -> Any:
        """sqrt(2 A / (mu0 Ms^2)), in metres. By cell it is infinite in the empty ones."""
        if _is_open(self.A) or _is_open(self.Ms):
            raise ValueError("exchange_length needs A and Ms as numbers or arrays, not functions")
        if np.ndim(self.A) == np.ndim(self.Ms) == 0:
            return math.sqrt(2 * self.A / MU0) / self.Ms
        magnetic = np.greater(self.Ms, 0)
        return np.where(
            magnetic, np.sqrt(2 * self.A / MU0) / np.where(magnetic, self.Ms, 1), np.inf
        )


def sampled(material: Material, mesh: Mesh) -> Material:
    """With arrays in place of functions, all checked against the mesh."""
    values = {
        name: by_cell.on_mesh(name, getattr(material, name), mesh, check)
        for name, check in _CHECKS.items()
    }
    axes = [by_cell.on_mesh("cubic_axes", a, mesh, by_cell.directions) for a in material.cubic_axes]
    given = [bonds.regions for bonds in material.bonds]
    labels = [by_cell.on_mesh("Bonds: regions", regions, mesh, _ANY_SIGN) for regions in given]
    if not any(map(_is_open, (*vars(material).values(), *material.cubic_axes, *given))):
        return material
    bonds = [replace(b, regions=r) for b, r in zip(material.bonds, labels, strict=True)]
    result = replace(material, **values, cubic_axes=tuple(axes), bonds=bonds)
    if any(isinstance(axis, Varying) for axis in axes):
        _cubic_axes(map(by_cell.at_start, axes))
    return result
