"""Things that are allowed, but are more often a mistake than meant."""

import math
from collections.abc import Iterator

import numpy as np

from gspmag.magnet.grid import Array
from gspmag.problem import schema
from gspmag.problem.load import Problem

LARGE_ANGLE = 45  # degrees between neighbours

# The unit, and the range outside which a value that is not 0 is suspect.
_USUAL = {
    "cell_size": ("m", 1e-11, 1e-6),
    "Ms": ("A/m", 5e3, 5e6),
    "A": ("J/m", 1e-14, 1e-9),
    "Ku": ("J/m^3", 0, 1e8),
    "alpha": ("", 0, 10),
    "gamma": ("m/(A s)", 2e4, 2e6),
    "B": ("T", 0, 20),
    "fields": ("T", 0, 20),
    "duration": ("s", 0, 1e-4),
    "dt": ("s", 1e-18, 1e-10),
}


def _slips(file: schema.ProblemFile) -> Iterator[str]:
    stages = {f"stage[{number}]": table for number, table in enumerate(file.stage, start=1)}
    for name, table in {"mesh": file.mesh, "material": file.material, **stages}.items():
        for key, (unit, low, high) in _USUAL.items():
            sizes = np.abs(getattr(table, key, None) or 0.0).ravel()
            suspects = sizes[(sizes > high) | ((sizes > 0) & (sizes < low))]
            if len(suspects):
                value = f"{suspects.max():g} {unit}".strip()
                yield f"{name}.{key}: {value} looks like a slip of units. A bare number is SI"


def before_running(problem: Problem) -> Iterator[str]:
    yield from _slips(problem.file)
    mesh, material = problem.mesh, problem.material
    length = material.exchange_length if problem.file.solver.demag else math.inf
    if material.Ku:
        length = min(length, math.sqrt(material.A / abs(material.Ku)))
    cell = max((d for n, d in zip(mesh.cells, mesh.cell_size, strict=True) if n > 1), default=0)
    if cell > length > 0:
        yield (
            f"mesh.cell_size: {cell * 1e9:g} nm is larger than the exchange length, "
            f"{length * 1e9:.3g} nm, so walls and vortex cores are not resolved"
        )
    if problem.stages[0].stage.name == "run":
        yield from about_angles(problem.m, "at the start")


def about_angles(m: Array, when: str) -> Iterator[str]:
    least_cosine = 1.0
    for axis in range(3):
        lines = np.moveaxis(m, axis, 0)
        cosines = np.einsum("...i,...i", lines[1:], lines[:-1])
        both_magnetic = lines[1:].any(axis=-1) & lines[:-1].any(axis=-1)
        least_cosine = cosines.min(initial=least_cosine, where=both_magnetic)
    if (angle := math.degrees(math.acos(max(-1, least_cosine)))) > LARGE_ANGLE:
        yield (
            f"{when}, neighbouring spins differ by an angle of up to {angle:.0f} degrees. "
            f"Above {LARGE_ANGLE} the result depends on the mesh: try smaller cells"
        )
