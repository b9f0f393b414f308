"""The panel that the figures of accuracy share: error against dt or dx, with fitted slopes."""

import pandas as pd
from matplotlib.axes import Axes

from figures.measures import orders
from figures.results import label
from figures.style import reference_slope, style, ticks_at

ERROR = r"error $\Vert m_e - m_h \Vert_\infty$"


def error_panel(ax: Axes, accuracy: pd.DataFrame, study: str, short: bool = False) -> None:
    """With `short`, the legend has the slopes alone."""
    rows, step = accuracy[accuracy.study == study], orders.varied(study)
    for scheme, own in rows.groupby("scheme", sort=False):
        fitted = f"{round(orders.slope(own[step], own.error), 2) + 0:.2f}"
        name = fitted if short else f"{label(scheme)}: {fitted}"
        ax.loglog(own[step], own.error, **style(scheme, label=name))
    reference_slope(ax, rows[step], rows.error, orders.expected_order(study))
    shown = own.iloc[::2] if short and step == "dt" else own
    ticks_at(ax, shown[step], orders.resolution_labels(shown))
    ax.set(xlabel=rf"$\Delta {step[1]}$ (dimensionless)", ylabel=ERROR)
    ax.legend()
