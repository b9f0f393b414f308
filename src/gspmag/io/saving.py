"""Panels into a picture file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from gspmag.io.atomic import replacing

Panel = Callable[..., Any]  # draws into its argument `ax`

_DPI = 130
_MARGIN = 10  # pixels


def _cropped(panel: Panel) -> Image.Image | None:
    """Drawn once with room to spare, and then cut to its ink. None if it needs more room.

    Fitting a layout takes three times as long, which counts beside a short run.
    """
    figure = Figure(figsize=(8.8, 5.2), dpi=_DPI, facecolor="white")
    figure.set_layout_engine("none")  # whatever a matplotlibrc says
    canvas = FigureCanvasAgg(figure)
    panel(ax=figure.add_axes((0.125, 0.14, 0.69, 0.75)))
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())
    ink = pixels.view(np.uint32)[..., 0] != 0xFFFFFFFF
    spans = []
    for inked in ink.any(axis=1), ink.any(axis=0):
        if inked[:_MARGIN].any() or inked[-_MARGIN:].any():
            return None
        first, last = np.flatnonzero(inked)[[0, -1]]
        spans.append(slice(first - _MARGIN, last + 1 + _MARGIN))
    return Image.fromarray(pixels[tuple(spans)]).convert("RGB")


def _laid_out(panels: tuple[Panel, ...], columns: int) -> Figure:
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(4 + 3 * columns, 1 + 3.6 * rows), layout="constrained")
    for place, panel in enumerate(panels, start=1):
        panel(ax=figure.add_subplot(rows, columns, place))
    if len(panels) > 1 and all(ax.get_aspect() != "auto" for ax in figure.axes):
        figure.set_layout_engine("compressed")
    return figure


def save(path: Path, *panels: Panel, columns: int = 1) -> None:
    """As PNG, PDF or SVG, by the ending."""
    form = path.suffix[1:].lower() or "png"
    if form == "png" and len(panels) == 1 and (image := _cropped(panels[0])):
        with replacing(path) as file:
            image.save(file, "PNG", compress_level=2, dpi=(_DPI, _DPI))
        return
    figure = _laid_out(panels, min(columns, len(panels)))
    # Cropping costs another drawing, and only the slice of a state leaves a margin.
    crop = "tight" if any(ax.images for ax in figure.axes) else None
    with replacing(path) as file:
        figure.savefig(file, format=form, dpi=_DPI, bbox_inches=crop)
