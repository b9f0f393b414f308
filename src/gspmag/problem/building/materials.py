"""From [material] and the named ones within it to one material with constants by cell."""

from typing import Any

import numpy as np

from gspmag.errors import InputError
from gspmag.magnet.bonds import Bonds
from gspmag.magnet.material import Material
from gspmag.magnet.varying import Varying
from gspmag.problem.building.bonds import among_grains, between_regions
from gspmag.problem.building.constants import Constants, side_by_side
from gspmag.problem.reading import schema
from gspmag.problem.reading.source import look_up

_REQUIRED = "Ms", "A", "alpha"


class Materials:
    """A named one has the constants of [material], but for those that it gives itself."""

    def __init__(self, constants: Constants, file: schema.ProblemFile) -> None:
        self._source, self._layout, self._build = constants.source, constants.layout, constants.of
        self._key = "material"
        self._given = self._built("material", file.material)
        self._of_grains = among_grains(file.grains, self._layout)
        self._bonds: dict[str, Bonds | None] = {}
        self._change_bonds("bond", file.bond)

    def _built(self, key: str, table: schema.MaterialTable) -> dict[str, dict[str, Any]]:
        named = {name: self._build(f"{key}.{name}", t.given()) for name, t in table.named().items()}
        return {"": self._build(key, table.given()), **named}

    def _change_bonds(self, key: str, tables: dict[str, Any]) -> None:
        for name, table in tables.items():
            with self._source.blaming(f"{key}.{name}"):
                bonds = between_regions(table, self._layout)
            self._bonds[name] = bonds if table.on else None

    def signals(self) -> dict[str, Any]:
        """Those that constants follow, by their keys."""
        return {
            ".".join(filter(None, ("material", name, key))): value.parts[0][1]
            for name, constants in self._given.items()
            for key, value in constants.items()
            if isinstance(value, Varying)
        }

    def change(self, key: str, stage: Any) -> None:
        self._change_bonds(f"{key}.bond", stage.bond)
        if stage.material is not None:
            self._change_constants(f"{key}.material", stage.material)

    def _change_constants(self, key: str, table: schema.MaterialTable) -> None:
        """As if these keys were edited in [material]."""
        self._key = key
        with self._source.blaming(key):
            for name, constants in self._built(key, table).items():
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

    def by_cell(self) -> Material:
        first, *others = materials = list(self.each().values())
        bonds = *self._of_grains, *filter(None, self._bonds.values())
        if not others and not bonds:
            return first
        masks = list(self._layout.materials.values())
        values = {key: [getattr(each, key) for each in materials] for key in vars(first)}
        del values["bonds"]
        pairs = zip(*values.pop("cubic_axes"), strict=True)
        axes = tuple(side_by_side(list(axis), masks) for axis in pairs)
        constants = {key: side_by_side(each, masks) for key, each in values.items()}
        with self._source.blaming(self._key):
            return Material(**constants, cubic_axes=axes, bonds=bonds)
