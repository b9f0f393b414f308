"""How the S state vanishes: its falling curvature, the mode that goes soft, and the grid's part."""

import json

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from figures.results import Results
from figures.style import legend_above, main, panels
from paper import published
from paper.measures import switches

_LOOKS = ("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^")
_NEAR = 0.8e-3  # T: the fields before the end that are shown


def _look(number: int, constants: str) -> dict:
    colour, marker = _LOOKS[number % len(_LOOKS)]
    name = switches.name_of(constants).replace("A and Ku", "$A$ and $K_u$")
    return {"color": colour, "marker": marker, "markerfacecolor": "none", "label": name}


def _fall(ax: Axes, trials: pd.DataFrame, look: dict) -> None:
    """The line is the law that gives the end, through the last state that holds."""
    end, power = (
        trials.vanishing_field_T.iloc[0],
        {"fold": 0.5, "symmetry": 1}[trials.ends_by.iloc[0]],
    )
    held = trials[trials.curvature_T > 0]
    last, near = held.iloc[-1], held[end - held.B_T < _NEAR]
    ax.plot(1e3 * near.B_T, 1e6 * near.curvature_T, linestyle="", **look)
    left = _NEAR / 2 * np.linspace(0, 1) ** 2
    law = last.curvature_T * (left / (end - last.B_T)) ** power
    ax.plot(1e3 * (end - left), 1e6 * law, color=look["color"])


def _mode(ax: Axes, results: Results, job: str) -> None:
    with np.load(results.folder / "data" / f"mode_{job}.npz") as file:
        tilt, angle = file["tilt"].astype(float), file["angle"].astype(float)
        p = json.loads(file["parameters"].item())
    (nx, ny), (dx, dy) = tilt.shape, 1e6 * np.array(p["cell_size"][:2])
    extent = 0, nx * dx, 0, ny * dy
    image = ax.imshow(tilt.T, cmap="YlOrRd", vmin=0, origin="lower", extent=extent)
    ax.figure.colorbar(image, ax=ax, ticks=(0, 0.5, 1), pad=0.02, shrink=0.8)
    stride = max(1, round(nx / 12))
    i, j = np.mgrid[stride // 2 : nx : stride, stride // 2 : ny : stride]
    arrows = (i + 0.5) * dx, (j + 0.5) * dy, np.cos(angle[i, j]), np.sin(angle[i, j])
    ax.quiver(
        *arrows, pivot="middle", units="xy", scale=1.2 / (stride * dx), width=stride * dx / 10
    )
    ax.locator_params(nbins=3)
    ax.set(xlabel="$x$ (µm)", ylabel="$y$ (µm)", title="(b) the soft mode, permalloy")


def draw(results: Results) -> Figure:
    figure, (falling, mode, grids) = panels(1, 3, 2.35, width_ratios=(1, 1.15, 1))
    fields, tilt = switches.by_cell(results), results.data("switching_grids").tilt_degrees.iloc[0]
    trials = results.data("switching")
    for number, constants in enumerate(fields):
        grids.plot(1e9 * fields.index, 1e3 * fields[constants], **_look(number, constants))
        own = trials[(trials.constants == constants) & (trials.tilt_degrees == tilt)]
        _fall(falling, own, _look(number, constants))
    falling.set(xlabel="opposing field (mT)", ylabel="least curvature (µT)", ylim=(0, None))
    falling.set_title("(a) on the loop's grid")
    assumed = trials.tilt_degrees[trials.constants == "assumed"]
    _mode(mode, results, f"tilt_{assumed[(assumed - tilt).abs().idxmin()]:g}")

    centre, margin = 1e3 * published.SWITCH_FIELD, 1e3 * results.criteria["switch_field"]
    band = {"color": "#F0D060", "linewidth": 0, "zorder": 0, "label": "the paper's switching field"}
    grids.axhspan(centre - margin, centre + margin, **band)
    grids.set(xlabel="width of a cell (nm)", ylabel="switch (mT)", title="(c) over the grid")
    legend_above(figure, grids)
    return figure


if __name__ == "__main__":
    main(draw)
