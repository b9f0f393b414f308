"""The tensor's spectrum, at the frequencies and in the order in which `convolution` takes it."""

import numpy as np

from gspmag.kernels import fft
from gspmag.magnet.grid import Array, Grid
from gspmag.terms.stray.tensor import COMPONENTS

SHIFT = 0.25  # of the frequencies along an axis that is not cyclic


def _cyclic(values: Array, odd: bool) -> Array:
    """As `_half_line`, for j over one period."""
    spectrum = np.fft.fft(values)
    return (-spectrum.imag if odd else spectrum.real)[..., fft.frequencies(values.shape[-1])]


def _half_line(values: Array, length: int, odd: bool) -> Array:
    """Sums of N_j cos(j theta), or of N_j sin(j theta), over j of both signs: the last axis."""
    j = np.arange(values.shape[-1])
    weights = np.where(j == 0, 1, 2) * np.exp(-2j * np.pi * SHIFT * j / length)
    spectrum = np.fft.fft(values * weights, length)
    return (-spectrum.imag if odd else spectrum.real)[..., fft.frequencies(length)]


def row_modes(length: int, cyclic: bool) -> Array:
    """The rows of a transform that are kept."""
    return np.flatnonzero(fft.frequencies(length) <= (length // 2 if cyclic else length))


def spectrum_of(
    octant: Array, grid: Grid, lengths: list[int], cyclic: list[bool], summed: bool
) -> Array:
    """[block, column frequency, component, layer distance or frequency, lane]."""
    transformed, modes = (1, 2) if summed else (0, 1, 2), row_modes(lengths[1], cyclic[1])
    scale = -1 / np.prod([lengths[axis] for axis in transformed]) / (2 if summed else 1)
    tensor = grid.zeros(grid.registers(len(modes)), lengths[2], 6, lengths[0], grid.lanes)
    for index, (a, b) in enumerate(COMPONENTS):
        # Two odd axes give two factors i. The sum over the layers has signs of its own.
        values = octant[index] * (-scale if a != b and a in transformed else scale)
        for axis in transformed:
            odd, lines = (a == axis) != (b == axis), values.swapaxes(axis, 2)
            lines = _cyclic(lines, odd) if cyclic[axis] else _half_line(lines, lengths[axis], odd)
            values = lines.swapaxes(axis, 2)
        if cyclic[1]:  # a frequency between 0 and pi stands for its negative too
            is_own_negative = 2 * fft.frequencies(lengths[1]) % lengths[1] == 0
            values = (values * np.where(is_own_negative, 1, 2)[:, None])[:, modes]
        for block in range(len(tensor)):
            part = values[:, block * grid.lanes : (block + 1) * grid.lanes]
            tensor[block, :, index, :, : part.shape[1]] = part.transpose(2, 0, 1)
    return tensor


def in_single(double: Array, grid: Grid) -> Array:
    """For a grid in single precision, where two blocks fill one."""
    lanes = double.shape[-1]
    tensor = grid.zeros(-(-len(double) // 2), *double.shape[1:-1], grid.lanes)
    tensor[..., :lanes], tensor[: len(double) // 2, ..., lanes:] = double[::2], double[1::2]
    return tensor
