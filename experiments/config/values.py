"""The kinds of value in the config. A number may arrive as text, as 1e-12 does from YAML."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from gspmag import schemes as registry
from gspmag.problem.reading.strict import Strict


def _known_scheme(name: str) -> str:
    if name not in registry.names():
        raise ValueError(f"{name!r} is no scheme; there are {', '.join(registry.names())}")
    return name


def _gauss_seidel(name: str) -> str:
    if not registry.is_gauss_seidel(name):
        raise ValueError(f"{name!r} is no Gauss-Seidel scheme")
    return name


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return float(value) if isinstance(value, str) else value


Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
Damping = Annotated[Number, Field(ge=0)]
Count = Annotated[int, BeforeValidator(_number), Field(gt=0)]
Positives = Annotated[list[Positive], Field(min_length=1)]
Dampings = Annotated[list[Damping], Field(min_length=1)]
Counts = Annotated[list[Count], Field(min_length=1)]
Lengths = tuple[Positive, Positive, Positive]
Cells = tuple[Count, Count, Count]
Scheme = Annotated[str, AfterValidator(_known_scheme)]
GaussSeidel = Annotated[Scheme, AfterValidator(_gauss_seidel)]
Precision = Literal["single", "double"]


class Sampled(Strict):
    duration: Positive
    every: Positive
