"""Refuses a mesh that cannot fit, before anything is allocated."""

from math import prod

from gspmag.kernels import cgroups
from gspmag.magnet.mesh import Mesh

BASE = 200e6  # bytes: the interpreter and its libraries
_WORTH_ASKING = 100e6


def estimate(mesh: Mesh, itemsize: int, demag: bool) -> float:
    """The peak in bytes for the minimiser, which needs the most."""
    layers, rows, columns = sorted(mesh.cells)
    width = 64 // itemsize
    padded = layers * -(-rows // width) * width * columns  # the transforms fill whole registers
    per_cell = 27 * itemsize + 16 * 3 * 4 + 72  # fields, the L-BFGS pairs, temporaries
    return float(prod(mesh.cells) * per_cell + padded * itemsize * (3 + (22 if demag else 0)))


def available() -> float:
    import psutil

    return float(min(psutil.virtual_memory().available, cgroups.memory()))


def check(mesh: Mesh, itemsize: int, demag: bool) -> None:
    needed = estimate(mesh, itemsize, demag)
    if needed > _WORTH_ASKING and needed + BASE > (free := available()):
        cells = " x ".join(map(str, mesh.cells))
        raise MemoryError(
            f"a mesh of {cells} cells needs about {(needed + BASE) / 1e9:,.1f} GB of memory, but "
            f"{free / 1e9:,.1f} GB are available. Use larger cells or single precision."
        )
