"""The minimiser's own passes through memory. Each does at once all that needs the same fields."""

import math

from gspmag.kernels.jit import kernel
from gspmag.kernels.simd import (
    lanes,
    largest_lane,
    load_first,
    load_like,
    maximum,
    prefetch,
    splat,
    sqrt,
    store_first,
)
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.vectors import CHUNK, add_products, empty_sums, largest, totals

_LAG = 256  # numbers. To read what has only just been written would wait for the memory


@kernel
def _turn_along(
    out: Array, change: Array, m: Array, direction: Array, length: float,
    worker: int, start: int, stop: int,
) -> float:  # fmt: skip
    peak = splat(m, 0)
    for cell in range(start, stop, lanes(m)):
        used = stop - cell
        x, u = load_first(m, (0, cell), used), load_like(direction, (0, cell), used, m)
        y, v = load_first(m, (1, cell), used), load_like(direction, (1, cell), used, m)
        z, w = load_first(m, (2, cell), used), load_like(direction, (2, cell), used, m)
        along, size = x * u + y * v + z * w, x * x + y * y + z * z
        u, v, w = size * u - along * x, size * v - along * y, size * w - along * z
        peak = maximum(peak, u * u + v * v + w * w)
        u, v, w = x + u * length, y + v * length, z + w * length
        scale = 1 / sqrt(maximum(u * u + v * v + w * w, splat(m, 1e-30)))
        for i, (new, old) in enumerate(((u * scale, x), (v * scale, y), (w * scale, z))):
            store_first(out, (i, cell), new, used)
            store_first(change, (i, cell), new - old, used)
    return math.sqrt(largest_lane(peak, m))


def turn_along(
    grid: Grid, out: Array, change: Array, m: Array, direction: Array, length: float
) -> float:
    """out = m + length direction, normalised, and change = out - m.

    Only the direction's part across m counts, and its longest vector is returned.
    """
    fields = (field.reshape(3, -1) for field in (out, change, m, direction))
    return largest(grid.team.share(_turn_along, grid.cells, *fields, m.dtype.type(length)))


@kernel
def _take_pair(
    stack: Array, slot: int, step: Array, first: Array, second: Array, weight: float,
    force: Array, new_force: Array, sums: Array, worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    end, width = min(stop * CHUNK, len(step)), lanes(sums)
    for front in range(start * CHUNK, end + _LAG, 2 * width):
        for at in range(front, min(front + 2 * width, end), width):
            used = end - at
            z = load_like(first, at, used, sums) - load_like(second, at, used, sums) * weight
            store_first(stack, (slot, at), load_like(step, at, used, sums), used)
            store_first(stack, (slot + 1, at), z, used)
            prefetch(stack, (slot, at + _LAG))
            prefetch(stack, (slot + 1, at + _LAG))
        if front - _LAG >= start * CHUNK:
            add_products(sums, 0, stack[slot : slot + 2], force, front - _LAG, end)
            add_products(sums, 2, stack, new_force, front - _LAG, end)


def take_pair(
    grid: Grid, pairs: Array, slot: int, step: Array, z: tuple[Array, Array | None], *forces: Array
) -> tuple[Array, Array]:
    """pairs[slot] = step, z[0] - z[1].

    Returns that pair's products with the first force, and those of all pairs with the second.
    """
    first, second = z
    parts = first.ravel(), *((first.ravel(), 0.0) if second is None else (second.ravel(), 1.0))
    stack, sums = pairs.reshape(-1, step.size), empty_sums(step.size, 2 + 2 * len(pairs))
    flat = step.ravel(), *parts, *(force.ravel() for force in forces)
    grid.team.share(_take_pair, len(sums), stack, 2 * slot, *flat, sums)
    products = totals(sums).reshape(-1, 2)
    return products[0], products[1:]
