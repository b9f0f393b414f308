"""The table, saved fields and snapshots."""

import posixpath
from typing import Any

import numpy as np

from gspmag.mumax.builtins.declaring import OutputName, Topic, not_negative
from gspmag.mumax.builtins.states import M
from gspmag.mumax.builtins.texts import line_of
from gspmag.mumax.language import printing
from gspmag.mumax.language.values import Live, LiveNumber, Made
from gspmag.mumax.output import formats, snapshots
from gspmag.mumax.quantities import Quantity, ScalarValue
from gspmag.mumax.world import Schedule, World

topic = Topic("Output")


class Format(Made):
    """A format of files, such as OVF2_TEXT."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __str__(self) -> str:
        return self.name


def _format(name: str, doc: str) -> Format:
    topic.constant(name, made := Format(name), doc)
    return made


_format("OVF1_TEXT", "OVF 1.0, as text.")
_format("OVF1_BINARY", "OVF 1.0, in single precision.")
_format("OVF2_TEXT", "OVF 2.0, as text.")
_USUAL = _format("OVF2_BINARY", "OVF 2.0, in single precision. That is the default.")
_format("DUMP", "mumax3's own binary format.")
topic.setting("OutputFormat", _USUAL, "One of those five.")
topic.setting("FilenameFormat", "%s%06d", "How Save joins a quantity's name and its number.")
topic.setting("SnapshotFormat", "jpg", '"jpg", "png" or "gif".')


def _numbered(w: World, quantity: Quantity, suffix: str) -> Any:
    number = w.saved.get(quantity.name, 0)
    w.saved[quantity.name] = number + 1
    return f"{printing.formatted(w['FilenameFormat'], [quantity.name, number])}.{suffix}"


def _suffix(w: World) -> str:
    return "dump" if w["OutputFormat"].name == "DUMP" else "ovf"


def _has_suffix(file: str) -> bool:
    """As in Go: any dot in its last part starts one."""
    return "." in posixpath.basename(file)


@topic.function("SaveAs")
def save_as(w: World, quantity: Quantity, file: OutputName) -> None:
    """Saves a quantity under a name, in the output folder."""
    form = w["OutputFormat"].name
    path = w.folder.for_saving(file if _has_suffix(file) else f"{file}.{_suffix(w)}")
    if form.startswith("OVF1") and quantity.components != 3:
        raise ValueError(f"OVF 1.0 holds only vectors. For {quantity.name}, choose OVF2")
    size = w.frame.mesh.cell_size
    if not w.is_rehearsal:
        content = formats.Content(quantity.array(w), size, quantity.name, quantity.unit, w.t)
        w.folder.write(path, formats.encoded(content, form))
    else:
        w.folder.expect(quantity)


@topic.function("Save")
def save(w: World, quantity: Quantity) -> None:
    """Saves a quantity under its name and the next number, as in m000000.ovf."""
    save_as(w, quantity, _numbered(w, quantity, _suffix(w)))


@topic.function("SnapshotAs")
def snapshot_as(w: World, quantity: Quantity, file: OutputName) -> None:
    """Saves a picture with a pixel for each cell, of the mean over the layers."""
    path = w.folder.for_saving(file if _has_suffix(file) else f"{file}.{w['SnapshotFormat']}")
    kind = snapshots.kind_of(path)
    if not w.is_rehearsal:
        w.folder.write(path, snapshots.encoded(quantity.array(w), kind))


@topic.function("Snapshot")
def snapshot(w: World, quantity: Quantity) -> None:
    """The same, under the next number."""
    snapshot_as(w, quantity, _numbered(w, quantity, w["SnapshotFormat"]))


def _schedule(w: World, period: float) -> Schedule:
    not_negative("the period", period)
    return Schedule(period, w.t)


def _automate(w: World, quantity: Quantity, period: float, as_picture: bool) -> None:
    """As in mumax3, a quantity has one schedule, for files or for pictures."""
    w.autosaves = [entry for entry in w.autosaves if entry[0] is not quantity]
    if period:
        w.autosaves.append((quantity, as_picture, _schedule(w, period)))


@topic.function("AutoSave")
def auto_save(w: World, quantity: Quantity, period: float) -> None:
    """Saves it in every period of a run. 0 stops that."""
    _automate(w, quantity, period, as_picture=False)


@topic.function("AutoSnapshot")
def auto_snapshot(w: World, quantity: Quantity, period: float) -> None:
    """Saves a picture in every period, in place of any AutoSave of that quantity."""
    _automate(w, quantity, period, as_picture=True)


@topic.function("Flush")
def flush() -> None:
    """Not needed: all is written at once."""


@topic.function("TableAdd")
def add_column(w: World, quantity: Quantity) -> None:
    """Adds its mean to the table, which starts with t and m."""
    if w.has_table:
        raise ValueError(f"{quantity.name} must be added before the table's first row is saved")
    w.columns.append(quantity)


@topic.recipe("table variable")
def _variable(value: Live, name: str, unit: str) -> Quantity:
    return ScalarValue(name, unit, 1, lambda view: [value()], lambda w: value())


@topic.function("TableAddVar")
def add_variable(w: World, value: LiveNumber, name: str, unit: str) -> None:
    """Adds a column for an expression, which is evaluated for each row."""
    if not (name + unit).isprintable():
        raise ValueError("a column's name and unit cannot hold tabs or line ends")
    add_column(w, _variable(value, name, unit))


def _add_line(w: World, line: str) -> None:
    if not w.has_table:
        names = [
            f"{quantity.name}{axis} ({quantity.unit})"
            for quantity in (M, *w.columns)
            for axis in ("xyz" if quantity.components == 3 else [""])
        ]
        line = "\t".join(["# t (s)", *names]) + f"\n{line}"
    w.has_table = True
    w.folder.append(w.folder.table, line)


@topic.function("TableSave")
def save_row(w: World) -> None:
    """Adds a row now. As in mumax3, that takes the place of the next automatic one."""
    means = [] if w.is_rehearsal else [x for column in (M, *w.columns) for x in column.mean(w)]
    _add_line(w, "\t".join(map(printing.number, [w.t, *np.array(means, np.float32)])))
    w.rows.done += 1


@topic.function("TableAutoSave")
def auto_rows(w: World, period: float) -> None:
    """Adds a row in every period of a run. 0 stops that."""
    w.rows = _schedule(w, period)


@topic.function("TablePrint")
def print_in_table(w: World, *values: Any) -> None:
    """Adds a line of text to the table."""
    _add_line(w, "" if w.is_rehearsal else line_of(w, values))


def save_what_is_due(w: World) -> None:
    for quantity, as_picture, schedule in w.autosaves:
        if schedule.is_due(w.t):
            (snapshot if as_picture else save)(w, quantity)
            schedule.done += 1
    if w.rows.is_due(w.t):
        save_row(w)
