"""Bytes to text, for every file that a person may have saved from an editor."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    rb"PK\x03\x04": "a zip archive or an office document",
    rb"\x1f\x8b": "a gzip archive",
    rb"BZh\d|\xfd7zXZ": "an archive that must be unpacked first",
    rb"\x89PNG|\xff\xd8\xff|GIF8|%PDF": "a picture",
    rb"\x89HDF|\x93NUMPY": "an HDF5 or numpy file",
    rb"\{\\rtf|\xd0\xcf\x11\xe0": "an office document, which must be saved as plain text",
    rb"# vtk DataFile|<\?xml|<VTKFile|<!DOCTYPE|<html": "VTK, XML or a web page",
    rb"#dump": "a dump of mumax3, which mumax3-convert turns into OVF",
    rb"# MIF \d\.\d\s": "an OOMMF problem in MIF",
    rb"# ODT \d|# t \(s\)": "a table",
    rb"version https://git-lfs": "a pointer of Git LFS, whose file has not been fetched",
}


def kind_of_file(data: bytes) -> str:
    """What a file is, if it is one of those that people pass by mistake."""
    return next((kind for start, kind in _OTHER_FILES.items() if re.match(start, data)), "")


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by the zeros beside a first ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and data[:4].count(0) == 3:
        return "utf-32-be" if data[0] == 0 else "utf-32-le"
    if len(data) >= 4 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def doubt_about_encoding(data: bytes) -> str:
    """What to tell a person if the text makes no sense. Empty if the encoding is certain."""
    try:
        data.decode(wide_encoding(data) or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        return (
            f"line {line} is not in UTF-8, and was read as Windows' Western encoding. "
            "No other can be read: save the file as UTF-8"
        )
    return ""


def decode(data: bytes) -> str:
    """With plain line ends and no mark. Bytes that are not UTF-8 count as Windows' Western ones."""
    if encoding := wide_encoding(data):
        text = data.decode(encoding, "replace")
    else:
        text = re.sub("[\udc80-\udcff]+", _western, data.decode("utf-8", "surrogateescape"))
    return re.sub(r"\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
