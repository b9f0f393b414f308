"""Pictures of a slice through a state or a mode."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import hsv_to_rgb
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from gspmag.magnet import checks
from gspmag.magnet.mesh import Mesh
from gspmag.plot.curves import Array, axes_for

_EMPTY = 0.88  # a grey that no direction has
_ARROWS = 22  # along the longer side


def _colours(right: Array, up: Array, out: Array) -> Array:
    """The hue is the angle in the plane. White points out of it, and black into it."""
    hue = np.arctan2(up, right) / (2 * np.pi) % 1
    return hsv_to_rgb(np.stack([hue, np.clip(1 - out, 0, 1), np.clip(1 + out, 0, 1)], axis=-1))


def _colour_wheel(ax: Axes, right: str, up: str, normal: str) -> None:
    wheel = ax.inset_axes((1.03, 0, 0.16, 1))
    x, y = np.meshgrid(*[np.linspace(-1, 1, 121)] * 2)
    radius = np.hypot(x, y)
    image = np.dstack([_colours(x, y, 0 * x), (radius > 0.45) & (radius < 1)])
    wheel.imshow(image, origin="lower", extent=(-1, 1, -1, 1))
    wheel.text(1.1, 0, f"+{right}", va="center", size="small")
    wheel.text(0, 1.1, f"+{up}", ha="center", size="small")
    wheel.text(-1, -1.2, f"white +{normal}\nblack −{normal}", va="top", size="small")
    wheel.set_axis_off()


def _arrows(ax: Axes, plane: Array, steps: Array) -> None:
    """`plane` is [right, up, component], and `steps` the cells' two edges."""
    gap = max(max(plane.shape[:2] * steps) / _ARROWS, steps.max())
    strides = np.maximum(1, np.round(gap / steps)).astype(int)
    picks = [np.arange((n - 1) % s // 2, n, s) for n, s in zip(plane.shape, strides, strict=False)]
    i, j = np.meshgrid(*picks, indexing="ij")
    shown = plane[i, j].any(axis=-1)
    i, j = i[shown], j[shown]
    x, y, (u, v, _) = (i + 0.5) * steps[0], (j + 0.5) * steps[1], plane[i, j].T
    ax.quiver(x, y, u, v, pivot="middle", units="xy", scale=1.25 / gap, width=gap / 11)


def filled_layer(values: Array, axis: int) -> int:
    """The one nearest to the middle that holds a magnet, since the middle may be a spacer."""
    count = values.shape[axis]
    filled = [layer.any() for layer in np.moveaxis(values, axis, 0)]
    return min(range(count), key=lambda layer: (not filled[layer], abs(layer - count // 2), -layer))


def _slice(
    mesh: Mesh, array: Array, axis: str, index: int | None, ax: Axes | None
) -> tuple[Array, Axes, dict[str, Any]]:
    """The plane as [right, up, component], labelled axes, and how an image lies in them."""
    normal = checks.axis("axis", axis)
    if array.shape not in (mesh.cells, (*mesh.cells, 1), (*mesh.cells, 3)):
        raise ValueError(f"values has the shape {array.shape}: no scalar or vector on {mesh}")
    layers = mesh.cells[normal]
    index = filled_layer(array, normal) if index is None else index
    if not 0 <= index < layers:
        raise ValueError(f"index must be from 0 to {layers - 1} along {axis}, not {index}")
    right, up = (i for i in range(3) if i != normal)
    ax = axes_for(ax)
    ax.set(xlabel=f"{'xyz'[right]} (nm)", ylabel=f"{'xyz'[up]} (nm)")
    ax.set_title(f"{axis} = {(index + 0.5) * mesh.cell_size[normal] * 1e9:g} nm")
    layout = {"origin": "lower", "extent": (0, mesh.size[right] * 1e9, 0, mesh.size[up] * 1e9)}
    return array.reshape(*mesh.cells, -1).take(index, normal), ax, layout


def state(
    mesh: Mesh, values: ArrayLike, axis: str = "z", index: int | None = None, ax: Axes | None = None
) -> Axes:
    """The layer `index` across `axis`, by default the nearest to the middle that is not empty.

    Vectors are drawn by their direction, with a colour wheel and arrows; scalars with a colour bar.
    """
    plane, ax, layout = _slice(mesh, np.asarray(values, float), axis, index, ax)
    if plane.shape[-1] == 1:
        ax.figure.colorbar(ax.imshow(plane[..., 0].T, **layout), ax=ax)
        return ax
    normal = "xyz".index(axis)
    right, up = (i for i in range(3) if i != normal)
    length = np.linalg.norm(plane, axis=-1, keepdims=True)
    plane = (plane / np.where(length > 0, length, 1))[..., [right, up, normal]]
    image = np.where(length > 0, _colours(*plane.transpose(2, 0, 1)), _EMPTY)
    ax.imshow(image.swapaxes(0, 1), **layout)
    _arrows(ax, plane, np.array(mesh.cell_size)[[right, up]] * 1e9)
    _colour_wheel(ax, "xyz"[right], "xyz"[up], axis)
    return ax


def mode(
    mesh: Mesh, values: ArrayLike, axis: str = "z", index: int | None = None, ax: Axes | None = None
) -> Axes:
    """A slice of the complex amplitudes that `analysis.mode` gives.

    The colour is the amplitude of m. Lines part the cells that swing against each other.
    """
    plane, ax, layout = _slice(mesh, np.asarray(values, complex), axis, index, ax)
    amplitude = np.linalg.norm(plane, axis=-1)
    image = ax.imshow(np.ma.masked_equal(amplitude, 0).T, cmap="inferno", vmin=0, **layout)
    ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label="amplitude of m")
    strongest = plane.reshape(amplitude.size, -1)[amplitude.argmax()]
    in_phase = np.ma.masked_where(amplitude == 0, (plane @ strongest.conj()).real)
    if min(amplitude.shape) > 1 and amplitude.any() and in_phase.min() < 0:
        ax.contour(in_phase.T, [0], colors="cyan", linewidths=0.8, **layout)
    return ax


def titled_mode(
    mesh: Mesh, values: ArrayLike, frequency: float, axis: str, index: int | None, ax: Axes
) -> None:
    mode(mesh, values, axis, index, ax)
    ax.set_title(f"{frequency / 1e9:.2f} GHz, {ax.get_title()}")


def modes(
    mesh: Mesh,
    shapes: Sequence[ArrayLike],
    frequencies: Sequence[float],
    axis: str = "z",
    index: int | None = None,
) -> Figure:
    """A new figure with a `mode` for each of `shapes`, under its frequency."""
    import matplotlib.pyplot as plt

    if not 0 < len(shapes) == len(frequencies):
        raise ValueError("there must be one shape or more, and as many frequencies")
    columns = min(len(shapes), 3)
    rows = -(-len(shapes) // columns)
    figure = plt.figure(figsize=(4.4 * columns, 3.4 * rows), layout="compressed")
    for place, (shape, frequency) in enumerate(zip(shapes, frequencies, strict=True), start=1):
        titled_mode(mesh, shape, frequency, axis, index, figure.add_subplot(rows, columns, place))
    return figure
