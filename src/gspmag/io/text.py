"""Bytes to text, for every file that a person may have saved from an editor."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by the zeros beside a first ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def decode(data: bytes) -> str:
    """With plain line ends and no mark. Bytes that are not UTF-8 count as Windows' Western ones."""
    if encoding := wide_encoding(data):
        text = data.decode(encoding, "replace")
    else:
        text = re.sub("[\udc80-\udcff]+", _western, data.decode("utf-8", "surrogateescape"))
    return re.sub(r"\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
