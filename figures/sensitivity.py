"""Falling branches on a coarser film, each with one change, over the unchanged one."""

from matplotlib.figure import Figure

from figures.results import Results, grid
from figures.style import main, panels, style


def draw(results: Results) -> Figure:
    sweeps = results.data("sensitivity")
    (_, baseline), *variants = sweeps.groupby("variant", sort=False)
    rows = max(1, -(-len(variants) // 3))
    figure, axes = panels(rows, 3, 0.5 + 1.2 * rows, sharex=True, sharey=True, squeeze=False)
    for ax, (name, sweep) in zip(axes.flat, variants, strict=False):
        ax.plot(baseline.B_T * 1e3, baseline.mx, color="0.75", linewidth=2.5)
        ax.plot(sweep.B_T * 1e3, sweep.mx, **style(sweep.scheme.iloc[0], markersize=2))
        ax.set_title(name)
    for ax in axes.flat[len(variants) :]:
        ax.set_axis_off()
    reach = 1e3 * sweeps.inner_field.iloc[0]
    axes[0, 0].set_xlim(-2 * reach, reach)
    for ax in axes[-1]:
        ax.set_xlabel(r"$\mu_0 H$ (mT)")
    for ax in axes[:, 0]:
        ax.set_ylabel("mean $m_x$")
    figure.suptitle(
        f"A coarser film than the paper's: {grid(sweeps)} cells. Grey: Scheme B unchanged."
    )
    return figure


if __name__ == "__main__":
    main(draw)
