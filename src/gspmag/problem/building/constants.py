"""From a constant's table to its values by cell and in time, and from a signal's to a function."""

from typing import Any
from zlib import crc32

import numpy as np

from gspmag import grains, signals
from gspmag.io.ovf import read_on_mesh
from gspmag.magnet.grid import Array
from gspmag.magnet.varying import Varying
from gspmag.problem.building.layout import Layout
from gspmag.problem.reading.schema.constants import Share, Varied
from gspmag.problem.reading.source import Source, look_up

_AXES = "easy_axis", "p"
_NEVER_NEGATIVE = "Ms", "A", "alpha", "T", "Lambda", "thickness"


def masked(value: Any, mask: Any) -> Any:
    """A constant times a mask by cell."""
    if isinstance(value, Varying):
        return value.mapped(lambda part: masked(part, mask))
    if np.ndim(value) < 3:
        return np.multiply.outer(mask, value)
    return value * (mask[..., None] if np.ndim(value) == 4 else mask)


def _mixed(values: list[Any], masks: list[Array]) -> Any:
    """One value if all agree, which is faster to compute with."""
    if all(np.array_equal(value, values[0]) for value in values):
        return values[0]
    is_vector = np.ndim(values[0]) in (1, 4)
    array = np.full((*masks[0].shape, *[3] * is_vector), values[0])
    for mask, value in zip(masks, values, strict=True):
        array[mask] = value[mask] if np.ndim(value) > 1 else value
    return array


def side_by_side(values: list[Any], masks: list[Array]) -> Any:
    """A constant that has each of the values in the cells of its mask."""
    base = _mixed([v.base if isinstance(v, Varying) else v for v in values], masks)
    patterns: dict[Any, Any] = {}  # by their signals
    for value, mask in zip(values, masks, strict=True):
        for pattern, signal in value.parts if isinstance(value, Varying) else ():
            patterns[signal] = patterns.get(signal, 0) + masked(pattern, mask)
    return Varying(base, *zip(patterns.values(), patterns, strict=True)) if patterns else base


class Constants:
    """Its methods raise ValueError, for the caller to blame on the table that it is building."""

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source, self.layout = source, layout
        self._signals: dict[Any, Any] = {}  # so that equal tables give equal functions

    def signal(self, key: str, table: Any) -> Any:
        if table is None or table.kind == "constant":
            return None
        if table.kind != "samples":
            return getattr(signals, type(table).__name__)(**table.model_dump(exclude={"kind"}))
        if table not in self._signals:
            path = self.source.beside(f"{key}.signal", table.file)
            self._signals[table] = signals.Samples.from_csv(path, table.column)
        return self._signals[table]

    def _stored(self, key: str, table: Varied) -> Array:
        path = self.source.beside(key, table.file or "")
        values = read_on_mesh(self.layout.mesh, path, table.segment)
        if values.shape[-1] != table.components:
            raise ValueError(
                f"{path} holds {values.shape[-1]} number(s) for each cell, not {table.components}"
            )
        return values[..., 0] if table.components == 1 else values

    def _by_grain(self, name: str, table: Any) -> Any:
        if (found := self.layout.grains) is None:
            raise ValueError("spread is from grain to grain, and needs the table [grains]")
        # Each constant draws its own numbers, whatever else the file holds.
        seed = found.seed + crc32(name.encode()) if table.seed is None else table.seed
        value, spread, masks = table.value, table.spread, [~found.inside, found.inside]
        if name == "cubic_axes" or name in _AXES:
            turn = found.labels, value, None if spread == "random" else spread, seed, table.about
            if name in _AXES:
                return _mixed([value, grains.axes(*turn)], masks)
            pairs = zip(value, grains.cubic_axes(*turn), strict=True)
            return tuple(_mixed(list(pair), masks) for pair in pairs)
        if isinstance(spread, Share):
            factors = grains.spread(found.labels, 1, spread, seed, table.lognormal)
            drawn = masked(value, factors)
        else:
            drawn = grains.spread(found.labels, value, spread, seed, table.lognormal)
        if name in _NEVER_NEGATIVE and drawn[found.inside].min() < 0:
            raise ValueError("a grain's value is negative. Lessen spread, or add lognormal = true")
        return _mixed([value, drawn], masks)

    def _built(self, key: str, name: str, table: Varied) -> Any:
        value = table.value if table.file is None else self._stored(key, table)
        if table.spread is not None:
            value = self._by_grain(name, table)
        if table.amplitude is None:
            return value
        pattern = table.amplitude * value if isinstance(table.amplitude, Share) else table.amplitude
        if table.region is not None:
            cells = self.layout.shares | self.layout.regions
            pattern = masked(pattern, look_up("region", table.region, cells))
        if signal := self.signal(key, table.signal):
            return Varying(value, (pattern, signal))
        total = np.add(value, pattern)
        return total if total.ndim > 1 else total.tolist()

    def of(self, prefix: str, given: dict[str, Any]) -> dict[str, Any]:
        """The keys of the table `prefix`, with values in place of those that are tables."""
        built = dict(given)
        for name, table in given.items():
            if isinstance(table, Varied):
                with self.source.blaming(f"{prefix}.{name}"):
                    built[name] = self._built(f"{prefix}.{name}", name, table)
        return built
