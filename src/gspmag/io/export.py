"""m for other programs, through libraries that are optional extras."""

import importlib
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.magnet.mesh import Mesh


def _extra(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        message = f"this needs gspmag's extra '{extra}': install it, or run pip install {package}"
        raise ImportError(message) from None


def to_xarray(mesh: Mesh, m: NDArray[Any], attributes: dict[str, float]) -> Any:
    axes = zip("xyz", mesh.cells, mesh.cell_size, strict=True)
    coordinates = {name: (name, (np.arange(n) + 0.5) * d, {"units": "m"}) for name, n, d in axes}
    return _extra("xarray", "xarray").DataArray(
        m,
        coords={**coordinates, "component": list("xyz")},
        dims=(*"xyz", "component"),
        name="m",
        attrs={"units": "1", **attributes},
    )


def write_vtk(path: str | os.PathLike[str], mesh: Mesh, m: NDArray[Any]) -> None:
    if Path(path).suffix != ".vti":
        raise ValueError(f"path must end in .vti, by which ParaView knows the format: {path}")
    components = tuple(np.ascontiguousarray(m[..., i]) for i in range(3))
    # Not imageToVTK, which takes a spacing below 1e-8 for zero.
    vtk, extent = _extra("pyevtk.vtk", "vtk"), {"start": (0, 0, 0), "end": mesh.cells}
    file = vtk.VtkFile(str(Path(path).with_suffix("")), vtk.VtkImageData)  # it adds the suffix
    file.openGrid(**extent, origin=(0.0, 0.0, 0.0), spacing=mesh.cell_size)
    file.openPiece(**extent)
    file.openData("Cell", vectors="m")
    file.addData("m", components)
    file.closeData("Cell")
    file.closePiece()
    file.closeGrid()
    file.appendData(components)
    file.save()
