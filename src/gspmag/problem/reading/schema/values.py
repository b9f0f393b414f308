"""The kinds of value in a problem file."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt

from gspmag.problem.reading import units
from gspmag.problem.reading.strict import Strict, nearest


def _in(kind: units.Kind) -> BeforeValidator:
    return BeforeValidator(lambda value: units.to_si(value, kind))


def entries(count: int) -> BeforeValidator:
    def check(value: Any) -> Any:
        if not isinstance(value, list) or len(value) != count:
            raise ValueError(f"must be a list of {count} entries, not {value!r:.60}")
        return value

    return BeforeValidator(check)


def _folded(word: Any) -> Any:
    return word.strip().lower() if isinstance(word, str) else word


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("must be [from, to], the lower first")
    return ends


def check_names(tables: Any) -> Any:
    """They become parts of keys and of columns."""
    if not isinstance(tables, dict):
        raise ValueError("each needs a name, in single brackets: [region.top], [term.current]")
    for name in tables:
        if not name.replace("-", "_").isidentifier():
            raise ValueError(f"{name!r:.40} is no name: use letters, digits, _ and -")
    return tables


def chosen_by(key: str, models: dict[str, Any], default: Any = None) -> BeforeValidator:
    """A table whose `key` decides which other keys it may have. `default` finds a missing one."""

    def validate(table: Any) -> Any:
        if not isinstance(table, dict):
            raise ValueError(f"must be a table of keys, not {table!r:.60}")
        if key not in table:
            Strict.refuse_unknown(
                table, [k for model in models.values() for k in model.model_fields]
            )
            if default is None:
                raise ValueError(f"{key} is required, but missing: one of {', '.join(models)}")
            table = {key: default(table), **table}
        if not isinstance(choice := _folded(table[key]), str) or choice not in models:
            raise ValueError(
                f"{key} = {choice!r:.60} is unknown; the nearest known one is "
                f"'{nearest(str(choice), models)}' (all: {', '.join(models)})"
            )
        return models[choice].model_validate(table | {key: choice})

    return BeforeValidator(validate)


AnyCase = BeforeValidator(_folded)
Number = Annotated[float, _in(units.NUMBER)]
NotNegative = Annotated[Number, Field(ge=0)]
Positive = Annotated[float, _in(units.NUMBER), Field(gt=0)]
Count = Annotated[int, _in(units.NUMBER), Field(gt=0)]
Length = Annotated[float, _in(units.LENGTH), Field(gt=0)]
Time = Annotated[float, _in(units.TIME), Field(gt=0)]
Torque = Annotated[float, _in(units.TORQUE), Field(gt=0)]
Tesla = Annotated[float, _in(units.FIELD)]
Direction = Annotated[tuple[Number, Number, Number], entries(3)]
Lengths = Annotated[tuple[Length, Length, Length], entries(3)]
Applied = Annotated[tuple[Tesla, Tesla, Tesla], entries(3)]
Axis = Annotated[Literal["x", "y", "z"], AnyCase]
Name = Annotated[str, BeforeValidator(lambda name: name.strip() if isinstance(name, str) else name)]
Index = Annotated[StrictInt, Field(ge=0)]
Position = Annotated[float, _in(units.LENGTH)]
Pair = Annotated[tuple[Name, Name], entries(2)]
Offset = Annotated[tuple[Position, Position], entries(2)]
Span = Annotated[Offset, AfterValidator(_rising)]
Moment = Annotated[float, _in(units.TIME)]
Duration = Annotated[Moment, Field(ge=0)]
Frequency = Annotated[float, _in(units.FREQUENCY), Field(gt=0)]
Angle = Annotated[float, _in(units.ANGLE)]
Magnetisation = Annotated[float, _in(units.MAGNETISATION), Field(gt=0)]
Stiffness = Annotated[float, _in(units.STIFFNESS), Field(ge=0)]
PerLength = Annotated[float, _in(units.STIFFNESS)]
PerVolume = Annotated[float, _in(units.ENERGY_DENSITY)]
PerArea = Annotated[float, _in(units.ENERGY_PER_AREA)]
Gyromagnetic = Annotated[float, _in(units.GYROMAGNETIC), Field(gt=0)]
Current = Annotated[float, _in(units.CURRENT_DENSITY)]
Currents = Annotated[tuple[Current, Current, Current], entries(3)]
Share = Annotated[float, _in(units.SHARE)]
Strains = Annotated[tuple[Share, Share, Share], entries(3)]
Kelvin = Annotated[float, _in(units.TEMPERATURE), Field(ge=0)]
