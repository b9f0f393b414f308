"""Our convolution beside the same one on scipy.fft. Takes MAGNET THREADS, as JSON."""

import json
import sys
import time
from collections import Counter
from collections.abc import Callable

import numpy as np
from scipy import fft

import gspmag as gs
from benchmarks.cases import Magnet
from gspmag.magnet.grid import Array, Grid
from gspmag.terms.stray.convolution import Convolution
from gspmag.terms.stray.tensor import COMPONENTS, demag_tensor

_CALLS = 10


class LibraryConvolution:
    """At its best: a real tensor spectrum, and no transform of a line that holds only padding."""

    def __init__(self, grid: Grid) -> None:
        self._cells = grid.shape
        self._lengths = [
            fft.next_fast_len(2 * n - 1, axis == 2) for axis, n in enumerate(grid.shape)
        ]
        z, y, x = (np.arange(n) * d for n, d in zip(grid.shape, grid.spacing, strict=True))
        octant = demag_tensor(z[:, None, None], y[:, None], x, grid.spacing)
        self._tensor = {}
        for values, (a, b) in zip(octant, COMPONENTS, strict=True):
            for axis, length in enumerate(self._lengths):
                line = np.moveaxis(values, axis, 0)
                whole = np.zeros((length, *line.shape[1:]))
                whole[-np.arange(len(line))] = -line if (a == axis) != (b == axis) else line
                whole[: len(line)] = line
                values = np.moveaxis(whole, 0, axis)
            i, j = grid.axes[a], grid.axes[b]
            self._tensor[i, j] = self._tensor[j, i] = -fft.rfftn(values).real

    def field(self, m: Array, out: Array) -> None:
        padded = [axis for axis in (0, 1) if self._lengths[axis] > 1]
        spectra = fft.rfft(m, self._lengths[2])
        for axis in reversed(padded):
            spectra = fft.fft(spectra, self._lengths[axis], axis + 1, overwrite_x=True)
        for i in range(3):
            total = self._tensor[i, 0] * spectra[0]
            for j in (1, 2):
                total += self._tensor[i, j] * spectra[j]
            for axis in padded:
                total = fft.ifft(total, axis=axis, overwrite_x=True)
                total = total[: self._cells[0], : self._cells[1] if axis else None]
            out[i] = fft.irfft(total, self._lengths[2])[..., : self._cells[2]]


def _seconds(field: Callable[[Array, Array], None], m: Array, out: Array) -> float:
    field(m, out)  # loads the kernels, or plans the transforms
    began = time.perf_counter()
    for _ in range(_CALLS):
        field(m, out)
    return (time.perf_counter() - began) / _CALLS


def compare(magnet: Magnet, threads: int) -> dict[str, float]:
    """Seconds for one stray field by each program."""
    mesh = gs.Mesh(magnet.cells, magnet.cell_size)
    grid = Grid(mesh, threads=threads)
    m, ours, theirs = grid.zeros(3, 3, *grid.shape)
    m[...] = grid.inward(gs.states.random(mesh))
    seconds = {"gspmag": _seconds(Convolution(grid, Counter()).field, m, ours)}
    with fft.set_workers(threads):
        seconds["scipy.fft"] = _seconds(LibraryConvolution(grid).field, m, theirs)
    if not (gap := np.abs(ours - theirs).max()) < 1e-12:
        raise RuntimeError(f"the two stray fields differ by {gap:.1e} Ms")
    return seconds


if __name__ == "__main__":
    magnet, threads = map(json.loads, sys.argv[1:])
    print(json.dumps(compare(Magnet(*magnet), threads)))
