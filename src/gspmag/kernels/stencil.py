"""Runs a formula on every cell of a grid, where it may read a vector field's neighbours.

Rows of the field pass through a ring of padded lines, shaped [slot, layer, component, column].
Slot 0 stays zero: it is the outside. The register before and after each line holds zeros too, or
on a periodic axis the cell from the other end.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gspmag.kernels.formula import Value, Vec, lines
from gspmag.kernels.jit import inlined, inner, kernel
from gspmag.kernels.lines import address_of, call_line, compile_line
from gspmag.kernels.program import Constants, Program
from gspmag.kernels.register import aligned_zeros, lane_count
from gspmag.kernels.simd import lanes, load, load_first, prefetch, store, store_first
from gspmag.kernels.team import Team

Array = NDArray[Any]

# The groups of lines that follow the table, in the order of `neighbourhood`.
HERE, BELOW, ABOVE, BEFORE, AFTER, FIRST_LAYER, FIRST_FREE = range(1, 8)
_GIVEN, _RESULT = FIRST_FREE, FIRST_FREE + 1
GIVEN = lines(_GIVEN)  # the further arrays of `Stencil.run`

_RING, _RING_ROWS, _GIVEN_SLOT, _RESULT_SLOT, _SLOTS = 1, 3, 4, 5, 6


def neighbour(axis: int, step: int) -> Vec:
    """The field one cell along the layers (0), the rows (1) or the columns (2). `step` is +-1."""
    if axis == 2:
        return lines(HERE, shift=step)
    return lines(((BELOW, ABOVE), (BEFORE, AFTER))[axis][step > 0])


def in_layer(layer: int) -> Vec:
    """The field in the same row and column of a given layer."""
    return lines(FIRST_LAYER, 3 * layer)


class Layout(NamedTuple):
    """What a kernel needs to walk a grid, with the constants of its formulas."""

    shape: tuple[int, ...]
    wraps: tuple[bool, ...]
    table: Array
    which: Array


class Walk:
    """The grid that formulas run on."""

    def __init__(self, shape: tuple[int, ...], wraps: tuple[bool, ...], dtype: Any, team: Team):
        self.shape, self.wraps, self.dtype, self.team = shape, wraps, dtype, team
        self.width = (-(-shape[2] // lane_count(dtype)) + 2) * lane_count(dtype)
        self.scratch = self.rings(_SLOTS)

    def rings(self, slots: int) -> Array:
        return aligned_zeros((self.team.size, slots, self.shape[0], 3, self.width), self.dtype)

    def layout(self, constants: Constants, dtype: Any) -> Layout:
        return Layout(self.shape, self.wraps, *constants.table(self.shape, self.width, dtype))


@inlined
def line_at(rings: Array, slot: int, layer: int) -> int:
    """The offset of the first cell of a line's first component."""
    return (slot * rings.shape[1] + layer) * 3 * rings.shape[3] + lanes(rings)


@inner
def row_addresses(rings: Array, slots: tuple[int, int, int]) -> tuple[int, int, int, int]:
    """Of the first layer in these slots, and in the outside."""
    outside, apart = address_of(rings, lanes(rings)), rings.strides[0]
    return (
        outside + slots[0] * apart,
        outside + slots[1] * apart,
        outside + slots[2] * apart,
        outside,
    )


@inlined
def neighbourhood(
    layout: Layout, around: tuple[int, int, int, int], apart: int, layer: int, row: int
) -> tuple[int, ...]:
    """The addresses of a line's first groups.

    `around` has the `row_addresses` of its row and the two beside it, and layers are `apart` bytes.
    """
    (before, here, after, outside), last, up = around, layout.shape[0] - 1, layer * apart
    below = here + up - apart if layer else here + last * apart if layout.wraps[0] else outside
    above = here + up + apart if layer < last else here if layout.wraps[0] else outside
    constants = address_of(layout.table, 0) + layout.which[layer, row] * layout.table.strides[0]
    return constants, here + up, below, above, before + up, after + up, here


@inlined
def read_line(rings: Array, at: int, values: Array, first: int, columns: int) -> None:
    for column in range(0, columns, lanes(rings)):
        store(rings, at + column, load_first(values, first + column, columns - column))
        prefetch(values, first + column + columns)  # the next line, while this one is computed


@inlined
def write_line(rings: Array, at: int, values: Array, first: int, columns: int) -> None:
    for column in range(0, columns, lanes(rings)):
        store_first(values, first + column, load(rings, at + column), columns - column)
        prefetch(values, first + column + columns)


@inner
def wrap_row(rings: Array, slot: int, columns: int) -> None:
    first = lanes(rings)
    for layer in range(rings.shape[1]):
        for i in range(3):
            rings[slot, layer, i, first - 1] = rings[slot, layer, i, first + columns - 1]
            rings[slot, layer, i, first + columns] = rings[slot, layer, i, first]


@inner
def _slot(layout: Layout, row: int) -> int:
    return _RING + row % _RING_ROWS if layout.wraps[1] or 0 <= row < layout.shape[1] else 0


@kernel
def _run(
    scratch: Array, layout: Layout, code: int, scalars: Array, sums: Array,
    arrays: tuple[Array, ...], used: int, halo: int, worker: int, start: int, stop: int,
) -> float:  # fmt: skip
    """`arrays` has three each of the field, the given and the results; `used` a bit for each."""
    rings, (layers, rows, columns), peak = scratch[worker], layout.shape, 0.0
    width = rings.shape[3]
    given, result = line_at(rings, _GIVEN_SLOT, 0), line_at(rings, _RESULT_SLOT, 0)
    for front in range(start - halo, stop + halo):
        slot = _slot(layout, front)
        if slot:
            for i in range(3):
                for layer in range(layers if used >> i & 1 else 0):
                    at, first = line_at(rings, slot, layer), (layer * rows + front % rows) * columns
                    read_line(rings, at + i * width, arrays[i], first, columns)
            if layout.wraps[2]:
                wrap_row(rings, slot, columns)
        row = front - halo
        slots = _slot(layout, row - 1), _slot(layout, row), _slot(layout, row + 1)
        around = row_addresses(rings, slots)
        for layer in range(layers if row >= start else 0):
            line = layer * rows + row
            for i in range(3):
                if used >> 3 + i & 1:
                    read_line(rings, given + i * width, arrays[3 + i], line * columns, columns)
            further = address_of(rings, given), address_of(rings, result)
            groups = neighbourhood(layout, around, rings.strides[1], layer, row) + further
            numbers = address_of(scalars, 0), address_of(sums, line * sums.shape[1])
            highest = call_line(code, groups, numbers[0], numbers[1], width, columns)
            if highest > peak or highest != highest:
                peak = highest
            for i in range(3):
                if used >> 6 + i & 1:
                    write_line(rings, result + i * width, arrays[6 + i], line * columns, columns)
    return peak


def _used_arrays(program: Program) -> int:
    read = {index % 3 + 3 * (group == _GIVEN) for group, index, _ in program.reads() if group}
    return sum(1 << n for n in read | {6 + index for _, index, _ in program.stores})


class Stencil:
    """`results` are written by component. `sums` are formed in double precision.

    The formulas may use the first `changing` scalars, which each run sets.
    """

    def __init__(
        self,
        walk: Walk,
        changing: int,
        results: Mapping[int, Value],
        peak: Value = None,
        sums: Sequence[Value] = (),
    ) -> None:
        constants, computed = Constants(changing), np.dtype(np.float64 if sums else walk.dtype)
        stores = {(_RESULT, i): value for i, value in results.items()}
        program = constants.program(stores, peak, sums)
        self._walk, self._scalars = walk, np.array([*constants.scalars, 0.0])
        self._sums = np.zeros((walk.shape[0] * walk.shape[1], len(sums)))
        code = compile_line(program, walk.dtype, computed)
        layout, groups = walk.layout(constants, computed), {read[0] for read in program.reads()}
        if not groups & {BELOW, ABOVE, BEFORE, AFTER, FIRST_LAYER}:
            # As one layer, the lines come in the order of memory, which the CPU foresees.
            layers, rows, columns = walk.shape
            which = layout.which.reshape(1, -1)
            layout = layout._replace(shape=(1, layers * rows, columns), which=which)
        self._rows = layout.shape[1]
        self._fixed = walk.scratch, layout, code, self._scalars, self._sums
        self._reads = _used_arrays(program), int(bool(groups & {BEFORE, AFTER}))

    def run(
        self,
        changing: Sequence[float],
        field: Sequence[Array],
        given: Sequence[Array] = (),
        results: Sequence[Array] = (),
    ) -> float:
        """Returns the peak, or NaN if there is one. All arrays are flat."""
        self._scalars[: len(changing)] = changing
        arrays = (*field, *given, *field[len(given) :], *results, *field[len(results) :])
        peaks = self._walk.team.share(_run, self._rows, *self._fixed, arrays, *self._reads)
        return float(np.max(peaks)) if len(peaks) > 1 else peaks[0]

    def sums(self) -> list[float]:
        """Of the last run, in an order that does not depend on the threads."""
        return list(np.ascontiguousarray(self._sums.T).sum(axis=1).tolist())
