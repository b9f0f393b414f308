"""A value against time, from a CSV as an instrument or a spreadsheet saves it."""

import csv
import re
import warnings
from collections import Counter
from typing import NamedTuple

from gspmag.errors import InputWarning

_PREFIXES = {"": 1.0, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}
_PREFIXES |= {"milli": 1e-3, "micro": 1e-6, "nano": 1e-9, "pico": 1e-12, "femto": 1e-15}
_UNIT = rf"({'|'.join(_PREFIXES)})s(?:ec(?:ond)?s?)?"
_TIME = re.compile(r"t(ime)?(?![a-z])|(zeit|temps|tiempo|tempo|delay)(?![a-z])")
_UNIT_OF_TIME = re.compile(r"(horizontal|time|x)[\W_]*units?\b(.+)")  # among an instrument's notes
_NUMBER = re.compile(r"[+-]?[\d.,]*\d[.,]?(e[+-]?\d+)?")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")  # which is no comment
_LONGEST_RUN = 1e-3  # seconds


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str]  # in lower case

    @property
    def is_comment(self) -> bool:
        return self.text.lstrip().startswith("#") and not _SPREADSHEET_ERROR.match(self.text)

    def numeric(self) -> tuple[int, ...]:
        """The columns that hold a number."""
        cells = [] if self.is_comment else self.cells
        return tuple(n for n, cell in enumerate(cells) if _NUMBER.fullmatch(cell))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def _cells(text: str, separator: str) -> list[str]:
    text = text.lower().replace("−", "-").removeprefix("#")
    if separator == " ":  # a unit stays with its name
        text = re.sub(r"(?<=[a-z/])\s+(?=[(\[/])|(?<=/)\s+", "", " ".join(text.split()))
        text = re.sub(rf"^(t|time) (?={_UNIT} )", r"\1_", text)
    cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
    cells = [cell.strip() for cell in cells]
    return [re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", cell).removeprefix("'") for cell in cells]


def _lines(content: str) -> tuple[list[Line], str]:
    """Split at whichever mark gives the most rows of numbers."""
    texts = [(n, s) for n, s in enumerate(content.split("\n"), start=1) if s.strip(',;|"\t ')]

    def rows_of_numbers(mark: str) -> int:
        return sum(len(Line(n, s, _cells(s, mark)).numeric()) > 1 for n, s in texts[-50:])

    named = re.match(r'\s*"?sep=(.)', content, re.IGNORECASE)
    separator = named[1] if named else max(";\t|, ", key=rows_of_numbers)
    lines = [Line(n, s, _cells(s, separator)) for n, s in texts[bool(named) :]]
    if separator == "\t" and len({line.numeric() for line in lines[-50:]} - {()}) > 1:
        aligned = [line._replace(cells=[c for c in line.cells if c]) for line in lines]
        return (aligned if all(len(line.cells) == 2 for line in aligned[-2:]) else lines), separator
    return lines, separator


def _time_column(line: Line) -> int | None:
    """If the line is a header. A note such as 'Time, 12:30' is none."""
    if any(re.fullmatch(r"[\d\W]*\d[\W\d]*[a-zµ]{0,2}", cell) for cell in line.cells[1:2]):
        return 0 if re.fullmatch(r"\d", line.cells[1]) and _TIME.match(line.cells[0]) else None
    names = [n for n, cell in enumerate(line.cells) if _TIME.match(cell)]
    is_note = _UNIT_OF_TIME.match(line.cells[0]) or sum(map(bool, line.cells)) < 2
    return names[0] if names and not is_note else None


def _head_and_body(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    is_row = [len(line.numeric()) > 1 for line in lines]
    first = is_row.index(True) if True in is_row else len(lines)
    for n in range(first + 1, len(lines)):  # an instrument's notes may hold a line of numbers
        if is_row[n - 1] and is_row[n]:
            break
        if not is_row[n] and not lines[n].is_comment and _time_column(lines[n]) is not None:
            first = next((later for later in range(n, len(lines)) if is_row[later]), first)
            break
    return lines[:first], [line for line in lines[first:] if not line.is_comment]


def _seconds(word: str) -> float | None:
    match = re.fullmatch(_UNIT, re.sub(r"^in\b|[\W_]", "", word.strip(" _([")))
    return _PREFIXES[match[1]] if match else None


def _below(head: list[Line], header: Line | None) -> list[Line]:
    """The lines between the header and the rows. With no header, the last before them."""
    return head[head.index(header) + 1 :] if header else head[-1:]


def _unit(head: list[Line], header: Line | None, column: int) -> float | None:
    """From a name such as t_ns, t (ns) or t/ns, a row of units, or a note above."""
    below = [line for line in _below(head, header) if line.cell(column) and len(line.cells) > 1]
    units = {_seconds(re.split(r"[(\[/_]", line.cell(column))[-1]) for line in below}
    words = [line.cell(column) for line in below if not line.is_comment]
    doubtful = [word for word in words if header or re.search(r"[(\[]\w{1,4}[)\]]$", word)]
    if header and (rest := _TIME.sub("", header.cell(column), count=1)).strip(" _()[]/:"):
        units.add(own := _seconds(re.split(r"[(\[/_]", rest)[-1]))
        doubtful = doubtful if own else [header.cell(column)]
    if not (units := units - {None}):
        notes = (_UNIT_OF_TIME.match(" ".join(line.cells)) for line in head)
        units = {_seconds(note[2]) for note in notes if note} - {None}
    if len(units) > 1:
        raise ValueError("its header names two different units of time")
    if doubtful and not units:
        raise ValueError(f"the unit in {doubtful[0]!r:.40} is none of s, ms, us, ns, ps and fs")
    return units.pop() if units else None


def _value_column(header: Line | None, others: list[int], wanted: int | str | None) -> int:
    names = {n: header.cell(n) if header else "" for n in others}
    if isinstance(wanted, str):
        chosen = [n for n, name in names.items() if name == wanted.strip().lower()]
    else:
        chosen = others if wanted is None else [n for n in others if n + 1 == wanted]
    if len(chosen) != 1:
        offered = ", ".join(
            f"{n + 1} ({name})" if name else str(n + 1) for n, name in names.items()
        )
        raise ValueError(f"choose the value with column, by number or name, from {offered:.200}")
    return chosen[0]


def _grouping_mark(cells: list[tuple[int, str]], separator: str) -> str:
    """The mark between thousands, if any. Alone, a point is decimal, and so is a comma beside ;."""
    marked = {mark: [(n, cell) for n, cell in cells if mark in cell] for mark in ",."}
    for mark, other in (",.", ".,"):
        groups = re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?")
        if not marked[mark] or not all(groups.fullmatch(cell) for _, cell in marked[mark]):
            continue
        if any(other in cell or cell.count(mark) > 1 for _, cell in marked[mark]):
            return mark
        if marked[other] or (mark == "," and separator != ";"):
            line, cell = marked[mark][0]
            raise ValueError(
                f"in line {line}, {cell} may be a decimal or hold a mark between thousands. "
                "Save the numbers with a decimal point, and no other mark"
            )
    return ""


def _refuse(line: Line) -> ValueError:
    return ValueError(f"line {line.number} must hold a time and a value, not {line.text!r:.40}")


def parse(content: str, column: int | str | None) -> tuple[list[float], list[float]]:
    """The times in seconds, and the values."""
    try:
        lines, separator = _lines(content)
    except csv.Error as error:
        raise ValueError(f"this is no CSV ({error})") from None
    head, body = _head_and_body(lines)
    if not body:
        raise ValueError("it must hold two rows or more, each with a time and a value")
    patterns = Counter(line.numeric() for line in body if len(line.numeric()) > 1)
    filled = patterns.most_common(1)[0][0]
    header = next((line for line in head[::-1] if _time_column(line) in filled), None)
    time = _time_column(header) or 0 if header else filled[0]
    others = [n for n in filled if n > time or (n < time and header and header.cell(n))]
    value = _value_column(header, others or [n for n in filled if n != time], column)
    for line in _below(head, header):  # a damaged first row is no note
        is_note = not header and re.match(r"[^\W\d]{3}", line.cell(time))
        is_damaged = _SPREADSHEET_ERROR.match(line.text) or not is_note
        if time in line.numeric() or (value in line.numeric() and is_damaged):
            raise _refuse(line)
    while not re.search(r"\d|#|^n/?an?$|^$", body[-1].cell(time)) and not body[-1].numeric():
        body.pop()  # a closing remark
    for line in body:
        if not {time, value} <= set(numeric := line.numeric()) or numeric[-1] > filled[-1]:
            raise _refuse(line)
    cells = [(line.number, line.cells[n]) for line in body for n in (time, value)]
    grouping, numbers = _grouping_mark(cells, separator), []
    for index, (_, cell) in enumerate(cells):
        try:
            numbers.append(float(cell.replace(grouping, "").replace(",", ".")))
        except ValueError:
            raise _refuse(body[index // 2]) from None
    times, unit = numbers[::2], _unit(head, header, time)
    if unit is None and (latest := max(map(abs, times))) > _LONGEST_RUN:
        warnings.warn(
            f"a signal's file names no unit of time, so it runs to {latest:g} seconds. "
            "Name one in a header, such as 't (ns), value'",
            InputWarning,
            stacklevel=3,
        )
    return [t * (unit or 1) for t in times], numbers[1::2]
