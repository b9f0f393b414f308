"""The tables that describe the magnet: mesh, materials, shape, regions and start."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import (
    ConfigDict,
    StrictBool,
    StrictInt,
    create_model,
    model_serializer,
    model_validator,
)

from gspmag.problem.reading.schema import constants
from gspmag.problem.reading.schema.values import (
    Angle,
    AnyCase,
    Axis,
    Count,
    Direction,
    Gyromagnetic,
    Index,
    Length,
    Lengths,
    Name,
    Offset,
    Position,
    Span,
    check_names,
    chosen_by,
    entries,
)
from gspmag.problem.reading.strict import Strict


class MeshTable(Strict):
    cell_size: Lengths
    size: Lengths | None = None
    cells: Annotated[tuple[Count, Count, Count], entries(3)] | None = None
    periodic: Annotated[str, AnyCase] = ""
    images: Annotated[tuple[Index, Index, Index], entries(3)] | None = None

    @model_validator(mode="after")
    def _whole_cells(self) -> Self:
        if self.size is None and self.cells is None:
            raise ValueError("size or cells is required, but missing")
        for axis, edge, cell in zip("xyz", self.size or (), self.cell_size, strict=False):
            ratio = min(edge / cell, 1e300)
            if not math.isclose(ratio, max(1, round(ratio)), rel_tol=1e-6):
                counts = sorted({max(1, math.floor(ratio)), math.ceil(ratio) or 1})
                sizes = " or ".join(f"{n * cell * 1e9:.8g} nm" for n in counts)
                cells = " or ".join(f"{edge / n * 1e9:.8g} nm" for n in counts)
                raise ValueError(
                    f"size along {axis}, {edge * 1e9:g} nm, is no multiple of cell_size, "
                    f"{cell * 1e9:g} nm. The nearest that fit: size {sizes}, or cell_size {cells}"
                )
        if self.cells and self.cells != self.counts():
            raise ValueError(f"size gives {self.counts()} cells, but cells is {self.cells}")
        return self

    def counts(self) -> Any:
        if self.size is None:
            return self.cells
        pairs = zip(self.size, self.cell_size, strict=True)
        return tuple(round(min(edge / cell, 1e90)) for edge, cell in pairs)


class Constants(Strict):
    """A key that is left out keeps the value that it has elsewhere."""

    Ms: constants.Magnetisation | None = None
    A: constants.Stiffness | None = None
    alpha: constants.NotNegative | None = None
    Ku: constants.PerVolume | None = None
    easy_axis: constants.Direction | None = None
    Ku2: constants.PerVolume | None = None
    Kc1: constants.PerVolume | None = None
    Kc2: constants.PerVolume | None = None
    Kc3: constants.PerVolume | None = None
    cubic_axes: constants.Axes | None = None
    D_interface: constants.PerArea | None = None
    D_bulk: constants.PerArea | None = None

    def given(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}

    @model_serializer(mode="wrap")
    def _only_given(self, usual: Any) -> Any:
        return {key: value for key, value in usual(self).items() if value is not None}


class MaterialTable(Constants):
    """Tables within it are named materials."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Constants]
    gamma: Gyromagnetic | None = None

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, values: Any) -> Any:
        if isinstance(values, dict):
            plain = {key: value for key, value in values.items() if not isinstance(value, dict)}
            cls.refuse_unknown(plain, cls.model_fields)
            check_names(values)
        return values

    def named(self) -> dict[str, Constants]:
        return self.__pydantic_extra__


class Outline(Strict):
    z: Span | None = None
    smooth: StrictBool = False


class Box(Outline):
    kind: Literal["box"]
    x: Span | None = None
    y: Span | None = None
    angle: Angle = 0.0


class Layer(Outline):
    kind: Literal["layer"]
    z: Span


class Round(Outline):
    offset: Offset = (0.0, 0.0)


class Disk(Round):
    kind: Literal["disk"]
    diameter: Length | None = None


class Ellipse(Round):
    kind: Literal["ellipse"]
    diameters: Annotated[tuple[Length, Length], entries(2)] | None = None
    angle: Angle = 0.0


class Ring(Round):
    kind: Literal["ring"]
    inner_diameter: Length
    outer_diameter: Length | None = None


class Ellipsoid(Outline):
    kind: Literal["ellipsoid"]
    diameters: Lengths | None = None
    offset: Annotated[tuple[Position, Position, Position], entries(3)] = (0.0, 0.0, 0.0)
    angle: Angle = 0.0
    axis: Axis = "z"


class Polygon(Round):
    kind: Literal["polygon"]
    points: list[Offset]
    angle: Angle = 0.0


class Image(Outline):
    kind: Literal["image"]
    file: str
    label: StrictInt | Name | None = None


class Uniform(Strict):
    state: Literal["uniform"]
    m: Direction


class Stored(Strict):
    state: Literal["file"]
    file: str
    segment: Index | None = None


class Vortex(Strict):
    state: Literal["vortex"]
    polarity: Literal[1, -1] = 1
    circulation: Literal[1, -1] = 1
    axis: Axis = "z"


class TwoDomains(Strict):
    state: Literal["two_domains"]
    first: Direction = (1.0, 0.0, 0.0)
    second: Direction = (-1.0, 0.0, 0.0)
    wall: Direction = (0.0, 1.0, 0.0)
    axis: Axis = "x"


class Stripes(Strict):
    state: Literal["stripes"]
    inner: Direction = (1.0, 0.0, 0.0)
    outer: Direction = (0.0, 1.0, 0.0)


class Random(Strict):
    state: Literal["random"]
    seed: Index = 0


class Skyrmion(Strict):
    state: Literal["skyrmion"]
    radius: Length | None = None
    kind: Annotated[Literal["neel", "bloch"], AnyCase] = "neel"
    polarity: Literal[1, -1] = -1
    chirality: Literal[1, -1] = 1
    offset: Offset = (0.0, 0.0)


class Wall(Strict):
    state: Literal["wall"]
    width: Length | None = None
    first: Direction = (1.0, 0.0, 0.0)
    second: Direction | None = None
    wall: Direction = (0.0, 1.0, 0.0)
    axis: Axis = "x"
    offset: Position = 0.0


def _plain_state(table: dict[str, Any]) -> str:
    if "m" in table and "file" in table:
        raise ValueError("give m or file, not both")
    return "file" if "file" in table else "uniform"


SHAPES: dict[str, type[Strict]] = {
    "disk": Disk,
    "ellipse": Ellipse,
    "ring": Ring,
    "image": Image,
    "box": Box,
    "layer": Layer,
    "ellipsoid": Ellipsoid,
    "polygon": Polygon,
}
STATES = {
    "uniform": Uniform,
    "file": Stored,
    "vortex": Vortex,
    "two_domains": TwoDomains,
    "stripes": Stripes,
    "random": Random,
    "skyrmion": Skyrmion,
    "wall": Wall,
}
Shape = Annotated[Any, chosen_by("kind", SHAPES)]
Initial = Annotated[Any, chosen_by("state", STATES, _plain_state)]


class Role(Strict):
    """What a region has beside the keys of its shape."""

    material: Name | None = None
    empty: StrictBool = False
    frozen: StrictBool = False
    initial: Initial = None

    @model_validator(mode="after")
    def _empty_is_nothing_else(self) -> Self:
        if self.empty and (self.material or self.frozen or self.initial):
            raise ValueError("an empty region takes no material, frozen or initial")
        return self


REGIONS = {kind: create_model("Region", __base__=(Role, shape)) for kind, shape in SHAPES.items()}
Region = Annotated[Any, chosen_by("kind", REGIONS, lambda _: "box")]
