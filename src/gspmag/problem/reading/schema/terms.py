"""The tables of further terms, and of bonds. Their keys are the arguments in Python."""

from typing import Annotated, Any, Literal, Self

from pydantic import StrictBool, model_validator

from gspmag.problem.reading.schema import values
from gspmag.problem.reading.schema.constants import (
    Applied,
    Current,
    Currents,
    Direction,
    Kelvin,
    Length,
    Number,
    PerArea,
    PerVolume,
    Positive,
    Strains,
)
from gspmag.problem.reading.schema.signals import Signal
from gspmag.problem.reading.schema.values import Axis, Index, Name, Pair, chosen_by, entries
from gspmag.problem.reading.strict import Strict


class Switched(Strict):
    on: StrictBool = True


class Placed(Switched):
    region: Name | None = None


class Driven(Placed):
    signal: Signal = None


class Field(Driven):
    kind: Literal["field"]
    B: Applied


class Oersted(Driven):
    kind: Literal["oersted"]
    J: Currents


class Magnetoelastic(Driven):
    kind: Literal["magnetoelastic"]
    B1: PerVolume
    B2: PerVolume
    normal: Strains = (0.0, 0.0, 0.0)
    shear: Strains = (0.0, 0.0, 0.0)

    @model_validator(mode="after")
    def _strained(self) -> Self:
        if not {"normal", "shear"} & self.model_fields_set:
            raise ValueError("give a strain: normal = [exx, eyy, ezz], or shear = [exy, exz, eyz]")
        return self


class ZhangLi(Driven):
    kind: Literal["zhang_li"]
    J: Currents
    P: Number
    xi: Number


class Slonczewski(Driven):
    kind: Literal["slonczewski"]
    J: Current
    p: Direction
    P: Number
    Lambda: Positive = 1.0
    eps_prime: Number = 0.0
    thickness: Length | None = None


class SpinOrbit(Driven):
    kind: Literal["spin_orbit"]
    J: Current
    p: Direction
    damping_like: Number
    field_like: Number = 0.0
    thickness: Length | None = None


class Temperature(Placed):
    kind: Literal["temperature"]
    T: Kelvin
    seed: Index = 0


class Interlayer(Switched):
    kind: Literal["interlayer"]
    J: PerArea
    between: Pair | None = None
    layers: Annotated[tuple[Index, Index], entries(2)] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.between is None) == (self.layers is None):
            raise ValueError("give either between, with two regions, or layers, with two z indices")
        return self


class OpenEnds(Switched):
    kind: Literal["open_ends"]
    left: values.Direction | None = None
    right: values.Direction | None = None
    axis: Axis = "x"


TERMS = {
    "field": Field,
    "interlayer": Interlayer,
    "zhang_li": ZhangLi,
    "slonczewski": Slonczewski,
    "spin_orbit": SpinOrbit,
    "temperature": Temperature,
    "magnetoelastic": Magnetoelastic,
    "oersted": Oersted,
    "open_ends": OpenEnds,
}
Term = Annotated[Any, chosen_by("kind", TERMS)]


class BondRules(Strict):
    A: values.PerLength | None = None
    A_scale: values.Share | None = None
    D: values.PerArea | None = None
    D_scale: values.Share | None = None

    @model_validator(mode="after")
    def _set_or_scaled(self) -> Self:
        for name in "AD":
            if {name, f"{name}_scale"} <= self.rules().keys():
                raise ValueError(f"give {name} or {name}_scale, not both")
        return self

    def rules(self) -> dict[str, float]:
        return self.model_dump(include=set(BondRules.model_fields), exclude_none=True)


class Bond(BondRules, Switched):
    between: Pair

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if not self.rules():
            raise ValueError(f"give one of {', '.join(BondRules.model_fields)}")
        return self


class Grains(BondRules):
    size: values.Length
    seed: Index = 0
    columns: StrictBool = True
    region: Name | None = None
