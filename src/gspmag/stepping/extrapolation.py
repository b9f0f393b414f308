"""The slow field of one row at the four times of a substep, as weighted sums of its history."""

from gspmag.kernels.jit import inner
from gspmag.kernels.mixing import weighted_sums
from gspmag.kernels.simd import lanes, load_first, prefetch, store
from gspmag.kernels.stencil import line_at
from gspmag.magnet.grid import Array
from gspmag.stepping.history import RING


@inner
def extrapolate_row(
    rings: Array, targets: tuple[int, ...], occupied: Array, history: Array, table: Array, row: int
) -> None:
    """Into the rings' slots `targets`. The weights are table[time, slot]."""
    slots, _, layers, rows, columns = history.shape
    size, apart, row = 3 * layers * rows * columns, 3 * layers * rings.shape[3], row % rows
    for layer in range(layers):
        for i in range(3 if occupied[layer, row] else 0):
            first = ((i * layers + layer) * rows + row) * columns
            line = line_at(rings, 0, layer) + i * rings.shape[3]
            for column in range(0, columns, lanes(rings)):
                at, used = first + column, columns - column
                a, b, c, d = weighted_sums(history, at, used, columns, table, 4, RING)
                if slots > RING:  # the noise, which is the same at all times
                    kick = load_first(history, RING * size + at, used) * table[0, RING]
                    prefetch(history, RING * size + at + columns)
                    a, b, c, d = a + kick, b + kick, c + kick, d + kick
                store(rings, targets[0] * apart + line + column, a)
                store(rings, targets[1] * apart + line + column, b)
                store(rings, targets[2] * apart + line + column, c)
                store(rings, targets[3] * apart + line + column, d)
