"""Picture files: those of an output folder, and those of `gspmag plot`."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gspmag import plot
from gspmag.errors import InputError, InputWarning
from gspmag.io import folders
from gspmag.io.ovf import Field, read_field
from gspmag.io.quoting import as_label
from gspmag.io.saving import Panel as Panel
from gspmag.io.saving import save as save
from gspmag.magnet.mesh import Mesh
from gspmag.plot.slices import filled_layer as filled_layer
from gspmag.plot.slices import titled_mode

_MOST_REGIONS = 6  # in one picture

Rows = list[dict[str, Any]]  # no DataFrame: pandas takes as long to load as problem 4 to solve


def _columns(rows: Rows, stage: str) -> dict[str, list[Any]]:
    own = [r for r in rows if r.get("do", "hysteresis" if "converged" in r else "run") == stage]
    names = dict.fromkeys(name for names in dict.fromkeys(map(tuple, own)) for name in names)
    return {name: [row.get(name, np.nan) for row in own] for name in names}


def _by_region(table: Any, regions: list[str], loop: Panel | None, ax: Axes) -> None:
    for number, region in enumerate(regions):
        known, own = len(ax.lines), {f"m{axis}": table[f"m{axis}_{region}"] for axis in "xyz"}
        shared = {name: table[name] for name in ("t_s", "Bx_T", "By_T", "Bz_T") if name in table}
        (loop or plot.mean_m)(shared | own, ax=ax)
        for style, line in zip(("-", "--", ":"), list(ax.lines)[known:], strict=False):
            label = as_label(region) if loop else f"{line.get_label()}, {as_label(region)}"
            line.set(color=f"C{number}", linestyle=style, label=label)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small")


def _panels(in_time: Any, swept: Any) -> dict[str, Panel]:
    panels: dict[str, Panel] = {}
    if len(in_time):
        panels["mean_m"] = partial(plot.mean_m, in_time)
        if "E_total_J" in in_time:
            panels["energies"] = partial(plot.energies, in_time)
    if len(swept):
        panels["loop"] = partial(plot.loop, swept)
    table = swept if len(swept) else in_time
    regions = [name[3:] for name in table if name.startswith("mx_")]
    if regions := [name for name in regions if f"my_{name}" in table and f"mz_{name}" in table]:
        loop = plot.loop if len(swept) else None
        panels["regions"] = partial(_by_region, table, regions[:_MOST_REGIONS], loop)
    return panels


def table_panels(rows: Rows) -> dict[str, Panel]:
    """For a table from `gspmag run`, or one that `run` or `hysteresis` returned."""
    return _panels(_columns(rows, "run"), _columns(rows, "hysteresis"))


def mode_panels(
    mesh: Mesh, shapes: Any, frequencies: Any, axis: str, index: int | None
) -> list[Panel]:
    pairs = zip(shapes, frequencies, strict=True)
    return [partial(titled_mode, mesh, *pair, axis, index) for pair in pairs]


def _by_iteration(table: Any, ax: Axes) -> None:
    for axis in "xyz":
        ax.plot(table.get("iteration", table.index), table[f"m{axis}"], ".-", label=f"m{axis}")
    ax.set(xlabel="iteration" if "iteration" in table else "row", ylabel="mean m")
    ax.legend()


def _in_kA_per_m(panel: Panel, ax: Axes) -> None:
    panel(ax=ax)
    ax.set_ylabel(f"{ax.get_ylabel().replace('mean m', 'mean M')} (kA/m)")
    if ax.get_legend():
        for line in ax.lines:
            line.set_label(str(line.get_label()).capitalize())
        ax.legend()


def _file_panels(source: Path) -> dict[str, Panel]:
    """Those of a mean M have names of their own, so that it is never laid over a mean m."""
    from gspmag.io.tables import MAGNETISATION, MEAN, read_table

    table, foreign = read_table(source)
    if "mx" in table or not set(MAGNETISATION) <= set(table):
        return _table_panels(source, table, foreign)
    table[MEAN] = table[MAGNETISATION] / 1e3
    panels = _table_panels(source, table, foreign)
    of_M = [name for name in panels if name != "energies"]
    own = {f"{name} of M": partial(_in_kA_per_m, panels.pop(name)) for name in of_M}
    return own | panels


def _table_panels(source: Path, table: Any, foreign: bool) -> dict[str, Panel]:
    from gspmag.io.tables import FIELD, MEAN

    if table.empty or not set(MEAN) <= set(table):
        raise InputError(f"{source}: the table has no rows of mx, my and mz")
    if not foreign:
        if panels := table_panels(table.to_dict("records")):
            return panels
        raise InputError(f"{source}: the table has no rows of a run or of a loop")
    in_time = table.dropna(subset="t_s") if "t_s" in table and table.t_s.nunique() > 1 else ()
    swept = table.dropna(subset=FIELD) if set(FIELD) <= set(table) else table[:0]
    if len(swept) and "stage" in swept and swept.stage.nunique() > 2:
        swept = swept[swept.stage != swept.stage.shift(-1)]  # the state at rest in each field
    # One step of the field, as starts a ring-down, makes no loop.
    varies = len(swept) and len(swept.drop_duplicates(FIELD)) > (2 if len(in_time) > 8 else 1)
    return _panels(in_time, swept if varies else ()) or {"m": partial(_by_iteration, table)}


def _overlaid(first: Panel, second: Panel, name: str, ax: Axes) -> None:
    first(ax=ax)
    known = len(ax.lines)
    second(ax=ax)
    for number, line in enumerate(list(ax.lines)[known:]):
        line.set(color="black", linestyle="--", linewidth=0.8, marker="")
        line.set_label("_" if number else as_label(name))
    ax.legend()


def _unscaled(mesh: Mesh, values: Any, axis: str, index: int | None, ax: Axes) -> None:
    dx, dy, dz = (1e-9 * step / mesh.cell_size[0] for step in mesh.cell_size)
    plot.state(Mesh(mesh.cells, (dx, dy, dz)), values, axis, index, ax)
    ax.set(xlabel=f"{ax.get_xlabel()[0]} / dx", ylabel=f"{ax.get_ylabel()[0]} / dx")
    ax.set_title(ax.get_title().replace("nm", "dx"))


def state_panel(field: Field, axis: str, index: int | None) -> Panel:
    mesh, values, no_scale, _ = field
    if no_scale:
        warnings.warn(
            f"it gives no scale: {no_scale}. Lengths are in cells", InputWarning, stacklevel=1
        )
    return partial(_unscaled if no_scale else plot.state, mesh, values, axis, index)


def draw_file(
    source: Path,
    target: Path,
    axis: str,
    index: int | None,
    segment: int | None = None,
    compare: Path | None = None,
) -> None:
    from gspmag.io.tables import is_table

    try:
        if is_table(source):
            panels = _file_panels(source)
        else:
            panels = {"state": state_panel(read_field(source, segment), axis, index)}
        if compare:
            others = _file_panels(folders.table_in(compare) if compare.is_dir() else compare)
            if not (shared := (panels.keys() & others.keys()) - {"energies", "regions"}):
                is_M = [any(name.endswith("of M") for name in each) for each in (panels, others)]
                if is_M[0] != is_M[1]:
                    raise ValueError(
                        "--compare cannot lay m over M in A/m. Run OOMMF with "
                        "normalize_aveM_output 1"
                    )
                raise ValueError(f"--compare needs two runs or two loops, but {compare} differs")
            for name in shared:
                panels[name] = partial(_overlaid, panels[name], others[name], compare.name)
        save(target, *panels.values())
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{source}: {error}") from None
