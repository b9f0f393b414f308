"""The time for a nanosecond against the count of cells."""

import math
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.cases import SIZES
from benchmarks.line import Lines
from benchmarks.summary import NANOSECOND

_TIMES = {1e-3: "1 ms", 1e-2: "10 ms", 0.1: "0.1 s", 1: "1 s", 10: "10 s", 60: "1 min"}
_TIMES |= {600: "10 min", 3600: "1 h", 36000: "10 h"}


def nanosecond(lines: Lines, path: Path) -> None:
    """Draws nothing if no size was measured."""
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    ax = figure.subplots()
    for program, colour in (("OOMMF", "#D55E00"), ("gspmag", "#0072B2")):
        for T, style in ((300, "s--"), (0, "o-")):
            points = {
                math.prod(motion.magnet.cells): times.median()
                for name, motion in SIZES.items()
                if motion.magnet.T == T and (line := lines.get((name, NANOSECOND)))
                if (times := line.ours if program == "gspmag" else line.theirs) is not None
                if times.count()
            }
            if points:
                label = f"{program}, {T} K"
                ax.loglog(list(points), list(points.values()), style, color=colour, label=label)
    if not ax.lines:
        return
    limits = ax.get_ylim()
    ax.set_yticks(list(_TIMES), _TIMES.values())
    ax.set(ylim=limits, xlabel="cells", ylabel="time for a nanosecond, on 2 cores")
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.minorticks_off()
    ax.grid(color="0.9")
    ax.legend(frameon=False)
    figure.savefig(path, dpi=130)
