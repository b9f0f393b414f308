"""What `gspmag check` prints and draws, without solving."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from gspmag import plot
from gspmag.io import pictures
from gspmag.magnet import memory
from gspmag.magnet.doubts import lengths
from gspmag.problem.building.constants import Constants
from gspmag.problem.building.layout import Layout
from gspmag.problem.building.load import Problem
from gspmag.problem.building.materials import Materials
from gspmag.problem.building.plan import Planned
from gspmag.problem.building.stages import count_rows
from gspmag.stages.hysteresis import Hysteresis
from gspmag.stages.run import Run

_EMPTY, _ELSEWHERE = (0.88, 0.88, 0.88), (0.45, 0.45, 0.45)
_COLOURS = [colormaps["tab20"](n)[:3] for n in (*range(0, 20, 2), *range(1, 20, 2)) if n // 2 != 7]


def _cells(mask: Any) -> str:
    return f"{np.count_nonzero(mask):,} cells"


def _frozen(layout: Layout, mask: Any) -> str:
    """A later region may have thawed some."""
    count = 0 if layout.frozen is None else np.count_nonzero(layout.frozen & mask)
    return ", frozen" if count == np.count_nonzero(mask) else f", {count:,} frozen" * bool(count)


def _work(planned: Planned) -> str:
    stage, details = planned.stage, [planned.stage.name]
    if isinstance(stage, Run):
        details += [f"{stage.duration * 1e9:g} ns", f"{stage.intervals + 1:,} rows"]
    elif isinstance(stage, Hysteresis):
        details.append(f"{len(stage.fields):,} fields")
    return ", ".join(details + [f"term.{name}" for name in planned.terms])


def _snapshots(planned: Planned) -> int:
    every, rows = planned.rows_per_snapshot, count_rows(planned.stage)
    return sum(planned.saved().values()) + ((rows - 1) // every + 1 if every else 0)


def summary(problem: Problem) -> Iterator[str]:
    file, layout, mesh = problem.file, problem.layout, problem.mesh
    periodic = f", periodic in {mesh.periodic}" if mesh.periodic else ""
    yield f"mesh: {mesh}{periodic}; {_cells(layout.magnetic)} are magnetic"
    for name, material in Materials(Constants(problem.source, layout), file).each().items():
        yield f"material{'.' * bool(name)}{name}: {_cells(layout.materials[name])}"
        with problem.source.blaming("material"):
            found = lengths(mesh, material, file.solver.demag)
        for kind, length in found.items():
            yield f"  {kind} is {length * 1e9:.3g} nm"
    for name, mask in layout.regions.items():
        yield f"region.{name}: {_cells(mask)}{_frozen(layout, mask)}"
    if layout.grains is not None:
        labels, inside, _ = layout.grains
        yield f"grains: {len(np.unique(labels[inside & layout.magnetic])):,}"
    for number, planned in enumerate(problem.stages, start=1):
        yield f"stage[{number}]: {_work(planned)}"
    yield f"memory: about {(problem.memory() + memory.BASE) / 1e6:,.0f} MB"
    if count := sum(map(_snapshots, problem.stages)):
        yield f"disk: {count * layout.m.nbytes / 1e6:,.1f} MB for {count:,} snapshots"


def _show(layout: Layout, colours: Any, axis: str, index: int | None, ax: Axes) -> None:
    plane, ax, place = plot._slice(layout.mesh, colours, axis, index, ax)
    ax.imshow(plane.swapaxes(0, 1), interpolation="nearest", **place)
    if ax.get_data_ratio() < 0.2:  # thin layers would hardly show
        ax.set_aspect(0.2 / ax.get_data_ratio())


def _draw_grains(layout: Layout, axis: str, index: int | None, ax: Axes) -> None:
    assert layout.grains is not None
    labels, inside, _ = layout.grains
    colours = np.random.default_rng(0).uniform(0.2, 0.95, (labels.max() + 1, 3))[labels]
    colours[~inside], colours[~layout.magnetic] = _ELSEWHERE, _EMPTY
    _show(layout, colours, axis, index, ax)
    ax.set_title(f"grains, {ax.get_title()}")


def _draw_regions(layout: Layout, axis: str, index: int | None, ax: Axes) -> None:
    colours, keys = np.where(layout.magnetic[..., None], _ELSEWHERE, _EMPTY), {}
    for number, (name, mask) in enumerate(layout.regions.items()):
        colours[mask] = keys[name] = _COLOURS[number % len(_COLOURS)]
    for name, colour in (("in no region", _ELSEWHERE), ("empty", _EMPTY)):
        if (colours == colour).all(axis=-1).any():
            keys[name] = colour
    _show(layout, colours, axis, index, ax)
    patches = [Patch(color=colour, label=name) for name, colour in keys.items()]
    ax.legend(handles=patches, loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small")


def draw(problem: Problem, target: Path, axis: str | None, index: int | None) -> None:
    """By default from above and, if there are layers, from the side."""
    layout = problem.layout
    panels: list[pictures.Panel] = []
    views = [(axis or "z", index)]
    if index is None and (axis or "z") == "z":
        views = [("z", pictures.filled_layer(layout.m, 2))]
    if axis is None and problem.mesh.cells[2] > 1:
        views.append(("y", None))
    maps = [_draw_regions] * bool(layout.regions) + [_draw_grains] * bool(layout.grains)
    for view in views:
        panels += [partial(drawn, layout, *view) for drawn in maps]
        panels.append(partial(plot.state, layout.mesh, layout.m, *view))
    with problem.source.blaming("--axis or --index"):
        pictures.save(target, *panels, columns=1 + len(maps))
