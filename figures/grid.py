"""The grid in one dimension: cell centres, and a ghost point beyond each end."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import main, panels

_CENTRES = {
    0.5: "1/2",
    1.5: "3/2",
    3.5: "i-3/2",
    4.5: "i-1/2",
    5.5: "i+1/2",
    7.5: "N-3/2",
    8.5: "N-1/2",
}
_GHOSTS = {-0.5: "-1/2", 9.5: "N+1/2"}


def draw(results: Results) -> Figure:
    figure, ax = panels(1, 1, 1.15)
    for start, stop in ((0, 2), (3, 6), (7, 9)):
        ax.plot(range(start, stop + 1), [0] * (stop - start + 1), "k|-", markersize=9)
    for start, stop in ((-1, 0), (2, 3), (6, 7), (9, 10)):
        ax.plot([start, stop], [0, 0], "k:")
    for points, name, face in ((_CENTRES, "cell centre", "k"), (_GHOSTS, "ghost point", "w")):
        ax.plot(list(points), [0] * len(points), "ko", markerfacecolor=face, label=name)
        for x, index in points.items():
            ax.text(x, -0.45, f"$x_{{{index}}}$", ha="center", size=10)
    for x, name in ((0, "x = 0"), (9, "x = 1")):
        ax.plot([x, x], [-0.15, 0.3], "k")
        ax.text(x, 0.38, f"${name}$", ha="center")
    ax.annotate(
        "", (4, 0.3), (5, 0.3), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}
    )
    ax.text(4.5, 0.38, r"$\Delta x$", ha="center")
    ax.set(xlim=(-1.1, 10.1), ylim=(-1, 0.7))
    ax.legend(loc="lower center", ncols=2, borderaxespad=0)
    ax.set_axis_off()
    return figure


if __name__ == "__main__":
    main(draw)
