"""First paths. A string stays in the valley that it starts in, so several are tried.

The cells turn all at once, or behind a front that sweeps along an axis or spreads from a nucleus.
Cells that must turn right round do so about a common axis, of which a ring is tried. A small
texture may also slide out through an edge.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from gspmag.linear.landscape import Landscape, along, unit
from gspmag.magnet.grid import Array
from gspmag.paths.spheres import between

Guess = Callable[[float], Array]  # the state, from 0 at the start to 1 at the end

_RING = 12  # axes
_FRONT = 0.25  # its width, as a share of the way that it sweeps
_MOST = 8
_SAMPLES = (0.2, 0.35, 0.5, 0.65, 0.8)
_ALIKE = 1e-4  # energies along two paths, as a share of the height, if a symmetry relates them
ASKEW = np.array([0.36, -0.48, 0.8])  # an axis that is special in no usual magnet


def through(states: list[Array], share: float) -> Array:
    place = share * (len(states) - 1)
    n = min(int(place), len(states) - 2)
    return between(states[n], states[n + 1], place - n)


def halfway(start: Array, end: Array, axis: Array) -> Array:
    """Cells that turn far do so about `axis`. If that is 0 they go the shortest way."""
    chord = start - end
    detour = np.cross(axis + 1e-3 * ASKEW, chord, axis=0) * along(chord, chord) ** 1.5 / 8
    return unit(start + end + detour)


def _turning(start: Array, end: Array, axis: Array, delay: Array | None, share: float) -> Array:
    """`delay` is from 0 to 1 by cell."""
    done = share if delay is None else np.clip(share + (share - delay) / _FRONT, 0, 1)
    middle = halfway(start, end, axis)
    return np.where(
        done < 0.5, between(start, middle, 2 * done), between(middle, end, 2 * done - 1)
    )


def _ring(landscape: Landscape, chord: Array) -> Array:
    """Axes across the one that most cells reverse along."""
    main = np.linalg.eigh((chord * landscape.weight) @ chord.T)[1][:, -1]
    first = np.cross(main, np.eye(3)[np.abs(main).argmin()])
    first /= np.linalg.norm(first)
    angles = 2 * np.pi * np.arange(_RING) / _RING
    return np.outer(np.cos(angles), first) + np.outer(np.sin(angles), np.cross(main, first))


def _delays(landscape: Landscape, turning: Array, nucleus: int) -> Iterator[Array]:
    """For each front, when it reaches each cell. `turning` marks those that matter."""
    grid = landscape.grid
    places = landscape.packed(np.indices(grid.shape))
    offsets = np.abs(places - places[:, [nucleus]])
    ways = []
    for axis, count in enumerate(grid.shape):
        if grid.wraps[axis]:
            offsets[axis] = np.minimum(offsets[axis], count - offsets[axis])
        ways += [offsets[axis]] if grid.wraps[axis] else [places[axis], -places[axis]]
    for way in (*ways, np.linalg.norm(offsets * grid.spacing[:, None], axis=0)):
        if span := np.ptp(way[turning]):
            yield np.clip((way - way[turning].min()) / span, 0, 1)


def _escapes(landscape: Landscape, start: Array, end: Array, texture: Array) -> Iterator[Guess]:
    """What marks `texture` in one end slides out of the other, along an open axis."""
    grid = landscape.grid
    places = landscape.packed(np.indices(grid.shape))
    numbers = np.full(grid.shape, -1)
    numbers[tuple(places)] = np.arange(landscape.cells)

    def shifted(full: Array, bare: Array, axis: int, cells: int) -> Array:
        source = places.copy()
        source[axis] -= cells
        inside = (source[axis] >= 0) & (source[axis] < grid.shape[axis])
        source[axis] *= inside
        taken = numbers[tuple(source)]
        return np.where(inside & (taken >= 0) & texture[taken], full[:, taken], bare)

    def sliding(axis: int, way: int, leaves: bool, share: float) -> Array:
        ends, place = ((start, end), share * way) if leaves else ((end, start), (1 - share) * way)
        whole = int(np.floor(place))
        behind, ahead = (shifted(*ends, axis, whole + n) for n in (0, 1))
        return between(behind, ahead, place - whole)

    for axis, count in enumerate(grid.shape):
        held = places[axis, texture]
        if not grid.wraps[axis] and np.ptp(held) > 0:
            for way in (count - held.min(), -1 - held.max()):
                yield from (partial(sliding, axis, way, leaves) for leaves in (True, False))


def guesses(landscape: Landscape, start: Array, end: Array, nucleus: int) -> list[Guess]:
    """The most promising first, and only one of those that a symmetry relates."""
    chord = start - end
    change = np.sqrt(along(chord, chord))
    ring, lower = _ring(landscape, chord), min(map(landscape.energy, (start, end)))

    def rated(guess: Guess) -> tuple[Array, Guess]:
        return np.array([landscape.energy(guess(share)) - lower for share in _SAMPLES]), guess

    families = []
    for delay in (None, *_delays(landscape, change > change.max() / 2, nucleus)):
        direct, *detours = (
            rated(partial(_turning, start, end, axis, delay))
            for axis in (np.zeros(3), *(ring if change.max() > 1 else ()))
        )
        tops = np.array([heights.max() for heights, _ in detours])
        valleys = np.flatnonzero((tops <= np.roll(tops, 1)) & (tops <= np.roll(tops, -1)))
        family = [detours[n] for n in valleys]
        families.append(family if np.median(change) > 1.9 else [direct, *family])
    if np.mean(change > 1) < 0.5 and change.max() > 1:
        families.append([rated(guess) for guess in _escapes(landscape, start, end, change > 0.2)])

    ranked = [
        (rank, heights, guess)
        for family in families
        for rank, (heights, guess) in enumerate(sorted(family, key=lambda pair: pair[0].max()))
    ]
    kept: list[tuple[Array, Guess]] = []
    for _, heights, guess in sorted(ranked, key=lambda entry: (entry[0], entry[1].max())):
        alike = _ALIKE * np.abs(heights).max()
        if not any(np.allclose(heights, other, rtol=0, atol=alike) for other, _ in kept):
            kept.append((heights, guess))
    return [guess for _, guess in kept[:_MOST]]
