"""What `stepping.heat` works out once for a grid and a step."""

from typing import NamedTuple

import numpy as np

from gspmag.kernels import fft
from gspmag.magnet.grid import Array, Grid


class Factors(NamedTuple):
    """All that a solve needs. A block is one register's worth of row modes."""

    plan: fft.Plan
    slot: Array  # the row of the FFT's buffer that takes each row of cells
    position: Array  # the row of the FFT's buffer that holds each frequency
    phase: Array  # turns an FFT into a cosine transform, or into Hartley's
    to_layer_modes: Array
    from_layer_modes: Array  # also takes out the factor that the cosine transforms leave
    coupling: float  # minus the off-diagonal entry along the columns
    pivots: Array  # inverted, [block, column, layer mode, lane]
    wrap: Array  # as `pivots`: the share of u[0] - u[-1] to take off. Empty for open columns
    modes: Array  # [block, layer, column, lane]
    fft_work: Array  # one for each worker
    column_work: Array


def _eigenvalues(cells: int, periodic: bool) -> Array:
    """Of minus the second difference."""
    return 4 * np.sin(np.pi * np.arange(cells) / (cells if periodic else 2 * cells)) ** 2


def _eigenvectors(cells: int, periodic: bool) -> Array:
    k = np.arange(cells)
    if periodic:
        basis = np.cos(2 * np.pi * np.outer(k, k) / cells - np.pi / 4)
    else:
        basis = np.cos(np.pi * np.outer(k, k + 0.5) / cells)
    return np.divide(basis, np.linalg.norm(basis, axis=1, keepdims=True))


def _slots_and_phases(rows: int, periodic: bool) -> tuple[Array, Array]:
    k = np.arange(rows)
    if periodic:
        return k, np.exp(-0.25j * np.pi * (k > 0))
    return np.where(k % 2, rows - 1 - k // 2, k // 2), np.exp(-0.5j * np.pi * k / rows)


def _inverse_pivots(shift: Array, coupling: float, columns: int) -> Array:
    # Written for the pivot's excess over the coupling, the recurrence subtracts nothing.
    pivots, excess = np.empty((columns, *shift.shape)), shift
    for column in range(columns - 1):
        pivots[column] = 1 / (excess + coupling)
        excess = shift + coupling * excess * pivots[column]
    pivots[-1] = 1 / excess
    return pivots


def _wrap(pivots: Array, coupling: float) -> Array:
    """c z / (1 + c v . z), where the open system takes z to v = (1, 0, ..., 0, -1)."""
    from_last = np.cumprod((coupling * pivots)[::-1], axis=0)[::-1]  # c z for (0, ..., 0, 1)
    both = from_last[::-1] - from_last
    both[np.abs(both) < 1e-20] = 0  # subnormal numbers are slow
    return np.divide(both, 1 + 2 * both[0])


def _by_block(values: Array, grid: Grid) -> Array:
    columns, layers, modes = values.shape
    blocked = grid.zeros(modes // grid.lanes, columns, layers, grid.lanes)
    blocked[...] = values.reshape(columns, layers, len(blocked), grid.lanes).transpose(2, 0, 1, 3)
    return blocked


def factorise(grid: Grid, c: float) -> Factors:
    layers, rows, columns = grid.shape
    by_layer, by_row, by_column = c / grid.spacing**2
    blocks = grid.registers(rows)
    strips = -(-columns // (2 * grid.lanes))
    padded_columns = strips * 2 * grid.lanes + 1  # odd, to spread over the cache's sets

    shift = np.ones((layers, blocks * grid.lanes))
    across = by_layer * _eigenvalues(layers, grid.periodic[0])
    shift[:, :rows] += across[:, None] + by_row * _eigenvalues(rows, grid.periodic[1])
    pivots = _inverse_pivots(shift, by_column, columns)
    basis = _eigenvectors(layers, grid.periodic[0])
    slots, phases = _slots_and_phases(rows, grid.periodic[1])
    return Factors(
        fft.make_plan(rows, grid.dtype),
        slots,
        np.argsort(fft.frequencies(rows)),
        fft.as_pairs(phases, grid.dtype),
        basis.astype(grid.dtype),
        np.ascontiguousarray(basis.T / (2 * rows), grid.dtype),
        grid.dtype.type(by_column),
        _by_block(pivots, grid),
        _by_block(_wrap(pivots, by_column) if grid.periodic[2] else pivots[:0], grid),
        grid.zeros(blocks, layers, padded_columns, grid.lanes),
        grid.zeros(grid.team.size, rows + blocks * grid.lanes, 2 * grid.lanes),
        grid.zeros(grid.team.size, layers, padded_columns, grid.lanes),
    )
