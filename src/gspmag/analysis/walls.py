"""One domain wall in a track, from the mean of m over each cross-section.

Along the track that mean goes from one domain's value to the other's. Scaled to go from 1 to 0, its
integral is where the wall stands. That is exact for any profile that is odd about its middle.
"""

import numpy as np

from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh

_LEAST_CONTRAST = 0.5  # between the two ends' m, of the 2 that opposite domains have


class NotFound(ValueError):
    """The state holds no such thing as was to be measured."""


def _sections(values: Array, weight: Array) -> Array:
    """The weighted mean of each cross-section that holds a magnet. The track is the first axis."""
    area = np.abs(weight).sum(axis=(1, 2))
    return np.asarray(np.einsum("ijk,ijkc->ic", weight, values)[area > 0] / area[area > 0, None])


def _aligned(m: Array, weight: Array, axis: int) -> tuple[Array, float]:
    """The weights with the track first, and by how much its two ends differ.

    A layer whose domains oppose the strongest layer's, as in a synthetic antiferromagnet, gets a
    negative weight.
    """
    m, weight = np.moveaxis(m, axis, 0), np.moveaxis(weight, axis, 0)
    filled = np.flatnonzero(weight.any(axis=(1, 2)))[[0, -1]]
    ends = m[filled]
    if axis != 2:
        first, last = np.einsum("ijk,ijkc->ikc", weight[filled], ends)
        change = first - last
        strongest = change[np.linalg.norm(change, axis=1).argmax()]
        weight = weight * np.where(change @ strongest < 0, -1, 1)
    first, last = _sections(ends, weight[filled])
    return weight, float(np.linalg.norm(first - last))


def _plateau(profile: Array) -> Array:
    """A domain's m, from the flattest quarter of its cross-sections."""
    slopes = np.linalg.norm(np.diff(profile, axis=0), axis=1)
    flattest = slopes.argsort(kind="stable")[: len(profile) // 4 + 1] if len(slopes) else [0]
    return np.asarray(np.median(profile[flattest], axis=0))


class Wall:
    """`weight` is each cell's fill, and 0 where it does not count. Lengths are in metres.

    Without an `axis`, it is the one along which the magnet's two ends differ most.
    """

    def __init__(self, mesh: Mesh, m: Array, weight: Array, axis: int | None = None) -> None:
        longest_first = sorted(range(3), key=lambda along: -mesh.size[along])
        found = {a: _aligned(m, weight, a) for a in (longest_first if axis is None else [axis])}
        most = max(contrast for _, contrast in found.values())
        if most < _LEAST_CONTRAST:
            raise NotFound("there is no wall: the magnet's two ends point the same way")
        self.axis = next(a for a, (_, contrast) in found.items() if contrast > 0.9 * most)
        self._m, self._weight = np.moveaxis(m, self.axis, 0), found[self.axis][0]
        self._step = mesh.cell_size[self.axis]
        places = np.flatnonzero(self._weight.any(axis=(1, 2)))

        # Edges tilt m, so the domains' values come from their insides, and the tilts are cut off.
        profile = _sections(self._m, self._weight)
        rough = profile @ (profile[0] - profile[-1])
        middle = np.count_nonzero(rough > (rough[0] + rough[-1]) / 2)
        self._across = _plateau(profile[:middle]) - _plateau(profile[middle:][::-1])
        level = profile @ self._across
        first, last = int(level[:middle].argmax()), middle + int(level[middle:].argmin())
        self._between, self._places = slice(first, last + 1), places[first : last + 1]
        self._height = level[first] - level[last]
        if not self._height > 0:
            raise NotFound("there is no single wall between the magnet's two ends")
        passed = self._integral(level - level[last])
        self.position = float((self._places[0] + 0.5) * self._step + passed)

    def _integral(self, levels: Array) -> float:
        values = levels[self._between]
        area = (values[1:] + values[:-1]) / 2 @ np.diff(self._places)
        return float(area * self._step / self._height)

    def speed(self, rate: Array) -> float:
        """Along the axis, given dm/dt."""
        profile = _sections(np.moveaxis(rate, self.axis, 0), self._weight)
        return self._integral(profile @ self._across)

    def width(self) -> float:
        """Thiele's: 2 / the integral of |dm/dx|^2 along the track. tanh(x / width) has it."""
        part = slice(self._places[0], self._places[-1] + 1)
        m, weight = self._m[part], np.abs(self._weight[part])
        bonds = np.minimum(weight[1:], weight[:-1])
        turns = angles(m[1:], m[:-1])
        total = _sections(turns[..., None] ** 2, bonds).sum()
        if not total > 0:
            raise NotFound("there is no wall: a gap parts the two domains")
        return float(2 * self._step / total)


def angles(first: Array, second: Array) -> Array:
    """Between unit vectors, in radians. Unlike an arccos, this is exact for small ones."""
    apart, together = (np.linalg.norm(first + sign * second, axis=-1) for sign in (-1, 1))
    return np.asarray(2 * np.arctan2(apart, together))
