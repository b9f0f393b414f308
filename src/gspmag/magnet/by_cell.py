"""Constants that may vary: a number or a vector, an array by cell, or a function of x, y and z."""

import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gspmag.magnet import checks
from gspmag.magnet.magnetisation import sample_numbers, sample_vectors
from gspmag.magnet.mesh import Mesh
from gspmag.magnet.varying import Varying, clock_at

Array = NDArray[Any]
ByCell = ArrayLike | Callable[..., Any]
Check = Callable[[str, Any], Any]  # of a name and a value; returns the value in its usual form


def _array(name: str, value: Any) -> Array:
    try:
        values = np.asarray(value).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise TypeError(f"{name} must hold real numbers, not {value!r}") from None
    values.flags.writeable = False
    return values


def first_cell(name: str, wrong: Array) -> tuple[str, tuple[int, ...]]:
    """The first cell where `wrong` holds, and the constant's name there."""
    cell = tuple(np.argwhere(wrong)[0].tolist())
    return f"{name} in cell {cell[:3]}" if cell else name, cell


def _of_position(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        checks.takes(name, function, "the position", "x", "y", "z")
    except TypeError as error:
        advice = "For a constant that changes in time, use gspmag.Varying(0, (1, function))"
        raise TypeError(f"{error}. {advice}") from None
    return function


def numbers(check: Check) -> Check:
    """`check` for a number, or for each of an array's. A function is checked once it is sampled."""

    def checked(name: str, value: Any) -> Any:
        if isinstance(value, Varying):
            limit = None if check is checks.finite else check
            return value.mapped(partial(_any_number, name), name=name, limit=limit, is_vector=False)
        if callable(value):
            return _of_position(name, value)
        if not isinstance(value, np.ndarray | list | tuple) or np.shape(value) == ():
            return check(name, value)
        values = _array(name, value)
        if values.size == 0 or values.shape[3:] not in ((), (1,)) or values.ndim < 3:
            raise ValueError(
                f"{name} must be a number or have the shape (nx, ny, nz), not {values.shape}"
            )
        for wrong in (~np.isfinite(values), values == values.min(), values == values.max()):
            if wrong.any():
                where, cell = first_cell(name, wrong)
                check(where, values[cell])
        return values.reshape(values.shape[:3])

    return checked


_any_number = numbers(checks.finite)


def _vectors_or_zero(name: str, value: Any) -> Any:
    return vectors(name, (0, 0, 0) if isinstance(value, int | float) and not value else value)


def vectors(name: str, value: Any) -> Any:
    if isinstance(value, Varying):
        traits = {"name": name, "limit": None, "is_vector": True, "is_direction": False}
        return value.mapped(partial(_vectors_or_zero, name), **traits)
    if callable(value):
        return _of_position(name, value)
    if not isinstance(value, np.ndarray | list) or np.ndim(value) < 2:
        return checks.vector(name, value)
    values = _array(name, value)
    if values.shape[3:] != (3,):
        raise ValueError(
            f"{name} must be a vector or have the shape (nx, ny, nz, 3), not {values.shape}"
        )
    if not np.isfinite(values).all():
        raise ValueError(f"{first_cell(name, ~np.isfinite(values))[0]} must be finite")
    return values


def directions(name: str, value: Any) -> Any:
    """As `vectors`, and normalised. By cell, a zero vector is left for cells that do not use it."""
    value = vectors(name, value)
    if isinstance(value, Varying):
        value.is_direction = True
        return value
    if isinstance(value, tuple):
        if (length := math.hypot(*value)) == 0:
            raise ValueError(f"{name} must not be the zero vector")
        return tuple(entry / length for entry in value)
    if callable(value):
        return value
    lengths = np.linalg.norm(value, axis=-1, keepdims=True)
    return _array(name, value / np.where(lengths > 0, lengths, 1))


def on_mesh(name: str, value: Any, mesh: Mesh, check: Check) -> Any:
    """A checked constant as a number, a vector or an array that fits the mesh."""
    if isinstance(value, Varying):
        return in_time_on_mesh(value, mesh)
    if callable(value):
        if check in (vectors, directions):
            return check(name, np.asarray(sample_vectors(name, value, mesh)))
        return check(name, sample_numbers(name, value, mesh))
    if isinstance(value, np.ndarray) and value.shape[:3] != mesh.cells:
        raise ValueError(f"{name} has the shape {value.shape}, but the mesh has {mesh.cells} cells")
    return value


def in_time_on_mesh(value: Varying, mesh: Mesh) -> Varying:
    check = vectors if value.is_vector else _any_number
    return value.mapped(lambda part: on_mesh(value.name, part, mesh, check))


def at_start(value: Any) -> Any:
    """A sampled constant at t = 0."""
    return value.mapped(np.asarray).combined(clock_at(0.0)) if isinstance(value, Varying) else value


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return first == second
    if isinstance(first, tuple) and isinstance(second, tuple):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, Varying) and isinstance(second, Varying):
        return same((first.base, first.parts), (second.base, second.parts))
    if is_dataclass(first) and not callable(first):
        return equal(first, second)
    return bool(np.array_equal(first, second))


def equal(first: Any, second: Any) -> bool:
    """For dataclasses that may hold arrays."""
    return type(first) is type(second) and all(
        same(getattr(first, entry.name), getattr(second, entry.name)) for entry in fields(first)
    )
