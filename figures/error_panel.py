"""The panel that the figures of accuracy share: error against dt or dx, with fitted slopes."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogFormatterSciNotation, LogLocator, NullFormatter

from figures.style import reference_slope, style, ticks_at
from paper.measures import orders

ERROR = r"error $\Vert \mathbf{m}_e - \mathbf{m}_h \Vert_\infty$"


def error_panel(ax: Axes, accuracy: pd.DataFrame, study: str, short: bool = False) -> None:
    """The legend has the slopes alone. A `short` panel is narrow, and gets fewer ticks."""
    rows, step = accuracy[accuracy.study == study], orders.varied(study)
    for scheme, own in rows.groupby("scheme", sort=False):
        fitted = f"{round(orders.slope(own[step], own.error), 2) + 0:.2f}"
        ax.loglog(own[step], own.error, **style(scheme, label=fitted.replace("-", "−")))
    reference_slope(ax, rows[step], rows.error, orders.expected_order(study))
    shown = own.iloc[::2] if short and (step == "dt" or len(own) > 4) else own
    ticks_at(ax, shown[step], [x.replace("T", "$T$") for x in orders.resolution_labels(shown)])
    if short and rows.error.max() < 300 * rows.error.min():  # few powers of ten to label
        ax.yaxis.set(major_locator=LogLocator(subs=(1, 3)), minor_formatter=NullFormatter())
        ax.yaxis.set_major_formatter(LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf)))
    ax.set(xlabel=rf"$\Delta {step[1]}$", ylabel=ERROR)
    _legend_over_the_data(ax, columns=2 if short else 3)


def _legend_over_the_data(ax: Axes, columns: int) -> None:
    """In room that is made for it, since the lines can lie anywhere."""
    low, high = ax.get_ylim()
    ax.set_ylim(low, high * (high / low) ** (0.35 if columns > 2 else 0.75))
    ax.legend(
        loc="upper left", ncols=columns, columnspacing=0.6, labelspacing=0.3, handlelength=1.5
    )
