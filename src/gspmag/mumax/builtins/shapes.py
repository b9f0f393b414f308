"""Shapes. They are centred on the box, take diameters, and are tested at arrays of points."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from PIL import Image

from gspmag.mumax.builtins.declaring import InputName, Topic
from gspmag.mumax.frame import Array, Frame
from gspmag.mumax.language.values import Made
from gspmag.mumax.world import World

topic = Topic("Shapes")


class Shape(Made):
    """A shape."""

    def __init__(self, holds: Callable[[Any, Any, Any], Any]) -> None:
        self.holds = holds

    def at(self, *point: Array) -> Array:
        return np.broadcast_to(self.holds(*point), np.broadcast_shapes(*map(np.shape, point)))


def turned(first: Any, second: Any, angle: float) -> tuple[Any, Any]:
    """Anticlockwise, from the first axis towards the second."""
    cos, sin = np.cos(angle), np.sin(angle)
    return first * cos - second * sin, first * sin + second * cos


@topic.function("Universe")
def universe() -> Shape:
    """All of space."""
    return Shape(lambda x, y, z: np.True_)


@topic.function("Cuboid")
def cuboid(a: float, b: float, c: float) -> Shape:
    """A box with these sides, without its faces."""
    return Shape(lambda x, y, z: (abs(x) < a / 2) & (abs(y) < b / 2) & (abs(z) < c / 2))


@topic.function("Rect")
def rect(a: float, b: float) -> Shape:
    """A rectangle, without its edges."""
    return Shape(lambda x, y, z: (abs(x) < a / 2) & (abs(y) < b / 2))


@topic.function("Square")
def square(side: float) -> Shape:
    """A square, without its edges."""
    return rect(side, side)


@topic.function("Ellipsoid")
def ellipsoid(a: float, b: float, c: float) -> Shape:
    """An ellipsoid with these diameters."""
    return Shape(lambda x, y, z: (x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2 <= 0.25)


@topic.function("Ellipse")
def ellipse(a: float, b: float) -> Shape:
    """An ellipse with these diameters."""
    return Shape(lambda x, y, z: (x / a) ** 2 + (y / b) ** 2 <= 0.25)


@topic.function("Circle")
def circle(diameter: float) -> Shape:
    """A disk."""
    return ellipse(diameter, diameter)


@topic.function("Cylinder")
def cylinder(diameter: float, height: float) -> Shape:
    """A cylinder along z."""
    disk = circle(diameter)
    return Shape(lambda x, y, z: disk.holds(x, y, z) & (abs(z) <= height / 2))


@topic.function("Cone")
def cone(diameter: float, height: float) -> Shape:
    """A cone with its base at z = 0, and its tip at z = height."""

    def holds(x: Any, y: Any, z: Any) -> Any:
        left = 1 - z / height
        return (left >= 0) & (left <= 1) & (2 * np.hypot(x, y) <= abs(diameter) * left)

    return Shape(holds)


@topic.function("Superball")
def superball(diameter: float, p: float) -> Shape:
    """An octahedron for p = 0.5, a ball for 1, and a cube for large p."""
    return Shape(lambda *r: (p > 0) & (sum(abs(2 * s / diameter) ** (2 * p) for s in r) <= 1))


@topic.function("Triangle")
def triangle(x0: float, y0: float, x1: float, y1: float, x2: float, y2: float) -> Shape:
    """A triangle with these corners."""
    sense = np.sign((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0))

    def holds(x: Any, y: Any, z: Any) -> Any:
        inside = sense != 0
        for a, b, c, d in ((x0, y0, x1, y1), (x1, y1, x2, y2), (x2, y2, x0, y0)):
            inside = inside & (sense * ((c - a) * (y - b) - (d - b) * (x - a)) >= 0)
        return inside

    return Shape(holds)


def _rod(start: Array, end: Array, diameter: float, cap: str) -> Shape:
    if cap not in ("infinite", "round", "flat"):
        raise ValueError(f'a line\'s cap is "infinite", "round" or "flat", not "{cap[:40]}"')
    if not diameter:
        raise ValueError("mumax3's line of no diameter is lacking here: give it that of a cell")
    way = end - start

    def holds(*point: Any) -> Any:
        offsets = [s - first for s, first in zip(point, start, strict=False)]
        share = sum(s * part for s, part in zip(offsets, way, strict=True)) / (way @ way or 1)
        foot = share if cap == "infinite" else np.clip(share, 0, 1)
        square = sum((s - foot * part) ** 2 for s, part in zip(offsets, way, strict=True))
        return (square <= diameter**2 / 4) & ((cap != "flat") | (share == foot))

    return Shape(holds)


@topic.function("Line")
def line(
    x1: float, y1: float, z1: float, x2: float, y2: float, z2: float, diameter: float, cap: str
) -> Shape:
    """A rod between two points. Its cap is "flat" or "round", or it is "infinite"."""
    return _rod(np.array([x1, y1, z1]), np.array([x2, y2, z2]), diameter, cap)


@topic.function("Line2D")
def line_in_plane(x1: float, y1: float, x2: float, y2: float, width: float, cap: str) -> Shape:
    """The same in the plane."""
    return _rod(np.array([x1, y1]), np.array([x2, y2]), width, cap)


@topic.function("XRange")
def x_range(low: float, high: float) -> Shape:
    """Where low ≤ x < high."""
    return Shape(lambda x, y, z: (low <= x) & (x < high))


@topic.function("YRange")
def y_range(low: float, high: float) -> Shape:
    """Where low ≤ y < high."""
    return Shape(lambda x, y, z: (low <= y) & (y < high))


@topic.function("ZRange")
def z_range(low: float, high: float) -> Shape:
    """Where low ≤ z < high."""
    return Shape(lambda x, y, z: (low <= z) & (z < high))


@topic.function("Layers")
def layers(frame: Frame, first: int, end: int) -> Shape:
    """The layers of cells from the first, and before the end."""
    count = frame.mesh.cells[2]
    if not 0 <= first <= min(end, count):
        raise ValueError(f"the layers {first} to {end} are not within 0 to {count}")
    return z_range(frame.place(2, first - 0.5), frame.place(2, end - 0.5))


@topic.function("Layer")
def layer(frame: Frame, index: int) -> Shape:
    """One layer of cells, counted from 0."""
    return layers(frame, index, index + 1)


@topic.function("Cell")
def cell(frame: Frame, ix: int, iy: int, iz: int) -> Shape:
    """One cell."""
    centre = (frame.place(axis, index) for axis, index in enumerate((ix, iy, iz)))
    return translated(cuboid(*frame.mesh.cell_size), *centre)


@topic.recipe("voxels")
def voxels(inside: Array, extent: tuple[float, ...]) -> Shape:
    """A mask that is stretched over a box. One of two dimensions goes on along z."""

    def holds(*point: Any) -> Any:
        found, indices = np.True_, []
        for s, length, count in zip(point, extent, inside.shape, strict=False):
            # A point between two voxels takes the upper one, whatever its round-off.
            place = np.nan_to_num(count * (s / length) + count / 2 + 1e-9, nan=-1)
            found = found & (place > -1 + 2e-9) & (place < count)
            indices.append(np.clip(place, 0, count - 1).astype(int))
        return found & inside[tuple(indices)]

    return Shape(holds)


@topic.function("ImageShape")
def image_shape(w: World, file: InputName) -> Shape:
    """The dark pixels of a picture, which is stretched over the box."""
    path = w.folder.input(file)
    try:
        with Image.open(path, formats=["PNG", "JPEG", "GIF", "BMP", "TIFF"]) as picture:
            is_deep = picture.mode.startswith("I")  # Pillow would clip its 16 bits
            shallow = (
                Image.fromarray((np.asarray(picture) >> 8).astype("u1")) if is_deep else picture
            )
            pixels = np.asarray(shallow.convert("RGBA"), int)
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise ValueError(f"{file}: cannot be read as a picture ({error})") from None
    opacity = pixels[..., 3] / 255
    dark = (opacity > 0) & (pixels[..., :3].mean(axis=-1) * opacity < 127.5)
    return voxels(dark[::-1].T, w.frame.mesh.size[:2])


@topic.method("Transl")
def translated(shape: Shape, dx: float, dy: float, dz: float) -> Shape:
    """Moved."""
    return Shape(lambda x, y, z: shape.holds(x - dx, y - dy, z - dz))


@topic.method("Scale")
def scaled(shape: Shape, sx: float, sy: float, sz: float) -> Shape:
    """Stretched by these factors."""
    return Shape(lambda x, y, z: shape.holds(x / sx, y / sy, z / sz))


@topic.method("RotX")
def about_x(shape: Shape, angle: float) -> Shape:
    """Turned about x, in radians."""
    return Shape(lambda x, y, z: shape.holds(x, *turned(y, z, -angle)))


@topic.method("RotY")
def about_y(shape: Shape, angle: float) -> Shape:
    """Turned about y."""

    def holds(x: Any, y: Any, z: Any) -> Any:
        z, x = turned(z, x, -angle)
        return shape.holds(x, y, z)

    return Shape(holds)


@topic.method("RotZ")
def about_z(shape: Shape, angle: float) -> Shape:
    """Turned about z."""
    return Shape(lambda x, y, z: shape.holds(*turned(x, y, -angle), z))


def _folded(s: Any, period: float) -> Any:
    """Into the period round 0. A point on the border falls to the side that it does in mumax3."""
    if period in (0, math.inf):
        return s
    folded = np.sign(s) * (np.fmod(abs(s + period / 2), period) - period / 2)
    return np.where(abs(s) > period / 2, folded, s)


@topic.method("Repeat")
def repeated(shape: Shape, px: float, py: float, pz: float) -> Shape:
    """Repeated with these periods, of which 0 means not at all."""
    return Shape(lambda *point: shape.holds(*map(_folded, point, (px, py, pz))))


@topic.method("Add")
def union(shape: Shape, other: Shape) -> Shape:
    """In either."""
    return Shape(lambda x, y, z: shape.holds(x, y, z) | other.holds(x, y, z))


@topic.method("Intersect")
def intersection(shape: Shape, other: Shape) -> Shape:
    """In both."""
    return Shape(lambda x, y, z: shape.holds(x, y, z) & other.holds(x, y, z))


@topic.method("Sub")
def difference(shape: Shape, other: Shape) -> Shape:
    """Without the other."""
    return Shape(lambda x, y, z: shape.holds(x, y, z) & ~other.holds(x, y, z))


@topic.method("Xor")
def either(shape: Shape, other: Shape) -> Shape:
    """In just one of the two."""
    return Shape(lambda x, y, z: shape.holds(x, y, z) ^ other.holds(x, y, z))


@topic.method("Inverse")
def inverse(shape: Shape) -> Shape:
    """All that is outside it."""
    return Shape(lambda x, y, z: ~shape.holds(x, y, z))
