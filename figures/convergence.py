"""Each scheme's distance from the solution of the full equation, as dt shrinks."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels, reference_slope, style


def draw(results: Results) -> Figure:
    errors = results.data("convergence")
    figure, axes = panels(1, errors.alpha.nunique(), 2.45, sharey=True, squeeze=False)
    for ax, (alpha, rows) in zip(axes[0], errors.groupby("alpha"), strict=True):
        for scheme, own in rows.groupby("scheme", sort=False):
            ax.loglog(own.dt * 1e15, own.error, **style(scheme))
        reference_slope(ax, rows.dt * 1e15, rows.error[rows.scheme != "a"], 1)
        ax.tick_params(axis="x", which="minor", labelbottom=False)
        ax.set(xlabel=r"$\Delta t$ (fs)", title=rf"$\alpha$ = {alpha:g}")
    axes[0, 0].set_ylabel("largest difference from RK45")
    legend_above(figure, axes[0, 0], columns=4)
    return figure


if __name__ == "__main__":
    main(draw)
