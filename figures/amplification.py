"""One spin wave's growth under Schemes A and B: over damping and step, over m, and measured."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from figures.results import Results, label
from figures.style import main, panels, style
from paper.measures import stability

_X = r"$\xi$ = $\Delta t$ × frequency"
_PERCENT = "growth in a step (%)"
_ALPHAS = {"a": (0.1, 1.4), "b": (0, 0.4)}  # around where each is unstable
_TICKS = 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1
_MARKS = ("o", "-"), ("s", "--"), ("^", "-.")


def _over_damping(ax: Axes, rows: pd.DataFrame, alphas: tuple[float, float]) -> None:
    table = rows[rows.alpha.between(*alphas)].pivot_table("growth", "alpha", "x")
    levels = _levels(table.to_numpy())
    ax.set(xscale="log", yscale="log", xlabel=_X, ylabel=r"$\alpha$")
    _bar(ax, ax.contourf(table.columns, table.index, 100 * table, levels, cmap="YlOrRd"))
    ticks = [alpha for alpha in _TICKS if table.index.min() <= alpha <= table.index.max()]
    ax.set_yticks(ticks, [f"{alpha:g}" for alpha in ticks])
    ax.set_xticks(np.geomspace(table.columns.min(), table.columns.max(), 3))
    ax.minorticks_off()


def _levels(growth: Any) -> Any:
    """What lies below the first stays white."""
    levels = MaxNLocator(5).tick_values(0, max(100 * growth.max(), 1e-3))
    return np.maximum(levels, 100 * stability.ROUND_OFF)


def _bar(ax: Axes, shading: Any) -> None:
    ax.figure.colorbar(shading, ax=ax, format=lambda value, _: f"{round(value, 4):g}", pad=0.02)


def _over_directions(ax: Axes, rows: pd.DataFrame) -> None:
    rows = rows.drop_duplicates(["mx", "my"])
    growth = rows.growth.to_numpy()
    _bar(ax, ax.tricontourf(rows.mx, rows.my, 100 * growth, _levels(growth), cmap="YlOrRd"))
    turn = np.linspace(0, 2 * np.pi, 100)
    ax.plot(np.cos(turn), np.sin(turn), color="0.5", linewidth=0.6)
    ax.set(xlabel="$m_x$", ylabel="$m_y$", xticks=(-1, 0, 1), yticks=(-1, 0, 1))
    ax.set(xlim=(-1.04, 1.04), ylim=(-1.04, 1.04), aspect="equal")


def _curves(ax: Axes, rows: pd.DataFrame, scheme: str) -> None:
    by_alpha = rows.groupby("alpha")
    for (alpha, curve), (marker, dashes) in zip(by_alpha, _MARKS * len(by_alpha), strict=False):
        name = f"{alpha:g}" + (", stabilised" if scheme == "b-stable" else "")
        look = style(scheme, marker=marker, linestyle=dashes, markersize=3, markeredgewidth=0.6)
        ax.semilogx(curve.x, 100 * curve.growth, color=look["color"], linestyle=dashes)
        look.update(linestyle="", label=name)
        ax.plot(curve.x, 100 * curve.measured, **look)


def draw(results: Results) -> Figure:
    figure, axes = panels(2, 3, 3.7, width_ratios=(1, 1.1, 1.35))
    worst = stability.waves(results, "worst")
    around, curves = (stability.waves(results, cut) for cut in ("directions", "curve"))
    for row, scheme, letters in zip(axes, ("a", "b"), ("abc", "def"), strict=True):
        _over_damping(row[0], worst[worst.scheme == scheme], _ALPHAS[scheme])
        _over_directions(row[1], own := around[around.scheme == scheme])
        for name in (name for name in curves.scheme.unique() if name.split("-")[0] == scheme):
            _curves(row[2], curves[curves.scheme == name], name)
        m = curves[curves.scheme == scheme][["mx", "my", "mz"]].iloc[0]
        way = ", ".join(f"{round(part, 2):g}" for part in m / m.abs().max()).replace("-", "−")
        titles = (
            rf"{label(scheme)}, worst $\mathbf{{m}}$",
            rf"$\alpha$ = {own.alpha.iloc[0]:g}, $\xi$ = {own.x.iloc[0]:g}",
            rf"$\mathbf{{m}}$ along ({way})",
        )
        for ax, letter, title in zip(row, letters, titles, strict=True):
            ax.set_title(f"({letter}) {title}")
        row[2].axhline(0, color="0.6", linewidth=0.6, zorder=0)
        row[2].set(xlabel=_X, ylabel=_PERCENT)
        row[2].legend(title=r"$\alpha$", fontsize=7, handletextpad=0, labelspacing=0.2, borderpad=0)
    return figure


if __name__ == "__main__":
    main(draw)
