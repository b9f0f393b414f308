"""Voronoi grains. Their centres are drawn as in mumax3, so that a seed gives the same grains."""

import math
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from gspmag.mumax.builtins.declaring import Topic, positive
from gspmag.mumax.builtins.regions import Rule, lay
from gspmag.mumax.builtins.shapes import Shape
from gspmag.mumax.draws import Draws
from gspmag.mumax.frame import Array
from gspmag.mumax.inputs import REGIONS
from gspmag.mumax.world import World

topic = Topic("Grains")

MOST_GRAINS = 4_000_000
_IN_A_TILE = 4  # on average. The plane is cut into tiles, each with a seed of its own
_SPAN = 1 << 24  # of the tiles' numbers along an axis


def _nearest(centres: Array, *point: Array) -> Array:
    from scipy.spatial import KDTree

    return np.asarray(KDTree(centres).query(np.stack(np.broadcast_arrays(*point), axis=-1))[1])


@lru_cache(maxsize=1 << 16)
def _tile(i: int, j: int, count: int, seed: int) -> list[tuple[float, float, int]]:
    """Its centres, in units of its side, with their regions. Their number is Poisson's."""
    draws, found = Draws(((j + _SPAN) * _SPAN + i + _SPAN) ^ seed), -1
    chance = 1.0
    while chance > math.exp(-_IN_A_TILE):
        found, chance = found + 1, chance * draws.uniform()
    return [(i + draws.uniform(), j + draws.uniform(), draws.below(count)) for _ in range(found)]


def _columns(size: float, count: int, seed: int, x: Array, y: Array) -> Array:
    side = float(np.float32(size * math.sqrt(_IN_A_TILE)))
    x, y = x / side, y / side
    if not (np.ptp(x) + 3) * (np.ptp(y) + 3) * _IN_A_TILE < MOST_GRAINS:
        raise ValueError(f"a size of {size:g} m gives more than {MOST_GRAINS:,} grains")
    spans = (range(math.floor(s.min()) - 1, math.floor(s.max()) + 2) for s in (x, y))
    centres = np.array([grain for i, j in product(*spans) for grain in _tile(i, j, count, seed)])
    return centres[_nearest(centres[:, :2], x, y), 2].astype(int)


def _check(size: float, first: int, count: int) -> None:
    positive("the grains' size", size)
    if not (first >= 0 and 0 < count <= REGIONS - first + 1):
        raise ValueError(f"{count} regions from number {first} are not within 0 to {REGIONS - 1}")


@topic.recipe("columnar grains")
def _columnar(size: float, count: int, seed: int) -> Rule:
    return Rule(lambda labels, point: _columns(size, count, seed, *point[:2]) % REGIONS)


@topic.function("ext_makegrains")
def make_grains(w: World, size: float, count: int, seed: int) -> None:
    """Grains that are columns along z, each in a random one of the first `count` regions."""
    _check(size, 0, count)
    lay(w, _columnar(size, count, seed))


topic.setting("ext_grainCutShape", False, "Grains in 3D are whole if their centre is in the shape.")


@topic.recipe("solid grains")
def _solid(centres: Array, numbers: Array, shape: Shape, whole: bool) -> Rule:
    def apply(labels: Array, point: tuple[Array, ...]) -> Array:
        grain = _nearest(centres, *point)
        inside = shape.at(*centres.T)[grain] if whole else shape.holds(*point)
        return np.where(inside, numbers[grain], labels)

    return Rule(apply)


@topic.function("ext_make3dgrains")
def make_solid_grains(
    w: World, size: float, first: int, count: int, shape: Shape, seed: int
) -> None:
    """Grains of that diameter within a shape, in `count` regions from the first."""
    _check(size, first, count)
    point, whole, draws = w.frame.points(), w["ext_grainCutShape"], Draws(seed)
    cells = np.stack(np.broadcast_arrays(*point), axis=-1)[shape.at(*point) | whole]
    shuffled = cells[np.argsort(draws.order(len(cells)))]
    mean = len(cells) * w.frame.mesh.cell_volume / (math.pi / 6 * size**3)
    grains = max(1, int(mean + math.sqrt(mean) * draws.normal() + 0.5))
    if grains > len(cells):
        raise ValueError(f"the shape has {len(cells)} cells, too few for grains of {size:g} m")
    picks, numbers = np.array([(draws.below(grains), draws.below(count)) for _ in range(grains)]).T
    lay(w, _solid(shuffled[picks], (first + numbers) % REGIONS, shape, whole))


@topic.function("GrainRoughness")
def roughness(size: float, low: float, high: float, seed: int) -> Shape:
    """All below a surface whose height is random from grain to grain, between low and high."""
    positive("the grains' size", size)

    def holds(x: Any, y: Any, z: Any) -> Any:
        share = _columns(size, REGIONS, seed, x, y) / REGIONS
        return (z <= low) | ((z < high) & ((z - low) / (high - low) < share))

    return Shape(holds)
