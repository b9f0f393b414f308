"""One column of a sweep: at the end of each point and, for a few points, on the way there."""

import math
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gspmag.errors import InputError
from gspmag.io import pictures
from gspmag.io.quoting import as_label
from gspmag.sweep.points import Row, Sweep

_MOST_IN_A_LEGEND = 20
_STYLES = "-", "--"  # for the two rounds of the ten colours


def _number(row: Row, column: str) -> float:
    try:
        return float(row[column])
    except (KeyError, ValueError):
        return math.nan


def _legend(ax: Axes) -> None:
    if 1 < len(ax.lines) <= _MOST_IN_A_LEGEND:
        ax.legend(fontsize="x-small", loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2)


def _at_the_end(sweep: Sweep, last: dict[Path, Row], column: str, ax: Axes) -> None:
    """Against the key with the most values. A point that has not finished leaves a gap."""
    key = max(sweep.varied, key=lambda key: len(sweep.varied[key]))
    numeric = all(type(point.values[key]) in (int, float) for point in sweep.points)
    lines: dict[str, list[tuple[Any, float]]] = {}
    for point in sweep.points:
        label = ", ".join(f"{k}={text}" for k, text in point.typed.items() if k != key)
        x = point.values[key] if numeric else as_label(point.typed[key])
        lines.setdefault(label, []).append((x, _number(last.get(point.folder, {}), column)))
    for number, (label, pairs) in enumerate(lines.items()):
        x, y = zip(*(sorted(pairs) if numeric else pairs), strict=True)
        ax.plot(x, y, marker="o", linestyle=_STYLES[number // 10 % 2], label=as_label(label))
    values = [point.values[key] for point in sweep.points]
    if numeric and max(values) >= 50 * min(values) > 0:
        ax.set_xscale("log")
    ax.set(xlabel=as_label(key) + " (SI)" * numeric, ylabel=f"{as_label(column)} at the end")
    _legend(ax)


def _range(rows: list[Row], column: str) -> float:
    return float(np.nan_to_num(np.ptp([_number(row, column) for row in rows])))


def _abscissa(rows: list[Row]) -> tuple[str, float, str]:
    """The column that moves, its scale and its label: the time, else a field, else the row."""
    if _range(rows, "t_s") and rows[0].get("do") != "hysteresis":
        return "t_s", 1e9, "t (ns)"
    fields = [name for name in rows[0] if re.fullmatch(r"B(_ext)?[xyz]_T", name)]
    if _range(rows, field := max(fields, key=partial(_range, rows), default="")):
        return field, 1e3, f"B{field[-3]} (mT)"
    return "", 1, "row"


def _on_the_way(histories: dict[str, list[Row]], column: str, ax: Axes) -> None:
    first = next(iter(histories.values()))
    along, scale, name = _abscissa(first)
    for number, (label, rows) in enumerate(histories.items()):
        x = [scale * _number(row, along) if along else place for place, row in enumerate(rows, 1)]
        y = [_number(row, column) for row in rows]
        ax.plot(x, y, _STYLES[number // 10], label=as_label(label))
    stage = f" in stage {first[0]['stage']}" if "do" in first[0] else ""
    ax.set(xlabel=name, ylabel=as_label(column) + stage)
    _legend(ax)


def _longest_stage(rows: Iterable[Row]) -> list[Row]:
    stages: dict[str, list[Row]] = {}
    for row in rows:
        stages.setdefault(row["stage"] if "do" in row else "", []).append(row)
    return max(reversed(stages.values()), key=len)


def draw(
    sweep: Sweep, last: dict[Path, Row], histories: dict[str, Any], column: str | None
) -> None:
    rows = list(last.values())
    column = column or max(("mx", "my", "mz"), key=partial(_range, rows))
    if all(math.isnan(_number(row, column)) for row in rows):
        known = ", ".join(name for name in rows[0] if not math.isnan(_number(rows[0], name)))
        raise InputError(f"--plot {column}: choose from {known}. No point is solved again for that")
    panels = [partial(_at_the_end, sweep, last, column)]
    if len(histories) <= _MOST_IN_A_LEGEND:
        stages = {label: _longest_stage(history) for label, history in histories.items()}
        if moving := {label: stage for label, stage in stages.items() if len(stage) > 1}:
            panels.append(partial(_on_the_way, moving, column))
    pictures.save(sweep.out / "sweep.png", *panels)
