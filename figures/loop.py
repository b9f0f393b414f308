"""The film's hysteresis loops, and beside them one falling branch exactly as printed."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from figures.results import Results, label
from figures.style import legend_above, main, panels, style
from paper import published
from paper.measures import loops


def _field(sweep: pd.DataFrame) -> str:
    tilt = sweep.tilt_degrees.iloc[0]
    return f"field {tilt:g}° off $x$" if tilt else "field along $x$"


def _sweep(ax: Axes, sweep: pd.DataFrame) -> None:
    ax.plot(sweep.B_T * 1e3, sweep.mx, **style(sweep.scheme.iloc[0], markeredgewidth=0.6))
    if len(failed := sweep[~sweep.converged]):
        ax.plot(failed.B_T * 1e3, failed.mx, "x", color="#B00020")


def draw(results: Results) -> Figure:
    data = results.data("loop")
    # Older results have no branch of their own: their loops all ran as printed.
    if results.has("printed_branch"):
        printed = results.data("printed_branch")
    else:
        printed = loops.branch(data[data.scheme == "b"], "falling")
    scheme = printed.scheme.iloc[0]
    figure, (whole, near) = panels(1, 2, 3.0, sharey=True, width_ratios=(3, 2))
    for _, loop in data.groupby("scheme", sort=False):
        _sweep(whole, loop)
    if len(same := data[data.scheme == scheme]):
        falling = loops.branch(same, "falling")
        near.plot(falling.B_T * 1e3, falling.mx, color="0.6", label="as in (a)")
        near.legend(loc="lower right")
    _sweep(near, printed)

    centre, margin = 1e3 * published.SWITCH_FIELD, 1e3 * results.criteria["switch_field"]
    band = {"color": "#F0D060", "linewidth": 0, "zorder": 0}
    whole.axvspan(centre - margin, centre + margin, label="the paper's switching field", **band)
    for ax in (whole, near):
        ax.axvspan(-centre - margin, -centre + margin, **band)
        ax.set_xlabel(r"$\mu_0 H$ (mT)")
    if not (data.converged.all() and printed.converged.all()):
        whole.plot([], [], "x", color="#B00020", label="not converged")
    reach = 1.25e3 * printed.inner_field.iloc[0]
    whole.set(ylabel="mean $m_x$", title=f"(a) both branches, {_field(data)}")
    near.set(xlim=(-reach, reach), title=f"(b) {label(scheme)}, falling, {_field(printed)}")
    legend_above(figure, whole)
    return figure


if __name__ == "__main__":
    main(draw)
