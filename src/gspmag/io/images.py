"""Pictures that describe a magnet, with x to the right and y upwards."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageOps

from gspmag.errors import InputError

Array = NDArray[Any]


def _open(path: str | os.PathLike[str]) -> Image.Image:
    try:
        with Image.open(path) as file:
            file.load()
            return ImageOps.exif_transpose(file)
    except FileNotFoundError:
        raise
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError(f"{path}: cannot be read as a picture ({error})") from None


def _is_deep(picture: Image.Image) -> bool:
    """More than 8 bits, which Pillow would clip and not scale."""
    return picture.mode.startswith(("I", "F"))


def _on_white(picture: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))


def _by_own_range(values: Array) -> Array:
    low, high = float(values.min()), float(values.max())
    return np.round(255 * ((values.astype(float) - low) / (high - low)))


def _grey(picture: Image.Image) -> Array:
    """From 0 to 255. A picture that its type would make dark all over has a range of its own."""
    if not _is_deep(picture):
        values = np.asarray(_on_white(picture).convert("L"))
        labels = values.max() < 128 and len(np.unique(values)) == 2  # and not the noise of a scan
        return _by_own_range(values) if labels else values
    values = np.asarray(picture)
    if not np.isfinite(values).all():
        raise ValueError("it holds NaN or infinity")
    if values.dtype.itemsize == 2 and values.max() >= 1 << 15:
        return values >> 8
    return _by_own_range(values) if values.min() < values.max() else 255 * (values > 0)


def _shares(chosen: Array, cells: tuple[int, int]) -> Array:
    """Of each of (nx, ny) cells, the share that these pixels cover."""
    shares = chosen[::-1].T
    for count in cells:  # along x, and after the transposition along y
        sums = np.insert(shares.cumsum(axis=0, dtype=float), 0, 0, axis=0)
        borders, pixels = np.linspace(0, len(shares), count + 1), np.arange(len(sums))
        covered = np.diff([np.interp(borders, pixels, line) for line in sums.T])
        shares = covered * count / len(shares)
    return shares.round(9).clip(0, 1)


def dark(path: str | os.PathLike[str], cells: tuple[int, int], smooth: bool = False) -> Array:
    """Which of (nx, ny) cells are dark, or how much of each, with the picture stretched on them."""
    picture = _open(path)
    try:
        grey = Image.fromarray(_grey(picture).astype(np.uint8))
    except ValueError as error:
        raise InputError(f"{path}: cannot be used as a mask: {error}") from None
    if smooth:
        return _shares(np.asarray(grey) < 128, cells)
    return (np.asarray(grey.resize(cells, Image.Resampling.BOX)) < 128)[::-1].T


def _colour_codes(picture: Image.Image) -> Array:
    return np.asarray(_on_white(picture))[..., :3] @ np.array([1 << 16, 1 << 8, 1])


def labelled(
    path: str | os.PathLike[str], cells: tuple[int, int], label: int | str, smooth: bool = False
) -> Array:
    """Which of (nx, ny) cells have, at their centre, a pixel of that number or colour.

    The number is a grey level, or the index into a palette.
    """
    picture = _open(path)
    if by_colour := isinstance(label, str):
        red, green, blue = ImageColor.getrgb(label)[:3]
        pixels, wanted = _colour_codes(picture), red << 16 | green << 8 | blue
    else:
        pixels, wanted = np.atleast_3d(np.asarray(picture)), int(label)
        if picture.mode not in ("LA", "PA") and (pixels[..., :3] != pixels[..., :1]).any():
            raise InputError(f'{path}: is in colour, so label must be one, such as "#ff0000"')
        pixels = pixels[..., 0] + 0
    if not (pixels == wanted).any():
        values, counts = np.unique(pixels, return_counts=True)
        common = [f"#{v:06x}" if by_colour else f"{v:g}" for v in values[np.argsort(-counts)[:8]]]
        raise InputError(f"{path}: no pixel is {label}. The commonest are {', '.join(common)}")
    if smooth:
        return _shares(pixels == wanted, cells)
    plane = pixels[::-1].T
    pairs = zip(plane.shape, cells, strict=True)
    return plane[np.ix_(*((2 * np.arange(n) + 1) * old // (2 * n) for old, n in pairs))] == wanted
