"""A constant of a material or a term: a plain value, or a table that says how it varies."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Annotated, Any, ClassVar, Self

from pydantic import (
    GetPydanticSchema,
    PlainSerializer,
    PlainValidator,
    StrictBool,
    WrapValidator,
    create_model,
    model_validator,
)

from gspmag.problem.reading import units
from gspmag.problem.reading.schema import values
from gspmag.problem.reading.schema.signals import Signal
from gspmag.problem.reading.schema.values import Index, Name, entries
from gspmag.problem.reading.strict import Strict

_NEEDS = {"amplitude": "signal", "signal": "amplitude", "region": "amplitude", "segment": "file"}
_NEEDS |= {"spread": "value", "seed": "spread", "lognormal": "spread", "about": "spread"}


class Share(float):
    """Of the constant's own value."""


class Varied(Strict):
    """`value` or `file`, with a `spread` among the grains, plus `amplitude` times `signal`."""

    value: Any = None
    file: str | None = None
    segment: Index | None = None
    spread: Any = None
    seed: Index | None = None
    amplitude: Any = None
    signal: Signal = None
    region: Name | None = None
    components: ClassVar[int] = 3

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.value is None) == (self.file is None):
            raise ValueError("give either value, or file with an OVF file")
        for key, other in _NEEDS.items():
            if key in self.model_fields_set and getattr(self, other) is None:
                raise ValueError(f"{key} needs {other}")
        return self


class VariedVector(Varied):
    lognormal: StrictBool = False


class VariedNumber(VariedVector):
    components = 1


class VariedAxis(Varied):
    about: values.Direction | None = None


def _amplitude(kind: units.Kind, value: Any) -> float:
    if units.unit_of(value) == "percent":
        return Share(units.to_si(value, units.SHARE))
    return units.to_si(value, kind)


def _spread(kind: units.Kind, value: Any) -> float:
    """People write 0.1 for a tenth, so here a bare number is no SI."""
    absolute = units.unit_of(value) not in ("", "percent")
    spread = units.to_si(value, kind) if absolute else Share(units.to_si(value, units.SHARE))
    if spread < 0 or (spread > 1 and not absolute):
        raise ValueError(
            f'must be a share from 0 to 1, such as "10 %", or have a unit, not {value!r:.60}'
        )
    return spread


def _vector_spread(value: Any) -> float:
    return Share(_spread(units.SHARE, value))


def _tilt(value: Any) -> float | str:
    if isinstance(value, str) and value.strip().lower() == "random":
        return "random"
    if not 0 <= (angle := units.to_si(value, units.ANGLE)) <= math.pi:
        raise ValueError(f'must be an angle such as "5 deg", up to 180, or "random", not {value!r}')
    return angle


def _not_for_cubic_axes(_: Any) -> None:
    raise ValueError("cubic axes take only value and spread")


def _by(read: Callable[[Any], Any]) -> Any:
    return Annotated[Any, PlainValidator(read)]


def _or_table(plain: Any, base: type[Varied], **kinds: Any) -> GetPydanticSchema:
    @cache
    def table() -> type[Varied]:
        keys: dict[str, Any] = {key: (kind, None) for key, kind in kinds.items()}
        return create_model("Varied", __base__=base, value=(plain | None, None), **keys)

    def validate(given: Any, usual: Callable[[Any], Any]) -> Any:
        return table().model_validate(given) if isinstance(given, dict) else usual(given)

    either = Annotated[plain, WrapValidator(validate), PlainSerializer(lambda given: given)]
    return GetPydanticSchema(lambda _, handler: handler.generate_schema(either))


def _number(plain: Any, kind: units.Kind) -> GetPydanticSchema:
    spread, amplitude = _by(partial(_spread, kind)), _by(partial(_amplitude, kind))
    return _or_table(plain, VariedNumber, spread=spread, amplitude=amplitude)


def _vector(plain: Any) -> GetPydanticSchema:
    return _or_table(plain, VariedVector, spread=_by(_vector_spread), amplitude=plain)


def _axis(plain: Any, **kinds: Any) -> GetPydanticSchema:
    return _or_table(plain, VariedAxis, spread=_by(_tilt), **kinds)


_TWO_AXES = Annotated[tuple[values.Direction, values.Direction], entries(2)]
_NOT_CUBIC = _by(_not_for_cubic_axes)

Number = Annotated[Any, _number(values.Number, units.NUMBER)]
Positive = Annotated[Any, _number(values.Positive, units.NUMBER)]
NotNegative = Annotated[Any, _number(values.NotNegative, units.NUMBER)]
Length = Annotated[Any, _number(values.Length, units.LENGTH)]
Magnetisation = Annotated[Any, _number(values.Magnetisation, units.MAGNETISATION)]
Stiffness = Annotated[Any, _number(values.Stiffness, units.STIFFNESS)]
PerVolume = Annotated[Any, _number(values.PerVolume, units.ENERGY_DENSITY)]
PerArea = Annotated[Any, _number(values.PerArea, units.ENERGY_PER_AREA)]
Current = Annotated[Any, _number(values.Current, units.CURRENT_DENSITY)]
Kelvin = Annotated[Any, _number(values.Kelvin, units.TEMPERATURE)]
Applied = Annotated[Any, _vector(values.Applied)]
Currents = Annotated[Any, _vector(values.Currents)]
Strains = Annotated[Any, _vector(values.Strains)]
Direction = Annotated[Any, _axis(values.Direction, amplitude=values.Direction)]
Axes = Annotated[Any, _axis(_TWO_AXES, amplitude=_NOT_CUBIC, file=_NOT_CUBIC)]


def plain_values(table: Strict) -> dict[str, Any]:
    """Its keys, with the `value` of each constant that varies."""
    return {key: v.value if isinstance(v, Varied) else v for key, v in vars(table).items()}
