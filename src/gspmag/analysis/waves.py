"""The spin-wave dispersion: a Fourier transform in time and along one axis."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gspmag.analysis import sampling
from gspmag.analysis.sampling import FEWEST, FLAT, HANN, Array
from gspmag.analysis.spectra import one_for_each
from gspmag.magnet import checks, memory
from gspmag.magnet.mesh import Mesh

_WEAKEST = 1e-6  # of the highest power, for a point of the ridge


@dataclass(frozen=True)
class Dispersion:
    """`power[i, j]` is the squared amplitude at `frequency[i]` in Hz and `k[j]` in rad/m.

    A wave with k > 0 travels along +`axis`. `ridge[j]` is the strongest frequency at `k[j]`, and
    NaN where no wave stands out.
    """

    k: Array
    frequency: Array
    power: Array
    ridge: Array
    axis: str


def _lines(mesh: Mesh, states: Iterable[ArrayLike], count: int, axis: int) -> Array:
    """[line, time, cell] for each component of each row of cells, less its first state."""
    for index, state in enumerate(one_for_each(states, count)):
        values = np.asarray(state, float)
        if values.shape[:3] != mesh.cells or not np.isfinite(values).all():
            raise ValueError(f"state {index} must be finite numbers on {mesh}, not {values.shape}")
        rows = np.moveaxis(values, axis, -1).reshape(-1, mesh.cells[axis])
        if index == 0:
            if (needed := 4 * count * rows.size) > memory.available():
                raise MemoryError(
                    f"{count:,} states need {needed / 1e9:.3g} GB. Take fewer, or a slice of each"
                )
            first, lines = rows.copy(), np.empty((len(rows), count, rows.shape[1]), np.float32)
        elif rows.shape != first.shape:
            raise ValueError(f"state {index} has other components than the first")
        lines[:, index] = rows - first  # so single precision holds the weakest wave too
    return lines


def _ridge(power: Array) -> Array:
    """In bins. A window spreads a drift over the first two."""
    top, columns = 2 + power[2:-1].argmax(axis=0), np.arange(power.shape[1])
    left, middle, right = (power[top + n, columns] for n in (-1, 0, 1))
    stands_out = (middle > _WEAKEST * power[2:].max()) & (middle >= np.maximum(left, right))
    ridge = np.full(len(top), np.nan)
    near = left[stands_out], middle[stands_out], right[stands_out]
    ridge[stands_out] = top[stands_out] + sampling.between_bins(*near)
    return ridge


def dispersion(
    mesh: Mesh,
    states: Iterable[ArrayLike],
    times: ArrayLike,
    axis: str = "x",
    window: str = "auto",
) -> Dispersion:
    """Of states at evenly spaced times, which are read once.

    The power is summed over the components, and is the mean over the rows of cells along `axis`:
    so a mode that is odd across the width shows too. `window` is for the time, as in `spectrum`.
    An axis that is not periodic gets Hann's.
    """
    along, t = checks.axis("axis", axis), np.asarray(times, float)
    step, cells = sampling.spacing(t), mesh.cells[along]
    if cells < FEWEST:
        raise ValueError(f"a dispersion needs {FEWEST} cells or more along {axis}, not {cells}")
    lines = _lines(mesh, states, len(t), along)
    in_time = sampling.weights(sampling.chosen_window(window, lines.swapaxes(0, 1)), len(t))
    in_space = sampling.weights(FLAT if axis in mesh.periodic else HANN, cells) * cells / 2
    power = np.zeros((len(t) // 2 + 1, cells))
    for line in lines:
        amplitudes = sampling.transformed(sampling.evenly(t, line.astype(float)), in_time)
        # The inverse transform gives k the sign of cos(k x - w t).
        power += np.abs(np.fft.ifft(amplitudes * in_space)) ** 2
    power = np.fft.fftshift(power, axes=1) * cells / np.prod(mesh.cells)
    k = 2 * np.pi * np.fft.fftshift(np.fft.fftfreq(cells, mesh.cell_size[along]))
    frequency = np.fft.rfftfreq(len(t), step)
    return Dispersion(k, frequency, power, _ridge(power) * frequency[1], axis)
