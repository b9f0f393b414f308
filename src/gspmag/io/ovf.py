"""OOMMF's vector field format: reads 1.0 and 2.0 on rectangular meshes, and writes 2.0."""

import math
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gspmag.errors import InputError
from gspmag.io import text
from gspmag.io.atomic import replacing
from gspmag.magnet.mesh import Mesh

Array = NDArray[Any]

_CHECK_VALUES = {4: 1234567.0, 8: 123456789012345.0}
_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "µm": 1e-6, "μm": 1e-6, "nm": 1e-9}
_REPRESENTATIONS = {"text": 0, "binary4": 4, "binary8": 8}  # bytes in a number
_BEGIN_DATA = re.compile(
    rb"(?<![^\r\n])[ \t]*#[ \t]*begin[ \t]*:[ \t]*data([^\r\n]*)(\r*\n|\r)", re.I
)
_END_DATA = re.compile(rb"(?<!#)#[ \t]*end[ \t]*:[ \t]*data", re.I)


class _Header:
    def __init__(self, raw: bytes) -> None:
        self._entries: dict[str, str] = {}
        for line in text.decode(raw).split("\n"):
            key, colon, value = line.split("##")[0].strip().removeprefix("#").partition(":")
            if colon:  # in a key, case and blanks do not count
                self._entries["".join(key.lower().split())] = value.strip()

    def word(self, key: str, default: str) -> str:
        return self._entries.get(key, default).lower()

    def number(self, key: str, default: float | None = None) -> float:
        if key not in self._entries:
            if default is None:
                raise ValueError(f"the header has no {key}")
            return default
        try:
            if math.isfinite(number := float(self._entries[key])):
                return number
        except ValueError:
            pass
        raise ValueError(f"{key} must be a number, not {self._entries[key]!r:.40}")

    def count(self, key: str, default: int | None = None) -> int:
        number = float(self.number(key, default))
        if number < 1 or not number.is_integer():
            raise ValueError(f"{key} must be a positive whole number, not {number:g}")
        return int(number)

    def mesh(self) -> Mesh:
        if (kind := self.word("meshtype", "rectangular")) != "rectangular":
            raise ValueError(f"meshtype is {kind!r:.40}, but only rectangular meshes can be read")
        if (unit := self.word("meshunit", "m")) not in _METRES:
            raise ValueError(f"meshunit is {unit!r:.40}, not one of {', '.join(_METRES)}")
        nx, ny, nz = (self.count(f"{axis}nodes") for axis in "xyz")
        dx, dy, dz = (self.number(f"{axis}stepsize") * _METRES[unit] for axis in "xyz")
        if min(dx, dy, dz) <= 0:
            raise ValueError("xstepsize, ystepsize and zstepsize must be positive")
        return Mesh((nx, ny, nz), (dx, dy, dz))


def _text_values(body: bytes, count: int) -> Array:
    end = _END_DATA.search(body)
    words = re.sub(rb"#[^\r\n]*", b"", body[: end.start()] if end else body)
    words = words.replace(b"\xc2\xa0", b" ").replace(b"\xe2\x88\x92", b"-")  # as typeset
    numbers = words.split()
    if len(numbers) != count:
        cause = "the file is truncated: " if len(numbers) < count else ""
        raise ValueError(
            f"{cause}the header promises {count:,} numbers, but there are {len(numbers):,}"
        )
    if end is None:
        raise ValueError("the file is truncated: the line '# End: Data Text' is missing")
    try:
        return np.fromiter(map(float, numbers), float, count)
    except ValueError as error:
        raise ValueError(f"the data hold something that is no number ({error!s:.80})") from None


def _binary_values(body: bytes, count: int, width: int) -> Array:
    size = (count + 1) * width
    if len(body) < size:
        raise ValueError(
            f"the file is truncated: the header promises {size:,} bytes of data, "
            f"but there are {len(body):,}"
        )
    # Version 1.0 is big-endian and 2.0 little-endian. The check value tells which it really is.
    kinds = [f"{order}f{width}" for order in "<>"]
    fitting = [
        kind for kind in kinds if body[:width] == np.array(_CHECK_VALUES[width], kind).tobytes()
    ]
    if not fitting:
        raise ValueError("the check value before the binary data is wrong, so they are damaged")
    if not _END_DATA.match(body[size : size + 200].lstrip()):
        raise ValueError(
            "'# End: Data' does not follow the binary data where the header says it should. The "
            "file is truncated, its header is wrong, or its line ends were converted as if text"
        )
    with np.errstate(invalid="ignore"):
        return np.frombuffer(body, fitting[0], count, width).astype(float)


def _parse(data: bytes) -> tuple[Mesh, Array]:
    if text.wide_encoding(data):
        data = text.decode(data).encode()
    if not re.search(rb"#\s*oommf", data[:4096], re.I):
        raise ValueError("this is no OVF file: it does not start with '# OOMMF'")
    begin = _BEGIN_DATA.search(data)
    if begin is None:
        raise ValueError("the file is truncated: the line '# Begin: Data' is missing")
    header = _Header(data[: begin.start()])
    if (segments := header.count("segmentcount", 1)) != 1:
        raise ValueError(f"it has {segments} segments, but only files with one can be read")
    mesh, components = header.mesh(), header.count("valuedim", 3)
    count = math.prod(mesh.cells) * components
    form = b"".join(begin[1].split(b"#")[0].lower().split()).decode("ascii", "replace")
    if form not in _REPRESENTATIONS:
        raise ValueError(f"the data are {form!r:.40}, and not Text, Binary 4 or Binary 8")
    body, width = data[begin.end() :], _REPRESENTATIONS[form]
    values = _binary_values(body, count, width) if width else _text_values(body, count)
    with np.errstate(over="ignore", invalid="ignore"):
        values *= header.number("valuemultiplier", 1.0)
    if not np.isfinite(values).all():
        raise ValueError("the data hold NaN or infinity")
    return mesh, values.reshape(*mesh.cells[::-1], components).transpose(2, 1, 0, 3).copy()


def read_ovf(path: str | os.PathLike[str]) -> tuple[Mesh, Array]:
    """The mesh, and values of shape (nx, ny, nz, components) with any multiplier applied."""
    data = Path(path).read_bytes()
    try:
        return _parse(data)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _one_line(value: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in value).split())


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
            file.write(np.array(_CHECK_VALUES[width], f"<f{width}").tobytes())
            file.write(rows.astype(f"<f{width}").tobytes() + b"\n")
        else:
            np.savetxt(file, rows, "%.17g")
        file.write(f"# End: Data {form}\n# End: Segment\n".encode())
