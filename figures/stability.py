"""Where a scheme gains energy: a map over cell size and dt, for each scheme and damping."""

import numpy as np
from matplotlib.figure import Figure

from figures.results import Results, label
from figures.style import legend_above, main, panels
from paper.measures import stability


def _short(scheme: str) -> str:
    return label(scheme).removeprefix("Scheme ") if "," in label(scheme) else label(scheme)


def draw(results: Results) -> Figure:
    runs = stability.runs(results)
    shape = runs.scheme.nunique(), runs.alpha.nunique()
    figure, axes = panels(*shape, 0.7 + 0.88 * shape[0], sharex=True, sharey=True, squeeze=False)
    sizes = np.sort(runs.cell_size.unique()) * 1e9
    for row, (scheme, own) in zip(axes, runs.groupby("scheme", sort=False), strict=True):
        for ax, (alpha, cases) in zip(row, own.groupby("alpha"), strict=True):
            for grows, marker, colour, name in (
                (False, "o", "#0072B2", "energy does not grow"),
                (True, "X", "#D55E00", "energy grows"),
            ):
                part = cases[cases.grows == grows]
                ax.plot(part.cell_size * 1e9, part.dt * 1e12, marker, color=colour, label=name)
            limit = cases.groupby("cell_size").explicit_limit_s.first()
            ax.loglog(limit.index * 1e9, limit * 1e12, "k-", label="limit of explicit RK4")
            ax.set_xticks(sizes, [f"{size:g}" for size in sizes])
            ax.tick_params(which="minor", bottom=False, labelbottom=False)
            ax.set_xlim(sizes[0] / 1.4, sizes[-1] * 1.4)
            ax.set_title(rf"$\alpha$ = {alpha:g}" if scheme == runs.scheme.iloc[0] else "")
        row[0].set_ylabel(_short(scheme) + "\n" + r"$\Delta t$ (ps)")
    for ax in axes[-1]:
        ax.set_xlabel("cell size (nm)")
    legend_above(figure, axes[0, 0])
    return figure


if __name__ == "__main__":
    main(draw)
