"""Reads a table of ours, OOMMF's .odt or mumax3's table.txt, into our columns and SI units."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gspmag.errors import InputError
from gspmag.io import text

MEAN, FIELD = ["mx", "my", "mz"], ["Bx_T", "By_T", "Bz_T"]
MAGNETISATION = [f"M{axis}_A_per_m" for axis in "xyz"]
_MAGNETISATIONS = {"a/m": 1.0, "ka/m": 1e3}
_RESERVED = re.compile(r"E_|m[xyz]_|moment_|(do|converged)$")  # these mean something in our tables
_NUMBER = re.compile(r"(?i)[+-]?([\d.]+(e[+-]?\d+)?|nan|inf)")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A).*")  # a spreadsheet's error is none
_TIMES = {"s": 1.0, "ns": 1e-9, "ps": 1e-12}
_FIELDS = {"t": 1.0, "mt": 1e-3}
_TCL_WORD = re.compile(r'\{([^{}]*)\}|"([^"]*)"|(\S+)')
_MUMAX_HEADER = re.compile(r'^[ \t]*"?#\s*t\s*\(s\).*', re.IGNORECASE | re.MULTILINE)
_ODT_COLUMNS = re.compile(r"^\s*#\s*columns\s*:", re.IGNORECASE | re.MULTILINE)

Source = tuple[str, str, Any]  # a column's name, unit and values


def _numbers(lines: list[tuple[int, str]], width: int) -> Any:
    """A row for each column. `lines` come with their numbers."""
    rows = [(number, line.replace("{}", "nan").split()) for number, line in lines]
    if rows and len(rows[-1][1]) < width:  # the program is still writing it
        rows.pop()
    values = np.empty((len(rows), width))
    for index, (number, words) in enumerate(rows):
        try:
            if len(words) != width:
                raise ValueError(f"it has {len(words)}")
            values[index] = [float(word) for word in words]
        except ValueError as error:
            raise ValueError(f"line {number} must hold {width} numbers: {error!s:.80}") from None
    return values.T


def _ours(sources: list[Source]) -> pd.DataFrame:
    """OOMMF's fields add up. Of other namesakes one counts. The rest keep their names."""
    columns: dict[str, Any] = {}
    # Beside mumax3's B_ext, a column Bz is a variable of the script.
    applied = "b_ext" if any(name.lower().startswith("b_ext") for name, _, _ in sources) else "b"
    for name, unit, values in sources:
        owner, _, quantity = name.rpartition(":")
        quantity, unit = quantity.strip().lower(), unit.lower()
        if quantity in ("t", "simulation time", "sim time") and unit in _TIMES:
            columns.setdefault("t_s", values * _TIMES[unit])
        elif match := re.fullmatch(r"m(?:_full)?([xyz])(/ms)?", quantity):
            is_M = unit in _MAGNETISATIONS or (np.abs(values[np.isfinite(values)]) > 1.01).any()
            ours = f"M{match[1]}_A_per_m" if is_M else f"m{match[1]}"
            if owner.lower().endswith("driver:") or ours not in columns:
                columns[ours] = values * _MAGNETISATIONS.get(unit, 1)
        elif (match := re.fullmatch(f"{applied}([xyz])", quantity)) and unit in _FIELDS:
            others = columns.get(f"B{match[1]}_T", 0) if owner else 0
            columns[f"B{match[1]}_T"] = others + values * _FIELDS[unit]
        elif unit == "j" and quantity in ("total energy", "energy"):
            term = "total" if quantity != "energy" else owner.strip(":").removeprefix("Oxs_")
            columns.setdefault(f"E_{term}_J", values)
        elif unit == "j" and quantity.startswith("e_"):
            columns.setdefault(f"E_{quantity[2:]}_J", values)
        elif quantity in ("stage", "iteration"):
            columns.setdefault(quantity, values)
        elif not _RESERVED.match(name):
            columns.setdefault(name, values)
    return pd.DataFrame(columns)


def _odt_lines(content: str) -> Iterator[tuple[int, str]]:
    """With their numbers, and without comments. A backslash at its end continues a line."""
    begun = ""
    for number, line in enumerate(content.split("\n"), start=1):
        line = line.split("##")[0].strip()
        line = f"{begun} {line.lstrip('#')}" if begun else line
        begun = line.removesuffix("\\") if line.endswith("\\") else ""
        if not begun:
            yield number, line


def _odt(content: str) -> pd.DataFrame:
    tables: list[dict[str, Any]] = []
    fresh = True
    for number, line in _odt_lines(content):
        if line.startswith("#"):
            key, _, value = line.lstrip("#").partition(":")
            if (key := key.strip().lower()) in ("columns", "units"):
                if fresh:
                    tables.append({"lines": []})
                tables[-1][key], fresh = list(map("".join, _TCL_WORD.findall(value))), False
        elif line and tables:
            tables[-1]["lines"].append((number, line))
            fresh = True
    frames = []
    for table in tables:
        names = table.get("columns", [])
        units = table.get("units", []) + [""] * len(names)
        values = _numbers(table["lines"], len(names))
        frames.append(_ours(list(zip(names, units, values, strict=False))))
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def _mumax(header: str, content: str) -> pd.DataFrame:
    """Also as a spreadsheet saves it again. What a script prints between the rows is skipped."""
    names = re.findall(r'([^\s#"(,;][^\t"(]*?)\s*\(([^)]*)\)', header)
    comma = " " if re.search(r'\)"?,', header) else "."
    plain, rows = _COMMENT.sub("", content).translate(str.maketrans('";,', f"  {comma}")), []
    for number, line in enumerate(plain.split("\n"), start=1):
        numeric = [bool(_NUMBER.fullmatch(word)) for word in line.split()]
        if numeric and (all(numeric) or 2 * sum(numeric) > len(names)):
            rows.append((number, line))
    values = _numbers(rows, len(names))
    return _ours([(*name, column) for name, column in zip(names, values, strict=True)])


def _csv(content: str) -> pd.DataFrame:
    header = re.search(r"^[^#\n]*\b(mx|t_s)\b.*", content, re.MULTILINE | re.IGNORECASE)
    if header is None:
        raise ValueError("this is no table of gspmag, OOMMF or mumax3: no line names t_s or mx")
    content = _COMMENT.sub("", content[header.start() :])
    separator = max(",;\t", key=header[0].count)
    decimal = "," if separator != "," and "." not in content else "."  # from a spreadsheet
    table = pd.read_csv(io.StringIO(content), sep=separator, decimal=decimal, skipinitialspace=True)
    table = table.rename(columns=str.strip).dropna(how="all")
    for name in {"do", "converged"} & set(table):
        words = table[name].astype(str).str.strip().str.lower()
        table[name] = words if name == "do" else ~words.isin(["false", "0", "0.0"])
    return table


def is_table(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv", ".txt", ".odt", ".dat")


def read_table(path: Path) -> tuple[pd.DataFrame, bool]:
    """The table, and whether another program wrote it."""
    data = path.read_bytes()
    try:
        if (kind := text.kind_of_file(data)) and not kind.endswith("table"):
            raise ValueError(f"this is no table, but {kind}")
        content = text.decode(data).replace("−", "-").replace("\u00a0", " ")
        if _ODT_COLUMNS.search(content):
            return _odt(content), True
        if header := _MUMAX_HEADER.search(content):
            return _mumax(header[0], content), True
        return _csv(content), False
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
