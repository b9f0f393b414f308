"""The pictures of an output folder."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gspmag import plot
from gspmag.io import pictures
from gspmag.io.quoting import as_label
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.observers import Column
from gspmag.problem.building.load import Problem
from gspmag.problem.solving.folder import FINDING_STAGES, Folder
from gspmag.stages import Stage

_MOST_MODES, _MOST_COLUMNS = 24, 8  # in one picture


def _flat_view(m: Array) -> tuple[str, int]:
    """The normal and the index of the slice that shows most of a magnet."""
    thinnest = 2 - int(np.argmin(m.shape[2::-1]))
    return "xyz"[thinnest], pictures.filled_layer(m, thinnest)


def _state(title: str, mesh: Mesh, m: Array, ax: Axes) -> None:
    plot.state(mesh, m, *_flat_view(m), ax)
    ax.set_title(f"{title}, {ax.get_title()}")


def _curvatures(result: Any, ax: Axes) -> None:
    ax.plot(result.fields * 1e3, result.curvatures * 1e3, "o-")
    if np.isfinite(result.field):
        ax.plot(result.field * 1e3, 0, "r*", markersize=13)
    ax.set(xlabel="B along the direction (mT)", ylabel="least curvature (mT)")


def _finding_panels(stage: Any, mesh: Mesh, m: Array) -> list[pictures.Panel]:
    result = stage.result()
    if stage.name == "modes":
        shown = result.shape[:_MOST_MODES], result.frequency[:_MOST_MODES]
        return pictures.mode_panels(mesh, *shown, *_flat_view(m))
    if stage.name == "barrier":
        images = {"saddle": result.saddle, "start": 0, "end": -1}
        states = [partial(_state, title, mesh, result.states[n]) for title, n in images.items()]
        return [partial(plot.path, result.energies), *states]
    return [partial(_curvatures, result), partial(_state, "last state", mesh, result.state)]


def _asked_for(stage: Stage) -> list[str]:
    """The columns of a run's observers."""
    columns = [observer for observer in stage.observers if isinstance(observer, Column)]
    return [
        name
        for name in (stage.rows[-1] if stage.in_time else ())
        if name.startswith("window_") or any(c.unit_of(name) is not None for c in columns)
    ]


def _in_time(stages: list[Stage], name: str, ax: Axes) -> None:
    """A line for each stage, since one may set the clock back."""
    is_length = name.endswith("_m") and not name.endswith("_per_m")
    scale, label = (1e9, f"{name[:-2]} (nm)") if is_length else (1, name)
    for stage in stages:
        t, values = np.array([(row["t_s"], row.get(name, np.nan)) for row in stage.rows]).T
        known = ~np.isnan(values)
        ax.plot(t[known] * 1e9, values[known] * scale, color="C0")
    ax.set(xlabel="t (ns)", ylabel=as_label(label))


def draw(problem: Problem, rows: pictures.Rows, m: Array, folder: Folder) -> None:
    panels = pictures.table_panels(rows)
    panels["m_final"] = partial(plot.state, problem.mesh, m, *_flat_view(m))
    for name, panel in panels.items():
        pictures.save(folder.picture(name), panel)
    stages = [planned.stage for planned in problem.stages]
    if names := list(dict.fromkeys(name for stage in stages for name in _asked_for(stage))):
        runs = [stage for stage in stages if stage.in_time]
        curves = [partial(_in_time, runs, name) for name in names[:_MOST_COLUMNS]]
        pictures.save(folder.picture("columns"), *curves, columns=2)
    for number, stage in enumerate(stages, start=1):
        if stage.name in FINDING_STAGES:
            sheet = _finding_panels(stage, problem.mesh, m)
            path = folder.finding(number, stage.name, "png")
            pictures.save(path, *sheet, columns=2 if len(sheet) <= 4 else 3)
