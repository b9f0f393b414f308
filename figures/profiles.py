"""One scheme's final states on the film's centre slice: the angle in the plane, and arrows."""

from string import ascii_lowercase

import numpy as np
from matplotlib.figure import Figure

from figures.results import Results, label
from figures.style import main, panels

_ARROWS = 25  # along an edge


def draw(results: Results, scheme: str) -> Figure:
    alphas = sorted(results.data("profiles").alpha.unique(), reverse=True)
    figure, axes = panels(len(alphas), 2, 2.85 * len(alphas), squeeze=False)
    letters = iter(ascii_lowercase)
    for (colours, arrows), alpha in zip(axes, alphas, strict=True):
        m, p = results.profile(scheme, alpha)
        (nx, ny), (dx, dy) = m.shape[:2], 1e6 * np.array(p["cell_size"][:2])
        angle = np.degrees(np.arctan2(m[..., 1], m[..., 0])).T
        image = colours.imshow(
            angle,
            cmap="twilight",
            vmin=-180,
            vmax=180,
            origin="lower",
            extent=(0, nx * dx, 0, ny * dy),
            interpolation="none",  # an average across the cut at 180 degrees is a false wall
        )
        figure.colorbar(image, ticks=range(-180, 181, 90), label="angle to the x axis (degrees)")
        stride = max(1, round(max(nx, ny) / _ARROWS))
        i, j = np.mgrid[stride // 2 : nx : stride, stride // 2 : ny : stride]
        place, size = ((i + 0.5) * dx, (j + 0.5) * dy), stride * dx
        look = {"pivot": "middle", "units": "xy", "scale": 1.1 / size, "width": size / 9}
        arrows.quiver(*place, m[i, j, 0], m[i, j, 1], **look)
        arrows.set(xlim=(0, nx * dx), ylim=(0, ny * dy), aspect="equal")
        for ax in (colours, arrows):
            when = rf"$\alpha$ = {alpha:g}, t = {p['duration'] * 1e9:g} ns"
            ax.set(xlabel="x (µm)", ylabel="y (µm)")
            ax.set_title(f"({next(letters)}) {label(scheme)}, {when}")
    return figure


if __name__ == "__main__":
    main(draw)
