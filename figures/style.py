"""One look for all figures, and one style for each scheme."""

import zlib
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from figures.results import command_line, label

WIDTH = 6.5  # inches: a journal's full text width

# Okabe and Ito's colours. Markers and dashes tell the schemes apart in grey too.
_STYLES = {
    "gspm": ("#000000", "o", "-"),
    "gspm-2001": ("#888888", "v", ":"),
    "a": ("#D55E00", "s", "--"),
    "a-consistent": ("#E69F00", "D", ":"),
    "b": ("#0072B2", "^", "-."),
    "b-stable": ("#56B4E9", "<", ":"),
    "rk45": ("#CC79A7", "P", "-"),
    "multirate": ("#009E73", "*", "--"),
    "minimize": ("#56B4E9", ".", "-"),
}
_LOOK: Any = {
    "font.family": "STIXGeneral",  # comes with matplotlib
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.linewidth": 0.6,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1,
    "lines.markersize": 4.5,
    "pdf.fonttype": 42,
}


def style(scheme: str, **changes: Any) -> dict[str, Any]:
    spare = mpl.colormaps["Dark2"](zlib.crc32(scheme.encode()) % 8), "X", "-"
    colour, marker, dashes = _STYLES.get(scheme, spare)
    line = {"color": colour, "marker": marker, "linestyle": dashes, "markerfacecolor": "none"}
    return line | {"label": label(scheme)} | changes


def panels(rows: int, columns: int, height: float, **options: Any) -> tuple[Figure, Any]:
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def legend_above(figure: Figure, ax: Axes, columns: int = 6) -> None:
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def reference_slope(ax: Axes, x: Any, y: Any, order: int) -> None:
    """A guide through the data's largest error, shifted up to clear it."""
    ends = np.array([np.min(x), np.max(x)])
    guide = 1.3 * np.max(y) * (ends / ends[1]) ** order
    ax.plot(ends, guide, color="0.6", linewidth=0.8, label=f"slope {order}", zorder=0)


def ticks_at(ax: Axes, values: Any, labels: list[str]) -> None:
    ax.set_xticks(values, labels)
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.tick_params(axis="x", which="minor", bottom=False)


def main(draw: Callable[..., Figure]) -> None:
    results, outputs, arguments = command_line()
    with mpl.rc_context(_LOOK):
        figure = draw(results, *arguments)
        if results.caveat:
            figure.supxlabel(results.caveat, color="#B00020", size=8)
        for path in outputs:
            undated = {"CreationDate": None} if path.suffix == ".pdf" else {}
            figure.savefig(path, dpi=200, metadata=undated)
            figure.set_layout_engine("none")  # laid out once, for all formats
