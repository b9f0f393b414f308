"""Reads an OVF file. The memory that this takes is in proportion to the values in it."""

import gzip
import io
import os
import re
import warnings
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gspmag.errors import InputError, InputWarning
from gspmag.io import text
from gspmag.io.ovf import data as numbers
from gspmag.io.ovf.data import Array
from gspmag.io.ovf.header import LONGEST, Header
from gspmag.io.ovf.points import on_grid
from gspmag.magnet import memory
from gspmag.magnet.mesh import Mesh

_BEGIN = re.compile(
    rb"(?<![^\r\n])[ \t]*#[ \t]*begin[ \t]*:[ \t]*data([^\r\n]*)(\r*\n|\r)", re.IGNORECASE
)
_VERSION_0 = re.compile(rb"#\s*(oommf[^\r\n]*v0\.0(?!\d)|svf)", re.IGNORECASE)
_BYTES_PER_NUMBER = 64  # more than any program writes
_UNPACKED_VERSION_0 = 1 << 25  # bytes, for a file with no header to say how long it is
_STAND_IN = 1e-9  # metres, for a cell of which nothing is known


class Field(NamedTuple):
    mesh: Mesh
    values: Array
    no_scale: str  # why the mesh's cell size is a guess; empty if it is none
    time: float | None  # in seconds, if the header tells it


def _narrow(data: bytes) -> bytes:
    return text.decode(data).encode() if text.wide_encoding(data) else data


def _unpacked(packed: bytes, segments: int) -> bytes:
    """No more than that many segments like the first can take, whatever the archive holds."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as file:
            parts = [file.read(LONGEST)]
            start = _narrow(parts[0])
            limit = _UNPACKED_VERSION_0 if _VERSION_0.search(start[:4096]) else 0
            if begin := _BEGIN.search(start):
                header = Header(start[: begin.start()])
                limit = segments * header.points() * header.row_lengths()[0] * _BYTES_PER_NUMBER
            while part := file.read(LONGEST):  # to the end, where the checksum is
                size = len(parts) * LONGEST
                if size <= limit + LONGEST:
                    parts.append(part)
                elif not any(map(numbers.END.search, map(_narrow, parts))):
                    raise ValueError("it unpacks to far more than a header in it promises")
                if len(parts) % 32 == 0 and 8 * size > memory.available():
                    raise MemoryError
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"its gzip packing is damaged ({error})") from None
    return b"".join(parts)


def _field(header: Header, flat: Array, points: int) -> Field:
    rows = flat.reshape(points, -1)
    with np.errstate(over="ignore", invalid="ignore"):
        rows[:, 3 * header.is_irregular() :] *= header.number("valuemultiplier", 1.0)
    if not np.isfinite(rows).all():
        raise ValueError("the data hold NaN or infinity")
    if header.is_irregular():
        values, steps = on_grid(rows, header)
    else:
        values = rows.reshape(*header.cells()[::-1], -1).transpose(2, 1, 0, 3).copy()
        steps = [header.step(axis) for axis in "xyz"]
    nx, ny, nz, _ = values.shape
    for n, axis in enumerate("xyz"):
        if steps[n] == 0:
            low, high = header.bounds(axis)
            steps[n] = max(high - low, 0) / values.shape[n]
    metres = header.metres()
    steps, no_scale = [step * (metres or 1) for step in steps], ""
    if metres is None:
        no_scale = "it names no known unit of length"
    elif 0 in steps:
        no_scale = f"its step size along {'xyz'[steps.index(0)]} is 0 or missing"
    dx, dy, dz = (step or min(filter(None, steps), default=_STAND_IN) for step in steps)
    return Field(
        Mesh((nx, ny, nz), (dx, dy, dz), *header.repetition()), values, no_scale, header.time
    )


def _version_0(data: bytes) -> Field:
    """Rows of a position and a vector, with nothing but comments around them."""
    flat = numbers.numbers(data, len(data) - len(data.removeprefix(b"\xef\xbb\xbf")), len(data))
    if len(flat) % 6 or not len(flat):
        raise ValueError(f"version 0.0 has six numbers in each row, but there are {len(flat):,}")
    return _field(Header(b"meshtype: irregular\nmeshunit:"), flat, len(flat) // 6)


def _refuse_other_files(data: bytes) -> None:
    if kind := text.kind_of_file(data):
        raise ValueError(f"this is no OVF file, but {kind}")
    if not re.search(rb"#\s*(oommf|svf)", data[:4096], re.IGNORECASE):
        raise ValueError("this is no OVF file: it does not start with '# OOMMF'")


def _parse(data: bytes, segment: int) -> tuple[Field, bool]:
    """That segment, and whether others follow."""
    if data.startswith(b"\x1f\x8b"):
        data = _unpacked(data, segment + 1)
    data, position = _narrow(data), 0
    _refuse_other_files(data)
    if _VERSION_0.search(data[:4096]) and not _BEGIN.search(data) and segment == 0:
        return _version_0(data), False
    for number in range(segment + 1):
        if (begin := _BEGIN.search(data, position)) is None:
            if number:
                raise ValueError(f"it has {number} segment(s), counted from 0, and no {segment}")
            cut = "" if numbers.END.search(data) else "the file is truncated: "
            raise ValueError(f"{cut}the line '# Begin: Data' is missing")
        header = Header(data[position : begin.start()])
        counts = [header.points() * length for length in header.row_lengths()]
        form = b"".join(begin[1].split(b"#")[0].lower().split()).decode("ascii", "replace")
        if form in ("binary4", "binary8"):
            flat, position = numbers.binary(data, begin.end(), counts, int(form[-1]))
        elif form in ("text", "csv"):
            flat, position = numbers.text(data, begin.end(), counts, form == "csv")
        else:
            raise ValueError(f"the data are {form!r:.40}, and not Text, CSV, Binary 4 or Binary 8")
    return _field(header, flat, header.points()), bool(_BEGIN.search(data, position))


def read_field(path: str | os.PathLike[str], segment: int | None = None) -> Field:
    if segment is not None and (type(segment) is not int or segment < 0):
        raise ValueError(f"segment must be a whole number from 0, not {segment!r}")
    try:
        field, more = _parse(Path(path).read_bytes(), segment or 0)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    except MemoryError:
        raise InputError(f"{path}: it is too large for the free memory") from None
    if more and segment is None:
        warnings.warn(
            f"{path} has several segments, and the first was read. Choose with segment, from 0",
            InputWarning,
            stacklevel=3,
        )
    return field


def read_ovf(path: str | os.PathLike[str], segment: int | None = None) -> tuple[Mesh, Array]:
    """The mesh, and values of shape (nx, ny, nz, components) with any multiplier applied.

    Warns if the file gives no scale, or has several segments and none is chosen.
    """
    mesh, values, no_scale, _ = read_field(path, segment)
    if no_scale:
        warnings.warn(
            f"{path} gives no scale: {no_scale}. Its mesh, {mesh}, is a guess; use one of your own",
            InputWarning,
            stacklevel=2,
        )
    return mesh, values


def read_time(path: Path) -> float | None:
    """As the header of the first segment gives it, without the cost of the values."""
    with path.open("rb") as file:
        start = file.read(4096)
    begin = _BEGIN.search(start)
    return Header(start[: begin.start()]).time if begin else read_field(path, 0).time


def read_on_mesh(mesh: Mesh, path: str | os.PathLike[str], segment: int | None = None) -> Array:
    """The file's box is stretched over the mesh's, and each cell takes the nearest value."""
    stored, values, no_scale, _ = read_field(path, segment)
    if no_scale:
        cells = " x ".join(map(str, stored.cells))
        message = f"{path} gives no scale: {no_scale}. Its {cells} cells were laid over {mesh}"
        warnings.warn(message, InputWarning, stacklevel=3)
    elif stored.cells != mesh.cells or not np.allclose(stored.cell_size, mesh.cell_size, 1e-5, 0):
        warnings.warn(
            f"{path} has {stored}, and was resampled onto {mesh}", InputWarning, stacklevel=3
        )
    if stored.cells != mesh.cells:
        pairs = zip(stored.cells, mesh.cells, strict=True)
        values = values[
            np.ix_(*((2 * np.arange(new) + 1) * old // (2 * new) for old, new in pairs))
        ]
    return values
