"""Where walls, bubbles and vortices are, their topology, and what a microscope sees."""

import math
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.builtins.declaring import Topic, positive
from gspmag.mumax.builtins.fields import moments
from gspmag.mumax.frame import Array
from gspmag.mumax.language.values import divide
from gspmag.mumax.world import World

topic = Topic("Textures")


@topic.field("ext_phi", "rad")
def azimuth(w: World) -> Array:
    """The angle of m in the plane."""
    return np.arctan2(w.m[..., 1], w.m[..., 0])


@topic.field("ext_theta", "rad")
def polar_angle(w: World) -> Array:
    """The angle between m and z."""
    return np.arccos(w.m[..., 2].clip(-1, 1))


@topic.value("ext_corepos", "m", 3)
def core_position(w: World) -> Any:
    """x and y of the peak of abs(mz), which is a vortex's core, and then mz there."""
    mz = w.m[..., 2]
    if min(mz.shape[:2]) < 3:
        raise ValueError("ext_corepos needs 3 cells or more along x and y")
    inner = abs(mz[1:-1, 1:-1]).T
    k, j, i = np.add(np.unravel_index(inner.argmax(), inner.shape), (0, 1, 1))
    place = []
    for axis, index, line in ((0, i, mz[i - 1 : i + 2, j, k]), (1, j, mz[i, j - 1 : j + 2, k])):
        before, peak, after = abs(line)
        bend = 2 * peak - before - after
        place.append(w.frame.place(axis, index + ((after - before) / (2 * bend) if bend else 0)))
    return *place, mz[i, j, k]


def _sign(name: str, value: float) -> None:
    if abs(value) != 1:
        raise ValueError(f"{name} must be 1 or -1")


topic.setting("ext_BubbleMz", 1.0, "mz in a bubble's core: 1 or -1.", _sign)
topic.setting("ext_BackGroundTilt", 0.25, "A cell's weight in a bubble counts as 0 below this.")


def bubble_cells(w: World) -> list[float]:
    """From the cell with half the mesh's count as its index."""
    weights = 1 + w["ext_BubbleMz"] * w.m[:, :, 0, 2]
    weights *= (weights >= w["ext_BackGroundTilt"]) * (1 if w.fill is None else w.fill[:, :, 0])
    if not weights.any():
        w.note("There is no bubble with mz = ext_BubbleMz, so its position is NaN", warn=True)
    lines = weights.sum(axis=1), weights.sum(axis=0)
    return [float(line @ np.arange(len(line)) / line.sum()) - len(line) // 2 for line in lines]


@topic.value("ext_bubblepos", "m", 3)
def bubble_position(w: World) -> Any:
    """The centroid of the lowest layer, with the weight 1 + mz ext_BubbleMz."""
    return np.multiply([*bubble_cells(w), 0], w.frame.size) - w.frame.shift


@topic.value("ext_bubbledist", "m")
def bubble_distance(w: World) -> float:
    """Its path's length, in straight lines between the times at which it was asked for."""
    here, box = bubble_position(w)[:2], np.array(w.frame.mesh.size[:2])
    before, distance = w.memory.get("bubble path", (here, 0.0))
    move = here - before
    distance += math.hypot(*(move - box * np.sign(move) * (abs(move) > box / 2)))
    w.memory["bubble path"] = here, distance
    return float(distance)


@topic.value("ext_bubblespeed", "m/s")
def bubble_speed(w: World) -> float:
    """Its speed since it was last asked for."""
    distance = bubble_distance(w)
    t, before, speed = w.memory.get("bubble speed", (w.t, distance, 0.0))
    speed = (distance - before) / (w.t - t) if w.t != t else speed
    w.memory["bubble speed"] = w.t, distance, speed
    return float(speed)


@topic.value("ext_dwpos", "m")
def window_position(w: World) -> float:
    """How far the window has followed a wall."""
    return 0.0 - w.frame.shift[0]


@topic.value("ext_dwxpos", "m")
def wall_position(w: World) -> float:
    """That, plus the mean mx times half the box's length."""
    return window_position(w) + float(w.m[..., 0].mean()) * w.frame.mesh.size[0] / 2


@topic.value("ext_dwspeed", "m/s")
def window_speed(w: World) -> float:
    """The window's speed, between the last two times at which it was found to have moved."""
    t, before, speed = w.memory.get("window speed", (0.0, 0.0, 0.0))
    if (here := window_position(w)) != before:
        speed = divide(here - before, w.t - t)
        w.memory["window speed"] = w.t, here, speed
    return float(speed)


@topic.value("ext_dwtilt", "rad")
def wall_tilt(w: World) -> float:
    """The tilt of a wall in mz, between the fifth row from each edge."""
    mz = w.m[:, :, 0, 2]
    if (span := mz.shape[1] - 9) < 1:
        raise ValueError("ext_dwtilt needs 10 cells or more along y")
    low, high = (np.flatnonzero(row[1:] * row[:-1] < 0).max(initial=-1) for row in mz.T[[4, -5]])
    return math.atan((high - low) / span)


def _charge(suffix: str, method: str, words: str) -> None:
    def density(w: World) -> Array:
        """4π times its density."""
        return 4 * math.pi * gs.analysis.emergent_field(w.frame.mesh, w.m, method)[..., 2]

    def charge(w: World) -> float:
        return float(density(w).mean()) * math.prod(w.frame.mesh.size[:2]) / (4 * math.pi)

    charge.__doc__ = f"The topological charge by {words}, as the mean over the layers."
    topic.value(f"ext_topologicalcharge{suffix}", "")(charge)
    topic.field(f"ext_topologicalchargedensity{suffix}", "1/m2")(density)


_charge("", "five-point", "finite differences")
_charge("lattice", "solid-angle", "solid angles")


def _hopf(suffix: str, method: str, words: str) -> None:
    def index(w: World) -> float:
        return gs.analysis.hopf_index(w.frame.mesh, w.m, method)

    def density(w: World) -> Array:
        """Minus its density."""
        return -gs.analysis.hopf_density(w.frame.mesh, w.m, method)

    def field(w: World) -> Array:
        """The emergent field that it is made of."""
        return gs.analysis.emergent_field(w.frame.mesh, w.m, method)

    index.__doc__ = f"The Hopf index, by {words}."
    topic.value(f"ext_hopfindex_{suffix}", "")(index)
    if method != "fourier":
        topic.field(f"ext_hopfindexdensity_{suffix}", "1/m3")(density)
        topic.field(f"ext_emergentmagneticfield_{suffix}", "1/m2", 3)(field)


_hopf("twopointstencil", "two-point", "central differences")
_hopf("fivepointstencil", "five-point", "differences over five cells")
_hopf("solidangle", "solid-angle", "solid angles")
_hopf("solidanglefourier", "fourier", "solid angles and a Fourier transform")

topic.setting("MFMLift", 50e-9, "The tip's height above the top layer's middle, in m.", positive)
topic.setting("MFMDipole", 1e-3, "The length of the tip, in m.", positive)


@topic.field("MFM", "arb.")
def microscope(w: World) -> Array:
    """What a magnetic force microscope sees: 2 dHz/dz in A/m², alike in all layers."""
    mesh = w.frame.mesh
    if (lift := w["MFMLift"] - mesh.cell_size[2] / 2) <= 0:
        raise ValueError("MFMLift counts from the top layer's middle, so the tip is in the magnet")
    image = 2 * gs.analysis.mfm(mesh, moments(w), lift, w["MFMDipole"])
    return np.broadcast_to(image[..., None], mesh.cells)
