"""A quantity as a picture with one pixel for each cell, in the colours that mumax3's users know."""

import io
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from gspmag.mumax.frame import Array

_KINDS = {".jpg": "JPEG", ".jpeg": "JPEG", ".png": "PNG", ".gif": "GIF"}
_ARROW = 16  # pixels
_OUTLINE = np.array([0.4, -0.3 + 0.22j, -0.15, -0.3 - 0.22j])  # of an arrow along x


def kind_of(path: Path) -> str:
    if path.suffix.lower() not in _KINDS:
        raise ValueError(f"{path.name}: a snapshot ends in .jpg, .png or .gif")
    return _KINDS[path.suffix.lower()]


def _colours(vectors: Array) -> Array:
    """The hue is the angle in the plane, red along x. Up is white, and down is black."""
    x, y, z = np.moveaxis(vectors[..., None], 2, 0)
    lightness = np.clip((1 + z) / 2, 0, 1)
    chroma = np.minimum(np.sqrt(x * x + y * y + z * z), 1) * (1 - abs(2 * lightness - 1))
    sixths = (np.arctan2(y, x) * 3 / np.pi - np.array([0, 2, 4]) + 3) % 6 - 3
    return np.asarray(lightness + chroma * (np.clip(2 - abs(sixths), 0, 1) - 0.5))


def _draw_arrows(picture: Image.Image, vectors: Array) -> None:
    draw = ImageDraw.Draw(picture)
    for row, column in np.ndindex(*(count // _ARROW for count in vectors.shape[:2])):
        block = vectors[row * _ARROW :, column * _ARROW :][:_ARROW, :_ARROW]
        x, y, z = block.mean(axis=(0, 1))
        if (size := np.linalg.norm(block, axis=-1).mean()) and np.hypot(x, y) > 0.2 * size:
            middle = complex(column + 0.5, row + 0.5)
            corners = _ARROW * (middle + _OUTLINE * complex(x, -y) / size)
            draw.polygon([(c.real, c.imag) for c in corners], "black" if z >= 0 else "white")


def encoded(values: Array, kind: str) -> bytes:
    """A scalar goes from black at its least to white at its most."""
    plane = np.nan_to_num(values).mean(axis=2).transpose(1, 0, 2)[::-1]
    if plane.shape[2] == 3:
        shades = _colours(plane)
    else:
        span = np.ptp(values)
        shades = ((plane - values.min()) / span if span else 0 * plane + 0.5).repeat(3, axis=2)
    picture = Image.fromarray((255 * shades).round().astype(np.uint8))
    if plane.shape[2] == 3:
        _draw_arrows(picture, plane)
    picture.save(content := io.BytesIO(), kind, quality=100)
    return content.getvalue()
