"""What a problem file may hold. Every quantity is in SI units once it has passed through here."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, StrictInt, model_validator

from gspmag.problem import units
from gspmag.problem.strict import Strict, nearest

VERSION = 1


def _in(kind: units.Kind) -> BeforeValidator:
    return BeforeValidator(lambda value: units.to_si(value, kind))


def _entries(count: int) -> BeforeValidator:
    def check(value: Any) -> Any:
        if not isinstance(value, list) or len(value) != count:
            raise ValueError(f"must be a list of {count} entries, not {value!r:.60}")
        return value

    return BeforeValidator(check)


def _folded(word: Any) -> Any:
    return word.strip().lower() if isinstance(word, str) else word


def _readable(version: int) -> int:
    if version > VERSION:
        raise ValueError(f"this gspmag reads problem files up to version {VERSION}. Upgrade it")
    return version


AnyCase = BeforeValidator(_folded)
Number = Annotated[float, _in(units.NUMBER)]
Positive = Annotated[float, _in(units.NUMBER), Field(gt=0)]
Count = Annotated[int, _in(units.NUMBER), Field(gt=0)]
Length = Annotated[float, _in(units.LENGTH), Field(gt=0)]
Time = Annotated[float, _in(units.TIME), Field(gt=0)]
Torque = Annotated[float, _in(units.TORQUE), Field(gt=0)]
Tesla = Annotated[float, _in(units.FIELD)]
Direction = Annotated[tuple[Number, Number, Number], _entries(3)]
Lengths = Annotated[tuple[Length, Length, Length], _entries(3)]
Applied = Annotated[tuple[Tesla, Tesla, Tesla], _entries(3)]
Axis = Annotated[Literal["x", "y", "z"], AnyCase]


class MeshTable(Strict):
    cell_size: Lengths
    size: Lengths | None = None
    cells: Annotated[tuple[Count, Count, Count], _entries(3)] | None = None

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


class MaterialTable(Strict):
    Ms: Annotated[float, _in(units.MAGNETISATION), Field(gt=0)]
    A: Annotated[float, _in(units.STIFFNESS), Field(ge=0)]
    alpha: Annotated[Number, Field(ge=0)]
    Ku: Annotated[float, _in(units.ENERGY_DENSITY)] = 0.0
    easy_axis: Direction = (1.0, 0.0, 0.0)
    gamma: Annotated[float, _in(units.GYROMAGNETIC), Field(gt=0)] = 2.211e5


class Disk(Strict):
    kind: Literal["disk"]
    diameter: Length | None = None


class Ellipse(Strict):
    kind: Literal["ellipse"]
    diameters: Annotated[tuple[Length, Length], _entries(2)] | None = None


class Ring(Strict):
    kind: Literal["ring"]
    inner_diameter: Length
    outer_diameter: Length | None = None


class Image(Strict):
    kind: Literal["image"]
    file: str


class Uniform(Strict):
    state: Literal["uniform"]
    m: Direction


class Stored(Strict):
    state: Literal["file"]
    file: str
    segment: Annotated[StrictInt, Field(ge=0)] | None = None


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
    seed: Annotated[StrictInt, Field(ge=0)] = 0


class SolverTable(Strict):
    demag: StrictBool = True
    precision: Annotated[Literal["double", "single"], AnyCase] = "double"


class Minimising(Strict):
    torque: Torque | None = None
    max_evaluations: Count | None = None
    nudge: StrictBool = True


class Stepping(Strict):
    scheme: Annotated[str | None, AnyCase] = None
    dt: Time | None = None
    tol: Positive | None = None


class MinimizeStage(Minimising):
    do: Literal["minimize"]
    B: Applied | None = None


class RunStage(Stepping):
    do: Literal["run"]
    B: Applied | None = None
    duration: Annotated[float, _in(units.TIME), Field(ge=0)]
    every: Time | None = None
    snapshot_every: Time | None = None


class HysteresisStage(Minimising, Stepping):
    do: Literal["hysteresis"]
    fields: Annotated[list[Applied], Field(min_length=1)]
    step: Annotated[Tesla, Field(gt=0)] | None = None
    max_steps: Count | None = None
    snapshot_every: Count | None = None


SHAPES = {"disk": Disk, "ellipse": Ellipse, "ring": Ring, "image": Image}
STATES = {
    "uniform": Uniform,
    "file": Stored,
    "vortex": Vortex,
    "two_domains": TwoDomains,
    "stripes": Stripes,
    "random": Random,
}
STAGES = {"minimize": MinimizeStage, "run": RunStage, "hysteresis": HysteresisStage}


def _chosen_by(key: str, models: dict[str, Any]) -> BeforeValidator:
    """A table whose `key` decides which other keys it may have."""

    def validate(table: Any) -> Any:
        if not isinstance(table, dict):
            raise ValueError(f"must be a table of keys, not {table!r:.60}")
        if key not in table:
            Strict.refuse_unknown(
                table, [k for model in models.values() for k in model.model_fields]
            )
            if models is not STATES:
                raise ValueError(f"{key} is required, but missing: one of {', '.join(models)}")
            if "m" in table and "file" in table:
                raise ValueError("give m or file, not both")
            table = {key: "file" if "file" in table else "uniform", **table}
        if not isinstance(choice := _folded(table[key]), str) or choice not in models:
            raise ValueError(
                f"{key} = {choice!r:.60} is unknown; the nearest known one is "
                f"'{nearest(str(choice), models)}' (all: {', '.join(models)})"
            )
        return models[choice].model_validate(table | {key: choice})

    return BeforeValidator(validate)


def _listed(stages: Any) -> Any:
    if not isinstance(stages, list) or not stages:
        raise ValueError("give one stage or more, each under [[stage]], with double brackets")
    return stages


Shape = Disk | Ellipse | Ring | Image
Initial = Uniform | Stored | Vortex | TwoDomains | Stripes | Random
StageTable = MinimizeStage | RunStage | HysteresisStage


class ProblemFile(Strict):
    version: Annotated[StrictInt, Field(gt=0), AfterValidator(_readable)] = 1
    title: str = ""
    mesh: MeshTable
    material: MaterialTable
    shape: Annotated[Shape | None, _chosen_by("kind", SHAPES)] = None
    initial: Annotated[Initial, _chosen_by("state", STATES)]
    solver: SolverTable = SolverTable()
    stage: Annotated[
        list[Annotated[StageTable, _chosen_by("do", STAGES)]], BeforeValidator(_listed)
    ]
