"""The film's hysteresis loops: the whole range, and the fields where it switches."""

from matplotlib.figure import Figure

from figures.results import Results, grid
from figures.style import legend_above, main, panels, style
from paper import published


def draw(results: Results) -> Figure:
    loops = results.data("loop")
    figure, axes = panels(1, 2, 3.3, sharey=True)
    centre, margin = 1e3 * published.SWITCH_FIELD, 1e3 * results.criteria["switch_field"]
    failed = loops[~loops.converged]
    for ax, size in zip(axes, (2, 4), strict=True):
        for scheme, loop in loops.groupby("scheme", sort=False):
            ax.plot(loop.B_T * 1e3, loop.mx, **style(scheme, markersize=size, markeredgewidth=0.6))
        for side, name in ((-1, "the paper's switch field"), (1, None)):
            span = side * centre - margin, side * centre + margin
            ax.axvspan(*span, color="0.85", linewidth=0, label=name)
        ax.plot(failed.B_T * 1e3, failed.mx, "x", color="#B00020", label="not converged")
        ax.set_xlabel(r"$\mu_0 H_x$ (mT)")
    reach = 1.6e3 * loops.inner_field.iloc[0]
    axes[0].set(ylabel="mean $m_x$ ($M_x / M_s$)", title=f"(a) {grid(loops)} cells")
    axes[1].set(xlim=(-reach, reach), title="(b) the same, near the switch")
    legend_above(figure, axes[0])
    return figure


if __name__ == "__main__":
    main(draw)
