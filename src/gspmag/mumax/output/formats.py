"""OVF 1.0, OVF 2.0 and dumps with mumax3's headers, which people's own readers count on."""

import re
import struct
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gspmag.io.ovf.read import read_field
from gspmag.mumax.frame import Array
from gspmag.mumax.language.printing import line

_CHECK_VALUE = 1234567.0
_MULTIPLIER = re.compile(rb"^#\s*valuemultiplier:\s*([-+.e\d]+)", re.IGNORECASE | re.MULTILINE)
_DUMP = b"#dump002"
# Its mark, components, cells and their size from z to x, the mesh's unit, the time with its unit,
# the name, the unit, and the bytes in a number.
_DUMP_HEADER = struct.Struct("<8s4Q3d8sd8s8s8sQ")
_CRC_64_ISO, _ONES = 0xD800000000000000, 2**64 - 1


class Content(NamedTuple):
    values: Array  # (nx, ny, nz, components)
    cell_size: tuple[float, ...]
    name: str
    unit: str
    t: float


def _by_axis(content: Content, *keys: str) -> list[tuple[Any, ...]]:
    cells, size = content.values.shape[:3], content.cell_size
    known = {"min": (0, 0, 0), "max": np.multiply(cells, size).tolist(), "stepsize": size}
    known |= {"base": [d / 2 for d in size], "nodes": cells}
    return [(axis + key, x) for key in keys for axis, x in zip("xyz", known[key], strict=True)]


def _header(content: Content, version: int) -> list[tuple[Any, ...]]:
    name, count = content.name, content.values.shape[3]
    start = [("Title", name), ("meshtype", "rectangular"), ("meshunit", "m")]
    if version == 1:
        return [
            ("Desc", "Time (s)", ": ", content.t),
            *start,
            *_by_axis(content, "base", "stepsize", "min", "max", "nodes"),
            ("ValueRangeMinMag", 1e-8),
            ("ValueRangeMaxMag", 1),
            ("valueunit", content.unit),
            ("valuemultiplier", 1),
        ]
    return [
        *start,
        *_by_axis(content, "min", "max"),
        ("valuedim", count),
        ("valuelabels", *([name] if count == 1 else [f"{name}_{axis}" for axis in "xyz"])),
        ("valueunits", *[content.unit or "1"] * count),
        ("Desc", "Total simulation time: ", content.t, " s"),
        *_by_axis(content, "base", "nodes", "stepsize"),
    ]


def _lines(*entries: tuple[Any, ...]) -> bytes:
    return "".join(f"# {key}: {line(values)}\n" for key, *values in entries).encode()


def _ovf(content: Content, version: int, as_text: bool) -> bytes:
    values = content.values.transpose(2, 1, 0, 3).astype(np.float32)
    if as_text:
        rows = values.reshape(-1, values.shape[3]).astype(str).tolist()
        data = "".join(" ".join(row) + " \n" for row in rows).replace(".0 ", " ").encode()
    else:
        data = np.append(_CHECK_VALUE, values).astype(">f4" if version == 1 else "<f4").tobytes()
    form = "Data Text" if as_text else "Data Binary 4"
    mark = b"# OOMMF: rectangular mesh v1.0\n" if version == 1 else b"# OOMMF OVF 2.0\n"
    opening = ("Segment count", 1), ("Begin", "Segment"), ("Begin", "Header")
    header = _lines(*opening, *_header(content, version), ("End", "Header"), ("Begin", form))
    return mark + header + data + _lines(("End", form), ("End", "Segment"))


@cache
def _crc_table() -> list[int]:
    table = list(range(256))
    for _ in range(8):
        table = [word >> 1 ^ _CRC_64_ISO * (word & 1) for word in table]
    return table


def crc_64(data: bytes) -> int:
    table, word = _crc_table(), _ONES
    for byte in data:
        word = table[word & 255 ^ byte] ^ word >> 8
    return word ^ _ONES


def _dump(content: Content) -> bytes:
    values, texts = content.values.T, (text.encode() for text in ("s", content.name, content.unit))
    sizes = *values.shape, *content.cell_size[::-1]
    data = (
        _DUMP_HEADER.pack(_DUMP, *sizes, b"", content.t, *texts, 4) + values.astype("<f4").tobytes()
    )
    return data + struct.pack("<Q", crc_64(data))


def encoded(content: Content, form: str) -> bytes:
    """`form` is the name that a script has for it."""
    if not np.isfinite(content.values.astype(np.float32)).all():
        raise ValueError(f"{content.name} is not finite in every cell")
    return _dump(content) if form == "DUMP" else _ovf(content, int(form[3]), form.endswith("TEXT"))


def read(path: Path) -> tuple[tuple[float, ...], Array]:
    """The size of a cell, and the values shaped (nx, ny, nz, components).

    As in mumax3 they are the stored numbers, without the multiplier of OVF 1.0.
    """
    with path.open("rb") as file:
        if file.read(len(_DUMP)) != _DUMP:
            field = read_field(path)
            factor = _MULTIPLIER.search(file.read(1 << 16).partition(b"Begin: Data")[0])
            return field.mesh.cell_size, field.values / ((factor and float(factor[1])) or 1)
        data = _DUMP + file.read()
    try:
        header = _DUMP_HEADER.unpack_from(data)
        values = np.frombuffer(data[_DUMP_HEADER.size : -8], "<f4").reshape(header[1:5])
    except (struct.error, ValueError):
        raise ValueError(f"{path}: this dump is cut short or damaged") from None
    return header[7:4:-1], values.T
