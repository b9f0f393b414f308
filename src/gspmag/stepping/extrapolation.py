"""The slow field of one row at the four times of a substep, as weighted sums of its history.

The sums are written out for the history's six values, so that their weights stay in registers.
"""

from gspmag.kernels.jit import inner
from gspmag.kernels.simd import Vector, lanes, load_first, prefetch, splat, store
from gspmag.kernels.stencil import line_at
from gspmag.magnet.grid import Array
from gspmag.stepping.history import RING

Six = tuple[Vector, ...]


@inner
def _weights_at(w: Array, time: int) -> Six:
    a, b, c = splat(w, w[time, 0]), splat(w, w[time, 1]), splat(w, w[time, 2])
    return a, b, c, splat(w, w[time, 3]), splat(w, w[time, 4]), splat(w, w[time, 5])


@inner
def _sum(w: Six, h: Six) -> Vector:
    return w[0] * h[0] + w[1] * h[1] + w[2] * h[2] + w[3] * h[3] + w[4] * h[4] + w[5] * h[5]


@inner
def _start(table: Array, slot: int, size: int) -> int:
    """A slot that is not in use may hold anything, so the next one that is takes its place."""
    for _ in range(RING):
        if table[1, slot] != 0 or table[3, slot] != 0:
            break
        slot = slot + 1 if slot + 1 < RING else 0
    return slot * size


@inner
def _take(history: Array, at: int, used: int) -> Vector:
    prefetch(history, at + history.shape[4])  # the next row
    return load_first(history, at, used)


@inner
def extrapolate_row(
    rings: Array, targets: tuple[int, ...], occupied: Array, history: Array, table: Array, row: int
) -> None:
    """Into the rings' slots `targets`. The weights are table[time, slot]."""
    slots, _, layers, rows, columns = history.shape
    size, row = 3 * layers * rows * columns, row % rows
    a, b, c = _start(table, 0, size), _start(table, 1, size), _start(table, 2, size)
    d, e, f = _start(table, 3, size), _start(table, 4, size), _start(table, 5, size)
    w = _weights_at(table, 0), _weights_at(table, 1), _weights_at(table, 2), _weights_at(table, 3)
    apart = 3 * layers * rings.shape[3]
    for layer in range(layers):
        for i in range(3 if occupied[layer, row] else 0):
            first = ((i * layers + layer) * rows + row) * columns
            line = line_at(rings, 0, layer) + i * rings.shape[3]
            for column in range(0, columns, lanes(rings)):
                at, used = first + column, columns - column
                h = (
                    _take(history, a + at, used),
                    _take(history, b + at, used),
                    _take(history, c + at, used),
                    _take(history, d + at, used),
                    _take(history, e + at, used),
                    _take(history, f + at, used),
                )
                p, q, r, s = _sum(w[0], h), _sum(w[1], h), _sum(w[2], h), _sum(w[3], h)
                if slots > RING:  # the noise, which is the same at all times
                    kick = _take(history, RING * size + at, used) * table[0, RING]
                    p, q, r, s = p + kick, q + kick, r + kick, s + kick
                store(rings, targets[0] * apart + line + column, p)
                store(rings, targets[1] * apart + line + column, q)
                store(rings, targets[2] * apart + line + column, r)
                store(rings, targets[3] * apart + line + column, s)
