"""A user's own term, as formulas that are compiled like those of the built-in terms."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag.kernels.formula import ZERO, Node, Value, Vec, where_positive
from gspmag.kernels.stencil import in_layer
from gspmag.magnet.varying import Varying
from gspmag.terms.linear import parts
from gspmag.terms.term import NUMBER, VECTOR, Cell, LocalTerm


class FormulaCell(Cell):
    """A `Cell` whose differences are exact, since the formula need not be linear in them."""

    def __init__(self, cell: Cell, joins_layers: bool) -> None:
        vars(self).update(vars(cell), _torque_only=False)
        self._joins_layers = joins_layers

    def shifted(self, x: int = 0, y: int = 0, z: int = 0) -> Vec:
        """m that many cells further on, which is 0 in an empty cell and beyond an open edge."""
        if not (x or y or z):
            return self.m
        if self._joins_layers and not (x or y):
            return self._above(z)
        if sorted(map(abs, (x, y, z))) != [0, 0, 1]:
            raise ValueError(
                f"shifted({x}, {y}, {z}): a formula reaches only the six nearest cells, and with "
                "joins_layers=True any cell along z. For more, use terms.Custom"
            )
        for side in self.sides:
            if tuple(side.e) == (x, y, z):
                return self.neighbour(side)
        return self.m if "xyz"[np.abs([x, y, z]).argmax()] in self.mesh.periodic else ZERO

    def _above(self, layers: int) -> Vec:
        count = self.mesh.cells[2]
        source = np.arange(count).reshape(-1, 1, 1) + layers
        if "z" in self.mesh.periodic:
            source %= count
        return sum((1.0 * (source == layer) * in_layer(layer) for layer in range(count)), ZERO)


def _is_vector(value: Any) -> bool:
    if isinstance(value, Varying):
        return any(map(_is_vector, parts(value)))
    if callable(value):
        with np.errstate(all="ignore"), suppress(TypeError):  # the check says what it must take
            value = value(*np.zeros(3))
    return np.ndim(value) == 1 or np.shape(value)[3:] == (3,)


def _is_value(value: Any) -> bool:
    return isinstance(value, Node | int | float | np.number | np.ndarray)


def _in_magnet(value: Value) -> Value:
    """Lest a division by the m of an empty cell spread a NaN."""
    return where_positive(Cell.m @ Cell.m, value) if isinstance(value, Node) else value


@dataclass(frozen=True, eq=False, init=False)
class Formula(LocalTerm):
    """`field(cell, **constants)` gives three values in tesla, and `energy` likewise one in J/m^3.

    Each constant is a number or a vector, and may vary as a material's does.
    """

    name: str
    _field: Callable[..., Any]
    _energy: Callable[..., Any] | None

    def __init__(
        self,
        name: str,
        field: Callable[..., Any],
        energy: Callable[..., Any] | None = None,
        constants: Mapping[str, Any] | None = None,
        joins_layers: bool = False,
    ) -> None:
        if not callable(field) or not (energy is None or callable(energy)):
            raise TypeError("Formula: field and energy must be functions of a cell")
        if not isinstance(constants, Mapping | None):
            raise TypeError(f"Formula: constants must be a dict by name, not {constants!r}")
        # With a blank in it, a constant's key is no other attribute's name.
        given = {f"constant {key}": value for key, value in (constants or {}).items()}
        checks = {key: VECTOR if _is_vector(value) else NUMBER for key, value in given.items()}
        vars(self).update(given, checks=checks, joins_layers=joins_layers)
        vars(self).update(name=name, _field=field, _energy=energy)
        self.__post_init__()

    def _evaluated(self, function: Callable[..., Any], cell: Cell) -> Any:
        values = zip(self.checks, cell.constants(self, *self.checks), strict=True)
        constants = {key.removeprefix("constant "): value for key, value in values}
        try:
            return function(FormulaCell(cell, self.joins_layers), **constants)
        except TypeError as error:
            arguments = ", ".join(["cell", *constants])
            raise TypeError(
                f"Formula {self.name!r}: {error}. Its functions take ({arguments}), "
                "and may use + - * /, whole powers, @, cross, abs, np.sqrt and np.maximum"
            ) from error

    def field(self, cell: Cell) -> Vec:
        B = self._evaluated(self._field, cell)
        values = list(B) if np.iterable(B) else []
        if len(values) != 3 or not all(map(_is_value, values)):
            raise TypeError(f"Formula {self.name!r}: field must return three values, in tesla")
        return Vec(*map(_in_magnet, values))

    def energy(self, cell: Cell) -> Value:
        w = self._evaluated(self._energy, cell) if self._energy else 0.0
        if not _is_value(w):
            raise TypeError(f"Formula {self.name!r}: energy must return one value, in J/m^3")
        return _in_magnet(w)
