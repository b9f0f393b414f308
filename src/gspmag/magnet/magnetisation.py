"""From what a user gives as `m` to an array of unit vectors."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gspmag.magnet import checks
from gspmag.magnet.mesh import Mesh

Array = NDArray[Any]
Magnetisation = ArrayLike | Callable[..., Any]


def _at_once(function: Callable[..., Any], mesh: Mesh) -> Array | None:
    """The result for all cells from one call, if the function really works on arrays."""
    centres = mesh.centres()
    try:
        result = function(*centres)
        if isinstance(result, np.ndarray) and result.ndim == 4:
            last = result.shape == (*mesh.cells, 3)
            values = np.array(result if last else np.moveaxis(result, 0, -1), float)
        else:
            values = np.stack([np.broadcast_to(part, mesh.cells) for part in result], axis=-1)
    except (TypeError, ValueError, IndexError):
        return None
    if values.shape != (*mesh.cells, 3):
        return None
    # Code meant for one point can run on arrays and mean something else, as a norm does.
    for flat in np.linspace(0, values.size // 3 - 1, 11).astype(int):
        cell = np.unravel_index(flat, mesh.cells)
        try:
            alone = np.asarray(function(*(axis[cell] for axis in centres)), float)
        except (TypeError, ValueError, IndexError, AttributeError):
            return values
        if alone.shape == (3,) and not np.allclose(alone, values[cell], atol=0, equal_nan=True):
            return None
    return values


def sample_vectors(
    name: str, function: Callable[..., Any], mesh: Mesh, wanted: str = "three components"
) -> Any:
    checks.takes(name, function, "the position", "x", "y", "z")
    values = _at_once(function, mesh)
    if values is not None:
        return values
    points = zip(*(axis.ravel() for axis in mesh.centres()), strict=True)
    vectors = [function(*point) for point in points]
    if any(np.shape(vector) != (3,) for vector in vectors):
        raise ValueError(f"{name}, as a function of x, y and z, must return {wanted}")
    return np.reshape(vectors, (*mesh.cells, 3))


def sample_numbers(name: str, function: Callable[..., Any], mesh: Mesh) -> Array:
    checks.takes(name, function, "the position", "x", "y", "z")
    thrice = sample_vectors(name, lambda *point: (function(*point),) * 3, mesh, "one number")
    return np.asarray(thrice)[..., 0]


def cell_mask(name: str, mask: Any, mesh: Mesh, fractions: bool = False) -> Array:
    """A copy of shape (nx, ny, nz, 1): booleans, unless it has `fractions`."""
    shapes = mesh.cells, (*mesh.cells, 1)
    if callable(mask):
        mask = sample_numbers(name, mask, mesh)
    try:
        values = np.asarray(mask).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be an array of True and False, not {mask!r}") from None
    if values.shape not in shapes:
        raise ValueError(
            f"{name} has the shape {values.shape}, but must have {shapes[0]} or {shapes[1]}"
        )
    if np.isin(values, (0, 1)).all():
        return values.astype(bool).reshape(shapes[1])
    if not (fractions and ((values >= 0) & (values <= 1)).all()):
        numbers = "fractions from 0 to 1" if fractions else "1 and 0"
        raise ValueError(f"{name} must hold only True and False, or {numbers}")
    return values.reshape(shapes[1])


def unit_vectors(m: Magnetisation, mesh: Mesh, inside: Array | None = None) -> Array:
    """An (nx, ny, nz, 3) array of unit vectors, with zeros in the empty cells.

    Those outside the mask `inside` are empty, whatever m is there.
    """
    given = sample_vectors("m", m, mesh) if callable(m) else m
    shape = (*mesh.cells, 3)
    try:
        values = np.asarray(given).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise ValueError(f"m must hold real numbers, in the shape (3,) or {shape}") from None
    if values.shape not in ((3,), shape):
        raise ValueError(f"m has the shape {values.shape}, but must have (3,) or {shape}")
    if inside is not None:
        values = np.where(inside, values, 0)
    if not np.isfinite(values).all():
        raise ValueError("m must be finite, but holds NaN or infinity")
    if not values.any():
        cells = "every cell" if inside is None else "every cell of the shape"
        raise ValueError(f"m is zero in {cells}, so the magnet is empty")
    scale = np.abs(values).max(axis=-1, keepdims=True)  # first, so that no square overflows
    values /= np.where(scale > 0, scale, 1)
    values /= np.maximum(np.linalg.norm(values, axis=-1, keepdims=True), 1)
    return np.broadcast_to(values, shape)
