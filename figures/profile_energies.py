"""The course of the film's energy in the runs that end in the profiles."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels, style


def draw(results: Results) -> Figure:
    runs = results.data("profiles")
    alphas = sorted(runs.alpha.unique(), reverse=True)
    figure, axes = panels(1, len(alphas), 1.95, sharey=True, squeeze=False)
    for ax, alpha in zip(axes[0], alphas, strict=True):
        for scheme, run in runs[runs.alpha == alpha].groupby("scheme", sort=False):
            ax.plot(run.t_s * 1e9, run.E_total_J * 1e18, **style(scheme, markevery=0.15))
        ax.set(xlabel="$t$ (ns)", title=rf"$\alpha$ = {alpha:g}")
    axes[0, 0].set_ylabel("total energy (aJ)")
    legend_above(figure, axes[0, 0])
    return figure


if __name__ == "__main__":
    main(draw)
