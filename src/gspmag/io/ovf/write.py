"""Writes OVF 2.0."""

import math
import os

import numpy as np
from numpy.typing import ArrayLike

from gspmag.io.atomic import replacing
from gspmag.io.ovf.data import CHECK_VALUES
from gspmag.magnet.mesh import Mesh

_REPRESENTATIONS = {"text": 0, "binary4": 4, "binary8": 8}  # bytes in a number


def _one_line(value: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in value).split())


def _repetition(mesh: Mesh) -> list[str]:
    images = f", images = {' '.join(map(str, mesh.images))}" if mesh.images else ""
    return [f"Desc: periodic = {mesh.periodic}{images}"] if mesh.periodic else []


def write_ovf(
    path: str | os.PathLike[str],
    mesh: Mesh,
    values: ArrayLike,
    title: str = "m",
    unit: str = "1",
    representation: str = "binary8",
) -> None:
    """Write OVF 2.0 as "text", "binary4" or "binary8".

    `values` has the shape (nx, ny, nz, components), or (nx, ny, nz) for a scalar.
    """
    if representation not in _REPRESENTATIONS:
        raise ValueError(f"representation must be one of {', '.join(_REPRESENTATIONS)}")
    array, width = np.asarray(values, float), _REPRESENTATIONS[representation]
    if array.shape[:3] != mesh.cells or array.ndim > 4 or array.size == 0:
        raise ValueError(f"values has the shape {array.shape}, but the mesh has {mesh.cells} cells")
    if not (np.abs(array) <= np.finfo(f"f{width or 8}").max).all():
        raise ValueError(f"values must be finite, and within the range of {representation}")
    rows = array.reshape(*mesh.cells, -1).transpose(2, 1, 0, 3).reshape(math.prod(mesh.cells), -1)
    components = rows.shape[1]
    name = title if title.isascii() and title.isidentifier() else "value"
    suffixes = "xyz" if components == 3 else range(components)
    labels = [name] if components == 1 else [f"{name}_{suffix}" for suffix in suffixes]
    geometry = {
        "min": (0, 0, 0),
        "max": mesh.size,
        "base": [d / 2 for d in mesh.cell_size],
        "stepsize": mesh.cell_size,
        "nodes": mesh.cells,
    }
    form = f"Binary {width}" if width else "Text"
    header = [
        "OOMMF OVF 2.0",
        "Segment count: 1",
        "Begin: Segment",
        "Begin: Header",
        f"Title: {_one_line(title)}",
        *_repetition(mesh),
        "meshtype: rectangular",
        "meshunit: m",
        *(
            f"{a}{key}: {v!r}"
            for key, vs in geometry.items()
            for a, v in zip("xyz", vs, strict=True)
        ),
        f"valuedim: {components}",
        f"valuelabels: {' '.join(labels)}",
        f"valueunits: {' '.join([_one_line(unit).replace(' ', '*') or '1'] * components)}",
        "End: Header",
        f"Begin: Data {form}",
    ]
    with replacing(path) as file:
        file.write("".join(f"# {line}\n" for line in header).encode())
        if width:
            file.write(np.array(CHECK_VALUES[width], f"<f{width}").tobytes())
            file.write(rows.astype(f"<f{width}").tobytes() + b"\n")
        else:
            np.savetxt(file, rows, "%.17g")
        file.write(f"# End: Data {form}\n# End: Segment\n".encode())
