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
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from gspmag.kernels import fft
from gspmag.kernels.toeplitz import MOST_LAYERS
from gspmag.magnet.grid import Array, Grid
from gspmag.terms.stray import product, rows
from gspmag.terms.stray.images import periodic_tensor, repeats_of
from gspmag.terms.stray.tensor import COMPONENTS, demag_tensor

_ALL = (0, 1, 2)


def _twist(length: int) -> Array:
    return np.exp(-0.5j * np.pi * np.arange(length) / length)


def _has_small_factors(cells: int) -> bool:
    return pow(2 * 3 * 5, cells.bit_length(), cells) == 0


def _axis(
    length: int, grid: Grid, direction: int, cyclic: bool, transformed: bool = True
) -> rows.Axis:
    twist = np.ones(length, complex) if cyclic else _twist(length)
    twists = np.array([twist * (1j if c == grid.axes[direction] else 1) for c in _ALL])
    plan = fft.make_plan(length if transformed else 1, grid.dtype)
    return rows.Axis(plan, fft.as_pairs(twists, grid.dtype), grid.shape[direction], cyclic)


def _entries(grid: Grid) -> Array:
    """Which stored component couples h_i to m_j."""
    axes = [grid.axes.index(i) for i in _ALL]
    return np.array([[COMPONENTS.index((min(a, b), max(a, b))) for b in axes] for a in axes])


def _cyclic_spectrum(values: Array, odd: bool) -> Array:
    """As `_half_line_spectrum`, for j over one period."""
    spectrum = np.fft.fft(values)
    return (-spectrum.imag if odd else spectrum.real)[..., fft.frequencies(values.shape[-1])]


def _half_line_spectrum(values: Array, length: int, odd: bool) -> Array:
    """Sums of N_j cos(j theta), or of N_j sin(j theta), over j of both signs: the last axis."""
    cells = values.shape[-1]
    weights = np.where(np.arange(cells) == 0, 1, 2) * _twist(length)[:cells]
    spectrum = np.fft.fft(values * weights, length)
    return (-spectrum.imag if odd else spectrum.real)[..., fft.frequencies(length)]


def _tensor(grid: Grid) -> Array:
    if any(grid.periodic):
        return periodic_tensor(grid.shape, grid.spacing, repeats_of(grid.mesh, grid.axes))
    offsets = [np.arange(n) * d for n, d in zip(grid.shape, grid.spacing, strict=True)]
    return demag_tensor(*np.ix_(*offsets), grid.spacing)  # type: ignore[call-arg]


class Convolution:
    """The stray field of m, in the units of m. Counts the components that go in and out.

    `octant` gives another tensor than N, with the same parities, for the offsets from one corner.
    """

    def __init__(
        self,
        grid: Grid,
        counts: dict[str, int],
        tensor: Array | None = None,
        octant: Callable[[Grid], Array] = _tensor,
    ) -> None:
        self.grid, self._counts, self._octant = grid, counts, octant
        layers, _, columns = grid.shape
        self._summed = layers <= MOST_LAYERS
        self._cyclic = [
            axis > 0 and grid.periodic[axis] and _has_small_factors(grid.shape[axis])
            for axis in _ALL
        ]
        lengths = [
            cells if cyclic else fft.fast_length(cells)
            for cells, cyclic in zip(grid.shape, self._cyclic, strict=True)
        ]
        if self._summed:
            lengths[0] = layers
        highest = lengths[1] // 2 if self._cyclic[1] else lengths[1]
        self._row_modes = np.flatnonzero(fft.frequencies(lengths[1]) <= highest)
        self._blocks, self._strips = grid.registers(len(self._row_modes)), grid.registers(columns)
        workers, width = grid.team.size, grid.lanes
        self._rows = _axis(lengths[1], grid, 1, self._cyclic[1])
        # An odd length keeps the layers from falling into the same few cache sets.
        self._block_shape = (layers, lengths[2] | 1, 2 * width)
        self._scratch = grid.zeros(workers, 3, *self._block_shape)
        self._kept: Array | None = None
        self._halves = grid.zeros(3, self._blocks, 2, layers, self._strips * width, width)
        self._work = grid.zeros(workers, 4, max(*lengths[:2], self._blocks * width) | 1, 2 * width)
        across = _axis(lengths[0], grid, 0, cyclic=False, transformed=not self._summed)
        along = _axis(lengths[2], grid, 2, self._cyclic[2])
        self._across: dict[int, int] = {0: 0}  # the kernel's address for each choice of targets
        self._product = product.Product(
            product.Layers(across, np.array(grid.axes, np.int64), _entries(grid)),
            along,
            *product.column_addresses(along),
            self._tensor_spectrum(lengths) if tensor is None else tensor,
            grid.zeros(workers, *self._block_shape),
        )

    @cached_property
    def in_single(self) -> "Convolution":
        """Of one in double precision: two of its blocks fill one of the new."""
        grid, double, lanes = self.grid.in_single(), self._product.tensor, self.grid.lanes
        tensor = grid.zeros(-(-len(double) // 2), *double.shape[1:-1], grid.lanes)
        tensor[..., :lanes], tensor[: len(double) // 2, ..., lanes:] = double[::2], double[1::2]
        return Convolution(grid, self._counts, tensor)

    def _tensor_spectrum(self, lengths: list[int]) -> Array:
        """[block, component, column frequency, layer distance or frequency, lane]."""
        grid = self.grid
        octant = self._octant(grid)
        transformed = (1, 2) if self._summed else _ALL
        scale = -1 / np.prod([lengths[axis] for axis in transformed]) / (2 if self._summed else 1)
        tensor = grid.zeros(self._blocks, 6, lengths[2], lengths[0], grid.lanes)
        for index, (a, b) in enumerate(COMPONENTS):
            # Two odd axes give two factors i. The sum over the layers has signs of its own.
            values = octant[index] * (-scale if a != b and a in transformed else scale)
            for axis in transformed:
                odd = (a == axis) != (b == axis)
                lines = values.swapaxes(axis, 2)
                if self._cyclic[axis]:
                    values = _cyclic_spectrum(lines, odd).swapaxes(axis, 2)
                else:
                    values = _half_line_spectrum(lines, lengths[axis], odd).swapaxes(axis, 2)
            if self._cyclic[1]:  # a frequency between 0 and pi stands for its negative too
                is_own_negative = 2 * fft.frequencies(lengths[1]) % lengths[1] == 0
                values = (values * np.where(is_own_negative, 1, 2)[:, None])[:, self._row_modes]
            for block in range(self._blocks):
                part = values[:, block * grid.lanes : (block + 1) * grid.lanes]
                tensor[block, index, :, :, : part.shape[1]] = part.transpose(2, 0, 1)
        return tensor

    def field(self, m: Array, out: Array) -> None:
        """All three components. Leaves the spectra that `component` keeps alone."""
        self._apply(self._scratch, {0: m}, {0: out})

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
        share, strips = self.grid.team.share, self.grid.shape[0] * self._strips
        buffers = self._halves, self._work
        by_row = self._rows, self._row_modes, self.grid.shape[2]
        sources, targets = (
            {i: values.reshape(-1, self.grid.cells) for i, values in given.items()}
            for given in (sources, targets)
        )
        for i, source in sources.items():
            share(rows.rows_forward, len(source) * strips, *by_row, *buffers, i, source)
        if (wanted := _bits(targets)) not in self._across:
            self._across[wanted] = product.layer_address(self._product.layers, self._summed, wanted)
        selection = _bits(sources), wanted, self._across[wanted], spectra is self._kept
        share(product.multiply, self._blocks, self._product, *buffers, spectra, *selection)
        for i, target in targets.items():
            share(rows.rows_backward, len(target) * strips, *by_row, *buffers, i, target)
        self._counts["demag_components_in"] += selection[0].bit_count()
        self._counts["demag_components_out"] += wanted.bit_count()


def _bits(components: dict[int, Array]) -> int:
    return sum(1 << first + i for first, values in components.items() for i in range(len(values)))
