"""Error and CPU time of the paper's example in one or in three dimensions, as printed."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, NullLocator, ScalarFormatter

from figures.error_panel import ERROR, error_panel
from figures.results import Results
from figures.style import legend_above, main, panels, style
from paper.measures import costs, orders


def _time_panel(ax: Axes, accuracy: pd.DataFrame, timing: pd.DataFrame, study: str) -> None:
    times = costs.by_resolution(costs.run_times(timing, study, "step_s"))
    middle, spread = times.median(), costs.spread(times)
    rows = accuracy[accuracy.study == study]
    for scheme, own in rows.groupby("scheme", sort=False):
        at = orders.resolution_labels(own)
        ax.errorbar(own.error, middle.loc[at, scheme], spread.loc[at, scheme], **style(scheme))
    ax.set(xscale="log", yscale="log", xlabel=ERROR, ylabel="CPU time (s)")
    ax.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    ax.yaxis.set_major_formatter("{x:g}")
    if rows.error.max() < 10 * rows.error.min():  # too narrow for ticks at powers of ten
        ax.set_xscale("linear")
        ax.xaxis.set(major_locator=MaxNLocator(4), minor_locator=NullLocator())
        ax.xaxis.set_major_formatter(ScalarFormatter(useOffset=False, useMathText=True))
        ax.ticklabel_format(axis="x", scilimits=(0, 0))
        if rows.error.max() < 1.1 * rows.error.min():
            ax.set_xlim(0, 2 * rows.error.max())


def _step(dt: float) -> str:
    factor, exponent = f"{dt:.2e}".split("e")
    times = "" if float(factor) == 1 else rf"{float(factor):g} \times "
    return rf"$\Delta t = {times}10^{{{int(exponent)}}}$"


def draw(results: Results, dimension: str) -> Figure:
    accuracy, timing = results.data("accuracy"), results.data("timing")
    figure, axes = panels(2, 2, 5.05)
    for (left, right), axis, letters in zip(axes, ("time", "space"), ("ab", "cd"), strict=True):
        study = f"{dimension}_{axis}_printed"
        first = accuracy[accuracy.study == study].iloc[0]
        fixed = f"{first.cells} cells".replace("x", "×") if axis == "time" else _step(first["dt"])
        error_panel(left, accuracy, study)
        _time_panel(right, accuracy, timing, study)
        left.set_title(f"({letters[0]}) accuracy in {axis}, {fixed}")
        right.set_title(f"({letters[1]}) its cost")
    legend_above(figure, axes[0, 1])
    return figure


if __name__ == "__main__":
    main(draw)
