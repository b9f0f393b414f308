"""The picture of a spin-wave dispersion."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from gspmag.plot.curves import axes_for

if TYPE_CHECKING:
    from gspmag.analysis.waves import Dispersion

_RANGE = 1e-5  # of the highest power, down to which the colours reach
_IN_VIEW = 1e-3  # of it: the axes hold all that is stronger


def dispersion(found: "Dispersion", ax: Axes | None = None) -> Axes:
    """The power that `analysis.dispersion` gives, on a logarithmic scale."""
    k, f, ax = found.k / 1e6, found.frequency / 1e9, axes_for(ax)
    top = found.power[2:].max() or 1.0
    dk, df = (k[1] - k[0]) / 2, f[1] / 2
    image = ax.imshow(
        np.maximum(found.power, _RANGE * top),
        cmap="inferno",
        norm=LogNorm(_RANGE * top, top),
        origin="lower",
        aspect="auto",
        extent=(k[0] - dk, k[-1] + dk, -df, f[-1] + df),
    )
    ax.figure.colorbar(image, ax=ax, label="squared amplitude")
    rows, columns = np.nonzero(found.power[2:] > _IN_VIEW * top)
    if len(rows):
        reach = max(1.3 * np.abs(k[columns]).max(), 8 * dk)
        ax.set_xlim(max(-reach, k[0] - dk), min(reach, k[-1] + dk))
        ax.set_ylim(0, min(1.3 * f[2 + rows.max()], f[-1]))
    ax.set(xlabel=f"$k_{found.axis}$ (rad/µm)", ylabel="f (GHz)")
    return ax
