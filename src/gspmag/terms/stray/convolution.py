"""h = -N * m on a box, by FFT.

The usual way pads n cells to 2n and takes a real FFT. Here the same 2n numbers are the spectrum
at the n frequencies 2 pi (k + 1/4) / n: multiply cell j by exp(-i pi j / 2n), and take a complex
FFT of length n. That is a negacyclic convolution of length 2n, so nothing wraps round, and no
zero is ever transformed. Real and imaginary parts go through the next axis separately.

Along each axis a component of N is even or odd, so its spectrum is real or imaginary. Giving each
component of m a further factor i along its own axis makes the whole product real.

A few layers are summed over directly, and many are transformed too.

With periodic axes N includes all images, and the same product is right for any count of cells.
Where the count has only small factors, rows and columns do half that work: they take the plain
frequencies 2 pi k / n. The rows keep those up to pi, and the columns take the real and the
imaginary part together.

Where only the field in the magnet matters, the box shrinks to hold just that, and the empty layers
and strips within it are left out.
"""

import copy
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from gspmag.kernels import fft
from gspmag.kernels.toeplitz import MOST_LAYERS
from gspmag.magnet.grid import Array, Grid
from gspmag.terms.stray import product, rows, spectrum
from gspmag.terms.stray.images import periodic_tensor, repeats_of
from gspmag.terms.stray.tensor import demag_tensor

_ALL = (0, 1, 2)
Shape = tuple[int, ...]


def _has_small_factors(cells: int) -> bool:
    return pow(2 * 3 * 5, cells.bit_length(), cells) == 0


def _tensor(grid: Grid, shape: Shape) -> Array:
    if any(grid.periodic):
        return periodic_tensor(shape, grid.spacing, repeats_of(grid.mesh, grid.axes))
    offsets = [np.arange(n) * d for n, d in zip(shape, grid.spacing, strict=True)]
    return demag_tensor(*np.ix_(*offsets), grid.spacing)  # type: ignore[call-arg]


def _extent(grid: Grid, present: Array, axis: int) -> slice:
    """As long as its transform, so that a magnet that changes a little keeps its tensor."""
    cells = grid.shape[axis]
    if grid.periodic[axis]:
        return slice(0, cells)
    used = np.flatnonzero(present.any(axis=tuple(other for other in _ALL if other != axis)))
    length = int(used[-1] - used[0]) + 1
    if axis > 0 or length > MOST_LAYERS:
        length = min(fft.fast_length(length), cells)
    start = min(int(used[0]), cells - length)
    return slice(start, start + length)


class Convolution:
    """The stray field of m, in the units of m. Counts the components that go in and out.

    `octant` gives another tensor than N, with the same parities, for the offsets from one corner.
    """

    def __init__(
        self, grid: Grid, counts: dict[str, int], octant: Callable[[Grid, Shape], Array] = _tensor
    ) -> None:
        self.grid, self._counts, self._octant = grid, counts, octant
        self._spectra: dict[Shape, dict[Any, Array]] = {}  # by box and precision, for all copies
        self._lay_out(np.broadcast_to(True, grid.shape))

    def _lay_out(self, present: Array) -> None:
        """The buffers take no memory until they are used, and the tensor waits for that too."""
        grid, self._present = self.grid, present
        self._box = tuple(_extent(grid, present, axis) for axis in _ALL)
        self.shape = layers, _, columns = tuple(span.stop - span.start for span in self._box)
        self._summed = layers <= MOST_LAYERS
        self._cyclic = [
            axis > 0 and grid.periodic[axis] and _has_small_factors(self.shape[axis])
            for axis in _ALL
        ]
        self._lengths = lengths = [
            cells if cyclic else fft.fast_length(cells)
            for cells, cyclic in zip(self.shape, self._cyclic, strict=True)
        ]
        if self._summed:
            lengths[0] = layers
        self._row_modes = spectrum.row_modes(lengths[1], self._cyclic[1])
        self._blocks, self._strips = grid.registers(len(self._row_modes)), grid.registers(columns)
        workers, width = grid.team.size, grid.lanes
        # An odd length keeps the layers from falling into the same few cache sets.
        self._block_shape = (layers, lengths[2] | 1, 2 * width)
        self._scratch = grid.zeros(workers, 3, *self._block_shape)
        self._kept: Array | None = None
        self._halves = grid.zeros(3, self._blocks, 2, layers, self._strips * width, width)
        self._work = grid.zeros(workers, 3, max(*lengths[:2], self._blocks * width) | 1, 2 * width)
        self._across: dict[int, int] = {0: 0}  # the kernel's address for each choice of targets
        self._last_within: Convolution | None = None
        for name in ("_rows", "_product", "in_single"):
            vars(self).pop(name, None)

    def within(self, present: Array) -> "Convolution":
        """For an m that is 0 outside `present`. The field is right only there."""
        for known in (self, self._last_within):
            if known and np.array_equal(known._present, present):
                return known
        other = self._last_within = copy.copy(self)
        other._lay_out(present)
        for shape in self._spectra.keys() - {self.shape, other.shape}:
            del self._spectra[shape]
        return other

    @cached_property
    def in_single(self) -> "Convolution":
        """Of one in double precision."""
        other = copy.copy(self)
        other.grid = self.grid.in_single()
        other._lay_out(self._present)
        return other

    def _spectrum(self) -> Array:
        known, grid = self._spectra.setdefault(self.shape, {}), self.grid
        if grid.dtype not in known and (double := known.get(np.dtype(float))) is not None:
            known[grid.dtype] = spectrum.in_single(double, grid)
        elif grid.dtype not in known:
            layout = grid, self._lengths, self._cyclic, self._summed
            known[grid.dtype] = spectrum.spectrum_of(self._octant(grid, self.shape), *layout)
        return known[grid.dtype]

    def _axis(self, axis: int) -> rows.Axis:
        cyclic, length = self._cyclic[axis], self._lengths[axis]
        if axis == 0 and self._summed:
            plan = fft.make_plan(1, self.grid.dtype)
        else:
            real, shift = not (cyclic and axis == 2), 0 if cyclic else spectrum.SHIFT
            plan = fft.make_plan(length, self.grid.dtype, real, shift)
        return rows.Axis(plan, self.grid.axes[axis], self.shape[axis], cyclic)

    @cached_property
    def _rows(self) -> rows.Rows:
        (layers, first_row, first_column), grid = self._box, self.grid
        corners = range(layers.start, layers.stop), first_row.start, first_column.start
        by_column = self._present[self._box].any(axis=1)
        by_strip = np.logical_or.reduceat(by_column, range(0, self.shape[2], grid.lanes), axis=1)
        occupied = np.ascontiguousarray(np.column_stack([by_strip, by_strip.any(axis=1)]))
        starts, axis = np.ravel_multi_index(corners, grid.shape), self._axis(1)
        layout = self._lengths[1], grid.shape[2], starts, occupied
        return rows.Rows(axis, *layout, *rows.cyclic_addresses(axis))

    @cached_property
    def _product(self) -> product.Product:
        columns = product.Columns(self._axis(2), self._rows.occupied[:, -1].copy())
        return product.Product(
            product.Layers(self._axis(0), np.array(self.grid.axes, np.int64)),
            columns,
            *product.column_addresses(columns),
            self._spectrum(),
            self.grid.zeros(self.grid.team.size, *self._block_shape),
        )

    def field(self, m: Array, out: Array) -> None:
        """All three components. Leaves the spectra that `component` keeps alone."""
        self._apply(self._scratch, {0: m}, {0: out})

    def _layer_kernel(self, wanted: int) -> int:
        if wanted not in self._across:
            self._across[wanted] = product.layer_address(self._product.layers, self._summed, wanted)
        return self._across[wanted]

    def component(self, i: int, changed: dict[int, Array], out: Array) -> None:
        """Component i, where m differs from the last call in the `changed` components."""
        self._apply(self._kept_spectra(), changed, {i: out})

    def remember(self, changed: dict[int, Array]) -> None:
        """Transform components for later calls of `component`."""
        self._apply(self._kept_spectra(), changed, {})

    def _kept_spectra(self) -> Array:
        if self._kept is None:
            self._kept = self.grid.zeros(2 * self._blocks, 3, *self._block_shape)
        return self._kept

    def _apply(self, spectra: Array, sources: dict[int, Array], targets: dict[int, Array]) -> None:
        """An array may hold the components that follow its key too."""
        share, strips = self.grid.team.share, self.shape[0] * self._strips
        by_row, buffers = (self._rows, self._row_modes, self.shape[2]), (self._halves, self._work)
        sources, targets = (
            {i: values.reshape(-1, self.grid.cells) for i, values in given.items()}
            for given in (sources, targets)
        )
        for i, source in sources.items():
            share(rows.rows_forward, len(source) * strips, *by_row, *buffers, i, source)
        wanted = _bits(targets)
        selection = _bits(sources), wanted, self._layer_kernel(wanted), spectra is self._kept
        share(product.multiply, self._blocks, self._product, *buffers, spectra, *selection)
        for i, target in targets.items():
            share(rows.rows_backward, len(target) * strips, *by_row, *buffers, i, target)
            if self.shape != self.grid.shape:
                self._clear_margins(target.reshape(-1, *self.grid.shape))
        self._counts["demag_components_in"] += selection[0].bit_count()
        self._counts["demag_components_out"] += wanted.bit_count()

    def _clear_margins(self, field: Array) -> None:
        for axis, span in enumerate(self._box, start=1):
            field.swapaxes(0, axis)[: span.start] = field.swapaxes(0, axis)[span.stop :] = 0


def _bits(components: dict[int, Array]) -> int:
    return sum(1 << first + i for first, values in components.items() for i in range(len(values)))
