"""Every manufactured study that is not one of the paper's own."""

from string import ascii_lowercase

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from figures.error_panel import error_panel
from figures.results import Results
from figures.style import main, panels, style
from paper.measures.orders import describe


def draw(results: Results) -> Figure:
    accuracy = results.data("accuracy")
    studies = [name for name in accuracy.study.unique() if not name.endswith("_printed")]
    rows = len(studies) // 3 + 1
    figure, axes = panels(rows, 3, 1.9 * rows)
    for ax, study, letter in zip(axes.flat, studies, ascii_lowercase, strict=False):
        error_panel(ax, accuracy, study, short=True)
        ax.set_title(f"({letter}) {describe(study)}")
        if not ax.get_subplotspec().is_first_col():
            ax.set_ylabel("")
    for ax in axes.flat[len(studies) :]:
        ax.set_axis_off()
    lines = [Line2D([], [], **style(scheme)) for scheme in accuracy.scheme.unique()]
    axes.flat[-1].legend(handles=lines, loc="center")
    return figure


if __name__ == "__main__":
    main(draw)
