"""The moving window. m, the geometry and the regions move, and masks stay with the box."""

import math
from typing import Any

import numpy as np

from gspmag.mumax.builtins import regions
from gspmag.mumax.builtins.declaring import Topic
from gspmag.mumax.builtins.parts import crop_layer, vector_in_region
from gspmag.mumax.builtins.states import M
from gspmag.mumax.builtins.textures import bubble_cells
from gspmag.mumax.frame import Array, moved, new_cells, within
from gspmag.mumax.language.values import Vector
from gspmag.mumax.quantities import Quantity
from gspmag.mumax.world import AfterStep, World

topic = Topic("The moving window")

_UNSET = Vector((0.0, 0.0, 0.0))
_ENTERING = ("ShiftMagL", "ShiftMagR"), ("ShiftMagU", "ShiftMagD")  # at the low end, and the high
_MOST_CELLS_A_STEP = 8

topic.setting("ShiftMagL", _UNSET, "The m that enters at the low end of x.")
topic.setting("ShiftMagR", _UNSET, "The m that enters at its high end.")
topic.setting("ShiftMagU", _UNSET, "The m that enters at the low end of y.")
topic.setting("ShiftMagD", _UNSET, "The m that enters at its high end.")
topic.setting("EdgeCarryShift", False, "The m at the edge enters instead, where there is one.")
topic.setting("ShiftM", True, "Whether m moves.")
topic.setting("ShiftGeom", True, "Whether the geometry moves.")
topic.setting("ShiftRegions", True, "Whether the regions move.")
topic.variable(
    "TotalShift",
    float,
    lambda w: w.frame.shift[0],
    "How far all has moved along x, in m.",
    lambda w, distance: w.move_window(0, distance),
)


def _carry(w: World, what: str, axis: int, count: int, entering: Any) -> None:
    """The solver is built anew only for a real change."""
    old = getattr(w, what)
    if not np.array_equal(new := moved(old, axis, count, entering), old):
        setattr(w, what, new)
        w.changed(what)


def _shift(w: World, axis: int, count: int) -> None:
    if not count:
        return
    m, entering = w.m, w[_ENTERING[axis][count < 0]]
    w.move_window(axis, w.frame.shift[axis] + count * w.frame.size[axis])
    point = w.frame.points()
    point[axis] = point[axis][new_cells(axis, count)]
    if w["ShiftRegions"]:
        _carry(w, "regions", axis, count, regions.labels_at(w, *point))
    if w["ShiftGeom"] and w.shape:
        w.fill = np.ones(w.frame.cells) if w.fill is None else w.fill
        _carry(w, "fill", axis, count, w.shape.at(*point))
    if w["EdgeCarryShift"]:
        edge: Array = m.take([-(count < 0)], axis)
        entering = np.where(edge.any(axis=-1, keepdims=True), edge, entering)
    w.m = moved(m, axis, count, entering) if w["ShiftM"] else m


@topic.function("Shift")
def shift(w: World, cells: int) -> None:
    """Moves all by so many cells along x."""
    _shift(w, 0, cells)


def _side(value: float) -> int:
    if abs(value) <= 0.1:
        raise ValueError(
            f"the wall cannot be centred, since that component of m is {value:.2g} at the left "
            "end. Set ShiftMagL and ShiftMagR"
        )
    return 1 if value > 0 else -1


@topic.recipe("centring a wall")
def _wall_centring(within_part: Quantity | None, layer: int | None, component: int) -> AfterStep:
    within((3,), (component,))

    def centre(w: World) -> None:
        nx, ny, nz = w.frame.cells
        if _UNSET in (w["ShiftMagL"], w["ShiftMagR"]):
            left = _side(w.m[0, ny // 2, nz // 2 if layer is None else layer, component])
            for name, sign in zip(_ENTERING[0], (left, -left), strict=True):
                parts = (float(sign) if i == component else x for i, x in enumerate(w[name]))
                w.settings[name] = Vector(parts)
        left = _side(w["ShiftMagL"][component])
        for _ in range(_MOST_CELLS_A_STEP):
            mean = within_part.mean(w)[component] if within_part else w.m[..., component].mean()
            if not abs(mean) > 4 / nx:  # two cells off the middle
                return
            shift(w, -left if mean > 0 else left)

    return AfterStep(centre)


@topic.function("ext_centerWall")
def centre_wall(w: World, component: int) -> None:
    """Shifts after each step, so that the mean of that component of m stays near 0."""
    w.after_step.append(_wall_centring(None, None, component))


@topic.function("ext_centerWallInLayer")
def centre_wall_in_layer(w: World, layer: int, component: int) -> None:
    """The same for the mean in one layer."""
    w.after_step.append(_wall_centring(crop_layer(w.frame, M, layer), layer, component))


@topic.function("ext_centerWallInRegion")
def centre_wall_in_region(w: World, region: int, component: int) -> None:
    """The same for the mean in one region."""
    w.after_step.append(_wall_centring(vector_in_region(M, region), None, component))


topic.setting("ext_enableCenterBubbleX", True, "Whether a bubble is centred along x.")
topic.setting("ext_enableCenterBubbleY", True, "Whether it is centred along y.")


@topic.recipe("centring a bubble")
def _bubble_centring() -> AfterStep:
    def centre(w: World) -> None:
        names = [name for pair in _ENTERING for name in pair]
        if any(w[name] == _UNSET for name in names):
            w.settings |= {name: Vector((*w[name][:2], -w["ext_BubbleMz"])) for name in names}
        for axis, cells in enumerate(bubble_cells(w)):
            if w[f"ext_enableCenterBubble{'XY'[axis]}"] and math.isfinite(cells):
                _shift(w, axis, -math.floor(cells))

    return AfterStep(centre)


@topic.function("ext_centerBubble")
def centre_bubble(w: World) -> None:
    """Shifts after each step, so that ext_bubblepos stays in the middle."""
    w.after_step.append(_bubble_centring())
