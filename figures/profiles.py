"""One scheme's final states on the film's centre slice: the angle in the plane, and arrows."""

from string import ascii_lowercase

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from figures.results import Results, label
from figures.style import main, panels

_ARROWS = 20  # along an edge
# From -180 degrees on. Bright at every angle, and with no red against green, for the colour-blind.
_HUES = ["#A585EE", "#E878C8", "#FF7468", "#FFB347", "#FFF6B0", "#9BE3C8", "#35B5EA", "#6C95F5"]
_WHEEL = LinearSegmentedColormap.from_list("wheel", [*_HUES, _HUES[0]])


def draw(results: Results, scheme: str) -> Figure:
    alphas = sorted(results.data("profiles").alpha.unique(), reverse=True)
    figure, axes = panels(len(alphas), 2, 2.25 * len(alphas), squeeze=False, sharex=True)
    figure.set_figwidth(5.6)
    letters = iter(ascii_lowercase)
    for (colours, arrows), alpha in zip(axes, alphas, strict=True):
        m, p = results.profile(scheme, alpha)
        (nx, ny), (dx, dy) = m.shape[:2], 1e6 * np.array(p["cell_size"][:2])
        angle = np.degrees(np.arctan2(m[..., 1], m[..., 0])).T
        image = colours.imshow(
            angle,
            cmap=_WHEEL,
            vmin=-180,
            vmax=180,
            origin="lower",
            extent=(0, nx * dx, 0, ny * dy),
            interpolation="none",  # an average across the cut at 180 degrees is a false wall
        )
        figure.colorbar(image, ticks=range(-180, 181, 90), format="${x:g}$°")
        stride = max(1, round(max(nx, ny) / _ARROWS))
        i, j = np.mgrid[(nx - 1) % stride // 2 : nx : stride, (ny - 1) % stride // 2 : ny : stride]
        place, size = ((i + 0.5) * dx, (j + 0.5) * dy), stride * dx
        look = {"pivot": "middle", "units": "xy", "scale": 1.1 / size, "width": size / 9}
        arrows.quiver(*place, m[i, j, 0], m[i, j, 1], **look)
        arrows.set(xlim=(0, nx * dx), ylim=(0, ny * dy), aspect="equal")
        for ax in (colours, arrows):
            when = rf"$\alpha$ = {alpha:g}, {p['duration'] * 1e9:g} ns"
            ax.locator_params(nbins=5)
            ax.set(ylabel="$y$ (µm)", title=f"({next(letters)}) {label(scheme)}, {when}")
    for ax in axes[-1]:
        ax.set_xlabel("$x$ (µm)")
    return figure


if __name__ == "__main__":
    main(draw)
