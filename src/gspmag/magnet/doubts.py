"""Values that are allowed, but are more often a mistake than meant."""

import math
import warnings
from collections.abc import Iterator, Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from gspmag.errors import InputWarning
from gspmag.magnet.by_cell import at_start
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0, Material, sampled
from gspmag.magnet.mesh import Mesh

LARGE_ANGLE = 45  # degrees between neighbours

# The unit, and the range outside which a value that is not 0 is suspect.
_USUAL = {
    "cell_size": ("m", 1e-11, 1e-6),
    "Ms": ("A/m", 5e3, 5e6),
    "A": ("J/m", 1e-14, 1e-9),
    **dict.fromkeys(("Ku", "Ku2", "Kc1", "Kc2", "Kc3"), ("J/m^3", 0, 1e8)),
    **dict.fromkeys(("D_interface", "D_bulk"), ("J/m^2", 0, 0.05)),
    "alpha": ("", 0, 10),
    "gamma": ("m/(A s)", 2e4, 2e6),
    "B": ("T", 0, 20),
    "fields": ("T", 0, 20),
    "duration": ("s", 0, 1e-4),
    "dt": ("s", 1e-18, 1e-10),
}


def slips(values: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """Of units, among numbers or arrays in SI. Names with no usual range are passed over."""
    for name, (unit, low, high) in _USUAL.items():
        given = at_start(values.get(name))
        if given is None or callable(given):
            continue
        if isinstance(given, float) and (not given or low <= abs(given) <= high):
            continue
        sizes = np.abs(given).ravel()
        suspects = sizes[(sizes > high) | ((sizes > 0) & (sizes < low))]
        if len(suspects):
            value = f"{suspects.max():g} {unit}".strip()
            yield f"{prefix}{name}: {value} looks like a slip of units. A bare number is SI"


def warn_of_slips(values: Mapping[str, Any], prefix: str = "", stacklevel: int = 3) -> None:
    """For a public method to call: the warning points at the line that called that method."""
    for slip in slips(values, prefix):
        warnings.warn(slip, InputWarning, stacklevel=stacklevel)


def lengths(mesh: Mesh, material: Material, demag: bool) -> dict[str, float]:
    """Those over which m can turn, in metres: the shortest of each kind, among all materials."""
    c = SimpleNamespace(**{k: at_start(v) for k, v in vars(sampled(material, mesh)).items()})
    rivals = {
        "the exchange length": np.sqrt(demag * MU0 * c.Ms**2 / 2),
        "the wall width sqrt(A / K)": np.sqrt(abs(c.Ku) + abs(c.Ku2) + abs(c.Kc1) + abs(c.Kc2) / 9),
    }
    quotients = {name: (np.sqrt(c.A), root) for name, root in rivals.items()}
    quotients["the DMI's length 2 A / D"] = 2 * c.A, abs(c.D_interface) + abs(c.D_bulk)
    found = {}
    for name, quotient in quotients.items():
        top, bottom, Ms = np.broadcast_arrays(*quotient, c.Ms)
        if (counts := (top > 0) & (bottom > 0) & (Ms > 0)).any():
            found[name] = float((top[counts] / bottom[counts]).min())
    return found


def about_cells(mesh: Mesh, material: Material, demag: bool) -> Iterator[str]:
    known = lengths(mesh, material, demag)
    name, length = min(known.items(), key=lambda item: item[1], default=("", math.inf))
    cell = max((d for n, d in zip(mesh.cells, mesh.cell_size, strict=True) if n > 1), default=0)
    if cell > length:
        yield (
            f"mesh.cell_size: {cell * 1e9:g} nm is larger than {name}, "
            f"{length * 1e9:.3g} nm, so walls and vortex cores are not resolved"
        )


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
