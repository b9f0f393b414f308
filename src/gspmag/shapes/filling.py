"""From the depth in a solid to the cells that it holds, or to the share that it fills of each."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gspmag.magnet.mesh import Mesh
from gspmag.shapes.placing import Array, Depth

Cells = tuple[Array, ...]  # their indices along x, y and z
Parts = tuple[int, int, int]  # into which a cell is cut
Probe = Callable[[Cells, Parts], Array]  # the depth in each part of those cells

_ROUND_OFF = 1e-18  # metres
_PARTS_AT_ONCE = 1 << 18


def _shares(probe: Probe, cells: Cells, parts: Parts) -> Array:
    """A part near the surface counts by its depth over the slope: the error is of second order."""
    shares, batch = np.empty(len(cells[0])), _PARTS_AT_ONCE // math.prod(parts)
    for start in range(0, len(shares), batch):
        depth = probe(tuple(index[start : start + batch] for index in cells), parts)
        slopes = [np.gradient(depth, axis=n + 1) for n in range(3) if parts[n] > 1]
        slope = np.sqrt(sum(each**2 for each in slopes)) + _ROUND_OFF
        share = np.clip(0.5 + depth / slope, 0, 1).mean(axis=(1, 2, 3))
        share[depth.min(axis=(1, 2, 3)) > -_ROUND_OFF] = 1
        share[depth.max(axis=(1, 2, 3)) < _ROUND_OFF] = 0
        shares[start : start + batch] = share
    return shares


def _is_partial(shares: Array) -> Array:
    return np.asarray((shares > 0) & (shares < 1))


def _probe_of(shape: Any, shares: Array) -> Probe | None:
    """None for an array of fractions, which does not say where in a cell the magnet lies."""
    own = getattr(shape, "probe", None)
    if own is None and _is_partial(shares).any():
        return None

    def probe(cells: Cells, parts: Parts) -> Array:
        share = shares[cells].reshape(-1, 1, 1, 1)
        return np.where(_is_partial(share), own(cells, parts) if own else 0, share - 0.5)

    return probe


class Fill(np.ndarray):
    """Shares of cells that combine with &, | and ~. It recalls where in a cell its edge runs."""

    probe: Probe | None = None

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)  # arithmetic gives plain arrays

    def __invert__(self) -> "Fill":
        own = self.probe
        return as_fill(1 - self, own and (lambda cells, parts: -own(cells, parts)))

    def __and__(self, other: Any) -> "Fill":
        pair = np.broadcast_arrays(np.asarray(self), np.asarray(other, float))
        shares = np.minimum(*pair)
        first, second = _probe_of(self, pair[0]), _probe_of(other, pair[1])
        if first is None or second is None:
            return as_fill(shares, None)

        def probe(cells: Cells, parts: Parts) -> Array:
            return np.asarray(np.minimum(first(cells, parts), second(cells, parts)))

        cut_twice = _is_partial(pair[0]) & _is_partial(pair[1])
        cells = np.nonzero(cut_twice)[:3]
        shares[cut_twice] = _shares(probe, cells, (16, 16, 16))
        return as_fill(shares, probe)

    def __or__(self, other: Any) -> "Fill":
        return ~(~self & (~other if isinstance(other, Fill) else 1 - np.asarray(other, float)))

    __rand__ = __iand__ = __and__
    __ror__ = __ior__ = __or__


def as_fill(shares: Array, probe: Probe | None) -> Fill:
    fill = np.array(shares, float).view(Fill)
    fill.probe = probe
    return fill


def probe_in(mesh: Mesh, depth: Depth) -> Probe:
    def probe(cells: Cells, parts: Parts) -> Array:
        within = np.ix_(*((np.arange(n) + 0.5) / n for n in parts))
        x, y, z = (
            (index.reshape(-1, 1, 1, 1) + place) * step
            for index, place, step in zip(cells, within, mesh.cell_size, strict=True)
        )
        return np.broadcast_to(depth(x, y, z), (len(cells[0]), *parts))

    return probe


def on_cells(mesh: Mesh, depth: Depth, smooth: bool) -> Array:
    """Of shape (nx, ny, nz, 1). A solid that is alike along z is worked out for one layer."""
    indices = np.indices(mesh.cells, sparse=True)
    at_centres = depth(*((n + 0.5) * step for n, step in zip(indices, mesh.cell_size, strict=True)))
    inside, whole = at_centres > -_ROUND_OFF, (*mesh.cells, 1)
    if not smooth:
        return np.broadcast_to(inside[..., None], whole).copy()
    flat = np.size(depth(np.zeros(1), np.zeros(1), np.zeros(2))) == 1
    near = np.nonzero(2 * np.abs(at_centres) < math.hypot(*mesh.cell_size[: 3 - flat]))
    shares, probe = inside.astype(float), probe_in(mesh, depth)
    shares[near] = _shares(probe, near, (32, 32, 1) if flat else (12, 12, 12))
    return as_fill(np.broadcast_to(shares[..., None], whole), probe)
