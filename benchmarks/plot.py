"""The ratios to OOMMF, as bars."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from benchmarks.cases import CASES
from benchmarks.line import Lines
from benchmarks.summary import TIME

_TITLES = {
    **{f"{name}-run": f"{name}: a run" for name in CASES},
    **{f"{name}-minimise": f"{name}: minimising" for name in CASES},
    "skyrmion": "skyrmion in a disk",
    "two-materials": "stack of two materials",
    "problem5": "standard problem 5",
    "problem4": "standard problem 4, whole process",
    "film-thermal-heun": "film at 300 K, beside Heun's steps",
}


def ratios(lines: Lines, path: Path) -> None:
    """Draws nothing if OOMMF did not run."""
    found = ((title, lines.get((measure, TIME))) for measure, title in _TITLES.items())
    drawn = {title: line for title, line in found if line and len(line.values)}
    if not drawn:
        return
    middle, low, high = np.transpose(
        [b.values.agg(["median", "min", "max"]) for b in drawn.values()]
    )
    targets = np.array([line.least or np.nan for line in drawn.values()])
    figure = Figure(figsize=(7.5, 1.1 + 0.28 * len(drawn)), layout="constrained")
    ax, rows = figure.subplots(), np.arange(len(drawn))
    spread = [middle - low, high - middle]
    ax.barh(list(drawn), middle - 1, left=1, xerr=spread, color="#56B4A0", label="median and range")
    ax.vlines(targets, rows - 0.45, rows + 0.45, color="#D55E00", linewidth=2, label="target")
    for row, value in enumerate(middle):  # in a column, clear of the bars and the targets
        text = f"{value:.1f}" if value < 99.95 else f"{value:.0f}"
        ax.text(1.08, row, text, ha="right", va="center", transform=ax.get_yaxis_transform())
    ax.set_xscale("log")
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.set_xlim(min(1, 0.9 * low.min()), 1.2 * np.nanmax([*high, *targets]))
    ax.set_ylim(len(drawn) - 0.4, -0.6)
    ax.grid(axis="x", color="0.9")
    ax.set_axisbelow(True)
    ax.set_xlabel("times as fast as OOMMF, on 2 threads")
    figure.legend(loc="outside upper right", ncols=2, frameon=False)
    figure.savefig(path, dpi=130)
