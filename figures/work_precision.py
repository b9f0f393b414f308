"""Error on standard problem 4 against time, and against evaluations of the stray field."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels, style
from paper.measures import costs

_COSTS = {"run_s": "time on one thread (s)", "demag_evaluations": "evaluations of the stray field"}


def draw(results: Results) -> Figure:
    data = results.data("work_precision")
    settings = costs.work_precision(data)
    cases = settings.case.nunique()
    figure, axes = panels(cases, 2, 0.5 + 1.9 * cases, sharey="row", squeeze=False)
    for row, (case, rows) in zip(axes, settings.groupby("case", sort=False), strict=True):
        duration = data.duration[data.case == case].iloc[0]
        for ax, (cost, name) in zip(row, _COSTS.items(), strict=True):
            for scheme, own in rows.groupby("scheme", sort=False):
                ax.loglog(own[cost], own.error, **style(scheme))
            ax.tick_params(axis="x", which="minor", labelbottom=False)
            ax.set_title(f"cells of {rows.cell_size.iloc[0] * 1e9:.3g} nm, {duration * 1e9:g} ns")
            ax.set_xlabel(name)
        row[0].set_ylabel(r"largest error in mean $\mathbf{m}$")
    legend_above(figure, axes[0, 0], columns=4)
    return figure


if __name__ == "__main__":
    main(draw)
