"""The magnetisation, and the states that it can be set to."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gspmag.mumax.builtins.arrays import Slice, load_file
from gspmag.mumax.builtins.declaring import InputName, Topic
from gspmag.mumax.builtins.regions import label
from gspmag.mumax.builtins.shapes import Shape, turned
from gspmag.mumax.draws import Draws
from gspmag.mumax.frame import Array, Frame, resampled
from gspmag.mumax.language.values import Made, Vector
from gspmag.mumax.quantities import VectorField, single
from gspmag.mumax.world import World

topic = Topic("The magnetisation")


class Config(Made):
    """A state, such as Uniform(1, 0, 0).

    `at` gives three components for flat arrays of points, and need not be normalised.
    """

    def __init__(self, at: Callable[[Any, Any, Any], Sequence[Any]]) -> None:
        self.at = at


@topic.function("Uniform")
def uniform(mx: float, my: float, mz: float) -> Config:
    """One direction everywhere."""
    return Config(lambda x, y, z: (mx, my, mz))


def _outwards(x: Array, y: Array) -> tuple[Array, Array, Array]:
    """The radial direction, which is 0 at the centre, and the squared distance."""
    r = np.hypot(x, y)
    return x / np.where(r, r, 1), y / np.where(r, r, 1), r * r


def _whirl(frame: Frame, polarity: int, in_plane: Callable[[Any, Any], Any]) -> Config:
    width = frame.mesh.cell_size[0]

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        cos, sin, r2 = _outwards(x, y)
        return *in_plane(cos, sin), 1.5 * polarity * np.exp(-r2 / (2 * width**2))

    return Config(at)


@topic.function("Vortex")
def vortex(frame: Frame, circulation: int, polarity: int) -> Config:
    """A vortex, with a core of about a cell."""
    return _whirl(frame, polarity, lambda cos, sin: (-circulation * sin, circulation * cos))


@topic.function("Antivortex")
def antivortex(frame: Frame, circulation: int, polarity: int) -> Config:
    """An antivortex."""
    return _whirl(frame, polarity, lambda cos, sin: (-circulation * cos, circulation * sin))


def _skyrmion(frame: Frame, sense: int, polarity: int, is_bloch: bool) -> Config:
    width = 8 * frame.mesh.cell_size[0]

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        cos, sin, r2 = _outwards(x, y)
        mz = polarity * (2 * np.exp(-r2 / width**2) - 1)
        along = (-sin, cos) if is_bloch else (cos, sin)
        return *(sense * (1 - abs(mz)) * part for part in along), mz

    return Config(at)


@topic.function("NeelSkyrmion")
def neel_skyrmion(frame: Frame, sense: int, polarity: int) -> Config:
    """A skyrmion of about 7 cells in radius, whose wall points outwards for a sense of 1."""
    return _skyrmion(frame, sense, polarity, is_bloch=False)


@topic.function("BlochSkyrmion")
def bloch_skyrmion(frame: Frame, sense: int, polarity: int) -> Config:
    """The same, with a wall that runs anticlockwise."""
    return _skyrmion(frame, sense, polarity, is_bloch=True)


@topic.function("TwoDomain")
def two_domains(
    frame: Frame,
    left_x: float,
    left_y: float,
    left_z: float,
    wall_x: float,
    wall_y: float,
    wall_z: float,
    right_x: float,
    right_y: float,
    right_z: float,
) -> Config:
    """Two domains along x, with a wall of a few cells between them."""
    width = 2 * frame.mesh.cell_size[0]
    parts = (left_x, wall_x, right_x), (left_y, wall_y, right_y), (left_z, wall_z, right_z)

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        share = np.exp(-((x / width) ** 2))
        return [share * wall + (1 - share) * np.where(x < 0, a, b) for a, wall, b in parts]

    return Config(at)


@topic.function("VortexWall")
def vortex_wall(frame: Frame, left: float, right: float, circulation: int, polarity: int) -> Config:
    """A vortex as long as the box is wide, between domains with these mx."""
    middle, reach = vortex(frame, circulation, polarity), frame.mesh.size[1] / 2

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        domains: Sequence[Any] = np.where(x < 0, left, right), 0, 0
        pairs = zip(domains, middle.at(x, y, z), strict=True)
        return [np.where(abs(x) > reach, outer, inner) for outer, inner in pairs]

    return Config(at)


@topic.function("Conical")
def conical(q: Vector, axis: Vector, angle: float) -> Config:
    """A spiral with the wave vector q, on a cone of that angle round the axis."""
    if not any(axis):
        raise ValueError("a spiral needs an axis that is not 0")
    u = np.divide(axis, math.hypot(*axis))
    across = np.cross((0, 0, 1), u)
    second = across / np.linalg.norm(across) if across.any() else np.array([0, 1, 0])
    first = np.cross(second, u) if across.any() else np.array([1, 0, 0])

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        phase = q[0] * x + q[1] * y + q[2] * z
        circle = np.outer(first, np.cos(phase)) + np.outer(second, np.sin(phase))
        return list(np.cos(angle) * u[:, None] + np.sin(angle) * circle)

    return Config(at)


@topic.function("Helical")
def helical(q: Vector) -> Config:
    """A helix with the wave vector q."""
    return conical(q, q, math.pi / 2)


@topic.function("HopfionCompactSupport")
def hopfion(major_radius: float, minor_radius: float) -> Config:
    """A hopfion within a torus, outside which m is along z."""

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        outwards = np.hypot(x, y) - major_radius
        depth = np.maximum(1 - (outwards**2 + z**2) / minor_radius**2, 1e-9)
        theta, phi = np.pi * np.exp(1 - 1 / depth), np.arctan2(y, x) - np.arctan2(z, outwards)
        return np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)

    return Config(at)


@topic.recipe("random directions")
def _random(draws: Draws) -> Config:
    return Config(lambda x, y, z: list(draws.directions(len(x)).T))


@topic.function("RandomMagSeed")
def random_from_seed(seed: int) -> Config:
    """Random directions."""
    return _random(Draws(seed))


@topic.function("RandomMag")
def random() -> Config:
    """Random directions from the seed 0, which m has at the start."""
    return random_from_seed(0)


@topic.method("Transl")
def translated(state: Config, dx: float, dy: float, dz: float) -> Config:
    """Moved."""
    return Config(lambda x, y, z: state.at(x - dx, y - dy, z - dz))


@topic.method("Scale")
def scaled(state: Config, sx: float, sy: float, sz: float) -> Config:
    """Stretched by these factors."""
    return Config(lambda x, y, z: state.at(x / sx, y / sy, z / sz))


@topic.method("RotZ")
def about_z(state: Config, angle: float) -> Config:
    """Turned about z, with its directions."""

    def at(x: Array, y: Array, z: Array) -> Sequence[Any]:
        mx, my, mz = state.at(*turned(x, y, -angle), z)
        return *turned(mx, my, angle), mz

    return Config(at)


@topic.method("Add")
def mixed(state: Config, weight: float, other: Config) -> Config:
    """Itself plus weight times the other."""
    return Config(
        lambda *r: [a + weight * b for a, b in zip(state.at(*r), other.at(*r), strict=True)]
    )


class Magnetisation(VectorField):
    """The magnetisation."""


def _fill(w: World, state: Config, where: Any = True) -> None:
    """Cell by cell with x running fastest, which is the order of mumax3's random draws."""
    cells = w.frame.mesh.cells
    chosen = np.broadcast_to(where, cells).T
    m = np.empty((*cells, 3)) if where is True else w.m.copy()
    point = (np.broadcast_to(s, cells).T[chosen] for s in w.frame.points())
    for component, values in zip(m.T, state.at(*point), strict=True):
        component[chosen] = values
    w.m = m


M = Magnetisation("m", "", 3, lambda view: view.m(), lambda w: w.solver.mean_m())
topic.constant("m", M, "Its direction. Its mean is over the magnet.", _fill, Config)


@topic.method("Set")
def set_state(w: World, m: Magnetisation, state: Config) -> None:
    """The same as m = state."""
    _fill(w, state)


@topic.method("SetInShape")
def set_in_shape(w: World, m: Magnetisation, shape: Shape, state: Config) -> None:
    """Sets it within a shape."""
    _fill(w, state, shape.at(*w.frame.points()))


@topic.method("SetRegion")
def set_in_region(w: World, m: Magnetisation, region: int, state: Config) -> None:
    """Sets it within a region."""
    _fill(w, state, w.regions == label(region))


@topic.method("SetArray")
def set_array(w: World, m: Magnetisation, array: Slice) -> None:
    """Sets it from an array, which is stretched over the mesh."""
    w.m = resampled(array.needs(3, "m"), w.frame.mesh.cells)


@topic.method("LoadFile")
def load(w: World, m: Magnetisation, file: InputName) -> None:
    """Sets it from an OVF file or a dump, which is stretched over the mesh."""
    set_array(w, m, load_file(w, file))


@topic.method("SetCell")
def set_cell(w: World, m: Magnetisation, ix: int, iy: int, iz: int, direction: Vector) -> None:
    """Sets it in one cell."""
    index, length = w.frame.cell(ix, iy, iz), math.hypot(*direction)
    if not math.isfinite(length):
        raise ValueError("the direction is not finite")
    if w.fill is None or w.fill[index]:
        w.m[index] = np.divide(direction, length or 1)
        w.changed("m")


@topic.method("GetCell")
def of_cell(w: World, m: Magnetisation, ix: int, iy: int, iz: int) -> Vector:
    """That of one cell."""
    w.solver.consulted()
    return Vector(single(w.m[w.frame.cell(ix, iy, iz)]))


@topic.method("Buffer")
def as_array(w: World, m: Magnetisation) -> Slice:
    """A copy, as an array."""
    return Slice(m.array(w).astype(np.float32))
