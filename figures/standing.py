"""The energy of one small film in no field, lying and standing."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels, style

_PLANES = {"lying": "$x$-$y$", "standing": "$x$-$z$"}


def draw(results: Results) -> Figure:
    figure, axes = panels(1, 2, 2.2, sharey=True)
    poses = results.data("standing").groupby("pose", sort=False)
    for ax, (pose, runs) in zip(axes, poses, strict=True):
        for n, (scheme, run) in enumerate(runs.groupby("scheme", sort=False)):
            ratio = run.E_total_J / run.E_total_J.iloc[0]
            ax.plot(run.t_s * 1e9, ratio, **style(scheme, markevery=(0.04 * n, 0.24)))
        ax.set(xlabel="$t$ (ns)", title=f"{pose}, in the {_PLANES[pose]} plane")
    axes[0].set_ylabel("energy over the first")
    legend_above(figure, axes[0], columns=3)
    return figure


if __name__ == "__main__":
    main(draw)
