"""The numbers of an OVF segment. Each function takes the counts that would fit the header."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

CHECK_VALUES = {4: 1234567.0, 8: 123456789012345.0}
END = re.compile(rb"(?<!#)#[ \t]*end[ \t]*:[ \t]*data", re.I)
_LINE_END = re.compile(rb"[\r\n]")
_PIECE = 1 << 18  # bytes at a time, since a list of words takes ten times their text
_LONGEST_LINE = 1 << 27


def _pieces(data: bytes, start: int, stop: int) -> Iterator[bytes]:
    while start < stop:
        line_end = _LINE_END.search(data, min(start + _PIECE, stop), stop)
        end = line_end.end() if line_end else stop
        if end - start > _LONGEST_LINE:
            raise ValueError(f"the data have a line of more than {_LONGEST_LINE:,} bytes")
        yield data[start:end]
        start = end


def numbers(data: bytes, start: int, stop: int, commas: bool = False) -> Array:
    parts = [np.empty(0)]
    for piece in _pieces(data, start, stop):
        words = re.sub(rb"#[^\r\n]*", b"", piece).replace(b"\xe2\x88\x92", b"-")  # as typeset
        words = words.replace(b"\xc2\xa0", b" ").replace(b"\xa0", b" ").rstrip(b"\x1a")
        if commas:
            words = words.replace(b",", b" ")
        try:
            parts.append(np.fromiter(map(float, words.split()), float))
        except ValueError as error:
            raise ValueError(f"the data hold something that is no number ({error!s:.80})") from None
    return np.concatenate(parts)


def text(data: bytes, start: int, counts: list[int], commas: bool) -> tuple[Array, int]:
    """The values, and where they end."""
    if (end := END.search(data, start)) is None:
        raise ValueError("the file is truncated: the line '# End: Data' is missing")
    values = numbers(data, start, end.start(), commas)
    if len(values) not in counts:
        raise ValueError(
            f"the header promises {counts[0]:,} numbers, but there are {len(values):,}"
        )
    return values, end.end()


def binary(data: bytes, start: int, counts: list[int], width: int) -> tuple[Array, int]:
    """The values, and where they end."""
    ends = {count: start + (count + 1) * width for count in counts}
    fitting = [n for n, end in ends.items() if END.match(data[end : end + 200].lstrip())]
    if not fitting:
        promise = f"the header promises {ends[counts[0]] - start:,} bytes of data"
        if (end := END.search(data, start)) is None:
            raise ValueError(
                f"the file is truncated: {promise} and then '# End: Data', "
                f"but {len(data) - start:,} bytes are left"
            )
        raise ValueError(
            f"{promise}, but '# End: Data' comes after {end.start() - start:,}. The header is "
            "wrong, or the file's line ends were converted as if it were text"
        )
    # Version 1.0 is big-endian and 2.0 little-endian. The check value tells which it really is.
    for kind in (f"<f{width}", f">f{width}"):
        if data[start : start + width] == np.array(CHECK_VALUES[width], kind).tobytes():
            with np.errstate(invalid="ignore"):
                values = np.frombuffer(data, kind, fitting[0], start + width).astype(float)
            return values, ends[fitting[0]]
    raise ValueError("the check value before the binary data is wrong, so they are damaged")
