"""A folder of OVF files as an animated GIF."""

import math
import warnings
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from gspmag.errors import InputError, InputWarning
from gspmag.io.atomic import replacing
from gspmag.io.folders import states_in
from gspmag.io.ovf import read_field
from gspmag.io.pictures import state_panel
from gspmag.io.quoting import as_label

MOST_FRAMES = 200
_MILLISECONDS = 80
_MARGIN = 8  # pixels above and below


def write(folder: Path, target: Path, axis: str, index: int | None, segment: int | None) -> None:
    if (folder / "table.csv").exists() and not (folder / "snapshots").is_dir():
        raise InputError(f"{folder}: has no snapshots. Give a stage snapshot_every")
    if not (files := states_in(folder)):
        raise InputError(f"{folder}: holds no OVF files")
    if (stride := math.ceil(len(files) / MOST_FRAMES)) > 1:
        message = f"of its {len(files):,} files one in {stride} is shown"
        warnings.warn(message, InputWarning, stacklevel=1)
    figure = Figure(figsize=(6.4, 4.4), dpi=100, layout="constrained")
    canvas, frames, place = FigureCanvasAgg(figure), [], None
    for file in files[::stride]:
        field = read_field(file, segment)
        figure.clear()
        ax = figure.add_subplot()
        try:
            state_panel(field, axis, index)(ax=ax)
        except ValueError as error:
            raise InputError(f"{file}: {error}") from None
        when = as_label(file.name) if field.time is None else f"t = {field.time * 1e9:.4f} ns"
        ax.set_title(f"{when}, {ax.get_title()}")
        if place is not None and field.values.shape[-1] == 3:  # the frames must not jitter
            figure.set_layout_engine("none")
            ax.set_position(place)
        canvas.draw()
        place = ax.get_position(original=True)
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").quantize())
    inked = np.flatnonzero((np.asarray(frames[0].convert("L")) < 128).any(axis=1))
    width, height = frames[0].size
    drawn = 0, max(inked[0] - _MARGIN, 0), width, min(inked[-1] + _MARGIN, height)
    frames = [frame.crop(drawn) for frame in frames]
    with replacing(target) as gif:
        frames[0].save(
            gif, "GIF", save_all=True, append_images=frames[1:], duration=_MILLISECONDS, loop=0
        )
