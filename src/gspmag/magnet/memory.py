"""Refuses a mesh that cannot fit, before anything is allocated."""

from math import prod
from pathlib import Path

from gspmag.magnet.mesh import Mesh

_BASE = 200e6  # bytes: the interpreter and its libraries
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

    free = float(psutil.virtual_memory().available)
    own = Path("/proc/self/cgroup")
    groups = (
        [line[3:] for line in own.read_text().split() if line[:3] == "0::"] if own.exists() else []
    )
    for group in groups:  # a container's or a cluster job's limit
        folder = Path("/sys/fs/cgroup" + group)
        for limit in (parent / "memory.max" for parent in (folder, *folder.parents)):
            if limit.is_file() and (text := limit.read_text().strip()).isdecimal():
                free = min(free, float(text))
    return free


def check(mesh: Mesh, itemsize: int, demag: bool) -> None:
    needed = estimate(mesh, itemsize, demag)
    if needed > _WORTH_ASKING and needed + _BASE > (free := available()):
        cells = " x ".join(map(str, mesh.cells))
        raise MemoryError(
            f"a mesh of {cells} cells needs about {(needed + _BASE) / 1e9:,.1f} GB of memory, but "
            f"{free / 1e9:,.1f} GB are available. Use larger cells or single precision."
        )
