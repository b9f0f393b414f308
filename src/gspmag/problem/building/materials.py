"""From [material] and the named ones within it to one material with constants by cell."""

from typing import Any

import numpy as np

from gspmag.errors import InputError
from gspmag.magnet.material import Material
from gspmag.problem.building.layout import Layout
from gspmag.problem.reading import schema
from gspmag.problem.reading.source import Source, look_up

_REQUIRED = "Ms", "A", "alpha"


def _given(table: schema.MaterialTable) -> dict[str, dict[str, Any]]:
    return {name: part.given() for name, part in {"": table, **table.named()}.items()}


class Materials:
    """A named one has the constants of [material], but for those that it gives itself."""

    def __init__(self, source: Source, table: schema.MaterialTable, layout: Layout) -> None:
        self._source, self._layout = source, layout
        self._given, self._key = _given(table), "material"

    def change(self, key: str, table: schema.MaterialTable) -> None:
        """As if these keys were edited in [material]."""
        self._key = key
        with self._source.blaming(key):
            for name, constants in _given(table).items():
                look_up("material", name, self._given).update(constants)
            for constant in table.given():
                if all(name and constant in self._given[name] for name in self._layout.materials):
                    name = next(iter(self._layout.materials))
                    raise ValueError(
                        f"{constant} would change nothing, since each material has its own. "
                        f"Write material.{name}.{constant}"
                    )

    def _constants(self, name: str) -> dict[str, Any]:
        constants = self._given[""] | self._given[name]
        prefix, why = f"material.{name}." if name else "material.", ""
        if not name and len(self._given) > 1:
            cells = np.count_nonzero(self._layout.materials[""])
            why = f". {cells} cells have no named material. A region can make them empty = true"
        if missing := [key for key in _REQUIRED if key not in constants]:
            lines = (
                f"{self._source.path}: {prefix}{key}: this is required, but missing"
                for key in missing
            )
            raise InputError("\n".join(lines) + why)
        return constants

    def each(self) -> dict[str, Material]:
        """Those in use."""
        materials = {}
        for name in self._layout.materials:
            constants = self._constants(name)
            with self._source.blaming(f"{self._key}.{name}" if name else self._key):
                materials[name] = Material(**constants)
        return materials

    def _spread(self, values: list[Any]) -> Any:
        """One value if all agree, which is faster to compute with."""
        if len(set(values)) == 1:
            return values[0]
        array = np.full((*self._layout.mesh.cells, *np.shape(values[0])), values[0])
        for mask, value in zip(self._layout.materials.values(), values, strict=True):
            array[mask] = value
        return array

    def by_cell(self) -> Material:
        first, *others = materials = list(self.each().values())
        if not others:
            return first
        constants = {key: [getattr(each, key) for each in materials] for key in vars(first)}
        axes = tuple(self._spread(list(a)) for a in zip(*constants.pop("cubic_axes"), strict=True))
        spread = {key: self._spread(values) for key, values in constants.items()}
        return Material(**spread, cubic_axes=axes)
