"""Standard problems 2 and 3 and the resonance problem, beside their published results."""

from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels
from paper import published
from paper.measures import standard

_OURS = {"color": "#009E73", "marker": "x", "label": "gspmag"}
_THEIRS = {"color": "0.4", "marker": "o", "markersize": 7, "fillstyle": "none", "linestyle": ""}


def draw(results: Results) -> Figure:
    figure, (bar, cube, ringdown) = panels(1, 3, 2.6)
    sizes = standard.problem2(results.data("problem2"))
    bar.plot(sizes.d, sizes.Hc_per_Ms, **_OURS)
    bar.plot(sizes.d, sizes.Hc_published, label="published", **_THEIRS)
    bar.set(xlabel="$d / l_{ex}$", ylabel="$H_c / M_s$", title="(a) problem 2")

    cube.plot(standard.problem3(results.data("problem3")), **_OURS)
    cube.plot(*zip(*published.PROBLEM3_BY_GRID.items(), strict=True), **_THEIRS)
    cube.axhline(published.PROBLEM3, color="0.4", linestyle=":")
    cube.set(xlabel="cells along an edge", ylabel="$L / l_{ex}$", title="(b) problem 3")

    frequency, power = standard.spectrum(results.data("resonance"))
    shown = (frequency > 2e9) & (frequency < 20e9)
    ringdown.semilogy(frequency[shown] / 1e9, power[shown] / power.max(), color=_OURS["color"])
    for peak in published.RESONANCE_PEAKS:
        ringdown.axvline(peak / 1e9, color="0.4", linestyle=":")
    ringdown.set(xlabel="$f$ (GHz)", ylabel="relative power of mean $m_y$", title="(c) resonance")
    legend_above(figure, bar)
    return figure


if __name__ == "__main__":
    main(draw)
