"""Falling branches on a coarser film, each with one change, over the unchanged one."""

from matplotlib.figure import Figure

from figures.results import Results, grid, label
from figures.style import main, panels, style


def draw(results: Results) -> Figure:
    sweeps = results.data("sensitivity")
    (_, baseline), *variants = sweeps.groupby("variant", sort=False)
    columns = max(1, min(3, len(variants)))
    rows = max(1, -(-len(variants) // columns))
    figure, axes = panels(rows, columns, 0.7 + 1.4 * rows, sharex=True, sharey=True, squeeze=False)
    for ax, (name, sweep) in zip(axes.flat, variants, strict=False):
        ax.plot(baseline.B_T * 1e3, baseline.mx, color="0.75", linewidth=2.5)
        ax.plot(sweep.B_T * 1e3, sweep.mx, **style(sweep.scheme.iloc[0], markersize=3))
        ax.set_title(name.replace("A and Ku", "$A$ and $K_u$"))
    for ax in axes.flat[len(variants) :]:
        ax.set_axis_off()
    reach = 1e3 * sweeps.inner_field.iloc[0]
    axes[0, 0].set_xlim(-2 * reach, reach)
    for ax in axes[-1]:
        ax.set_xlabel(r"$\mu_0 H$ (mT)")
    for ax in axes[:, 0]:
        ax.set_ylabel("mean $m_x$")
    cells, scheme = grid(sweeps).replace("x", "×"), label(baseline.scheme.iloc[0])
    figure.suptitle(
        f"A coarser film than the paper's: {cells} cells. Grey: {scheme}, unchanged.", size="medium"
    )
    return figure


if __name__ == "__main__":
    main(draw)
