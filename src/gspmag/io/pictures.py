"""Picture files: those of an output folder, and those of `gspmag plot`."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from gspmag import plot
from gspmag.errors import InputError
from gspmag.io import text
from gspmag.io.atomic import replacing
from gspmag.io.ovf import read_ovf

Panel = Callable[..., Any]  # draws into its argument `ax`
Rows = list[dict[str, Any]]  # no DataFrame: pandas takes as long to load as problem 4 to solve


def save(path: Path, *panels: Panel) -> None:
    figure = Figure(figsize=(7, 1 + 3.6 * len(panels)), layout="constrained")
    for row, panel in enumerate(panels, start=1):
        panel(ax=figure.add_subplot(len(panels), 1, row))
    # Cropping costs another drawing, and only the slice of a state leaves a margin.
    crop = "tight" if figure.axes[0].images else None
    with replacing(path) as file:
        figure.savefig(file, format=path.suffix[1:] or "png", dpi=130, bbox_inches=crop)


def _columns(rows: Rows, stage: str) -> dict[str, list[Any]]:
    own = [r for r in rows if r.get("do", "hysteresis" if "converged" in r else "run") == stage]
    return {name: [row[name] for row in own] for name in own[0]} if own else {}


def table_panels(rows: Rows) -> dict[str, Panel]:
    """For a table from `gspmag run`, or one that `run` or `hysteresis` returned."""
    in_time, swept = _columns(rows, "run"), _columns(rows, "hysteresis")
    panels: dict[str, Panel] = {}
    if in_time:
        panels["mean_m"] = lambda ax: plot.mean_m(in_time, ax)
        if "E_total_J" in in_time:
            panels["energies"] = lambda ax: plot.energies(in_time, ax)
    if swept:
        panels["loop"] = lambda ax: plot.loop(swept, ax)
    return panels


def _read_table(path: Path) -> Rows:
    import pandas as pd

    content = text.decode(path.read_bytes())
    first_line = content.lstrip().partition("\n")[0]
    separator = max(",;\t", key=first_line.count)
    decimal = "," if separator == ";" and "." not in content else "."  # from a spreadsheet
    table = pd.read_csv(io.StringIO(content), sep=separator, decimal=decimal, comment="#")
    return list(table.rename(columns=str.strip).dropna(how="all").to_dict("records"))


def draw_file(source: Path, target: Path, axis: str, index: int | None) -> None:
    try:
        if source.suffix.lower() in (".csv", ".tsv"):
            panels = list(table_panels(_read_table(source)).values())
        else:
            mesh, values = read_ovf(source)
            panels = [lambda ax: plot.state(mesh, values, axis, index, ax)]
        if not panels:
            raise ValueError("the table has no rows of a run or of a loop")
        save(target, *panels)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{source}: {error}") from None
