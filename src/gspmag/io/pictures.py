"""Picture files: those of an output folder, and those of `gspmag plot`."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from gspmag import plot
from gspmag.errors import InputError
from gspmag.io import text
from gspmag.io.atomic import replacing
from gspmag.io.ovf import read_ovf

Panel = Callable[..., Any]  # draws into its argument `ax`


def save(path: Path, *panels: Panel) -> None:
    figure = Figure(figsize=(7, 1 + 3.6 * len(panels)), layout="constrained")
    for row, panel in enumerate(panels, start=1):
        panel(ax=figure.add_subplot(len(panels), 1, row))
    with replacing(path) as file:
        figure.savefig(file, format=path.suffix[1:] or "png", dpi=130, bbox_inches="tight")


def table_panels(table: pd.DataFrame) -> dict[str, Panel]:
    """For a table from `gspmag run`, or one that `run` or `hysteresis` returned."""
    table = table.assign(do=table.get("do", "hysteresis" if "converged" in table else "run"))
    in_time, swept = (table[table["do"] == name] for name in ("run", "hysteresis"))
    panels: dict[str, Panel] = {}
    if len(in_time):
        panels["mean_m"] = lambda ax: plot.mean_m(in_time, ax)
        if "E_total_J" in table:
            panels["energies"] = lambda ax: plot.energies(in_time, ax)
    if len(swept):
        panels["loop"] = lambda ax: plot.loop(swept, ax)
    return panels


def _read_table(path: Path) -> pd.DataFrame:
    content = text.decode(path.read_bytes())
    first_line = content.lstrip().partition("\n")[0]
    separator = max(",;\t", key=first_line.count)
    decimal = "," if separator == ";" and "." not in content else "."  # from a spreadsheet
    table = pd.read_csv(io.StringIO(content), sep=separator, decimal=decimal, comment="#")
    return table.rename(columns=str.strip).dropna(how="all")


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
