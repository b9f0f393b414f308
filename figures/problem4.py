"""Standard problem 4 in both fields, over OOMMF's curves, and the difference from them."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels, style
from paper import published
from paper.measures.standard import MEAN, problem4_error


def draw(results: Results) -> Figure:
    runs = results.data("problem4")
    figure, axes = panels(2, 2, 4.6, sharex=True, sharey="row", height_ratios=(2, 1))
    for (top, bottom), (field, both) in zip(axes.T, runs.groupby("field"), strict=True):
        reference = published.problem4(field)
        reference = reference[reference.t_s <= 1.001 * both.t_s.max()]
        top.plot(reference.t_s * 1e9, reference[MEAN], color="0.8", linewidth=3.5)[0].set_label(
            "OOMMF"
        )
        for scheme, run in both.groupby("scheme", sort=False):
            lines = top.plot(run.t_s * 1e9, run[MEAN], **style(scheme, marker="", label=None))
            lines[0].set_label(style(scheme)["label"])
            error = problem4_error(run)
            bottom.semilogy(error.index * 1e9, error, **style(scheme, marker=""))
        for name in MEAN:
            end = 1e9 * reference.t_s.iloc[-1], reference[name].iloc[-1]
            top.annotate(f"$m_{name[1]}$", end, (3, 0), textcoords="offset points", va="center")
        top.set(title=f"field {field}", xlim=(0, 1.09 * end[0]))
        bottom.set_xlabel("$t$ (ns)")
    axes[0, 0].set_ylabel(r"mean $\mathbf{m}$")
    axes[1, 0].set_ylabel("difference")
    legend_above(figure, axes[0, 0])
    return figure


if __name__ == "__main__":
    main(draw)
