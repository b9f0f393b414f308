"""Tables of settings that refuse unknown keys, with errors that a person can act on."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import PydanticCustomError


def nearest(word: str, known: Iterable[str]) -> str:
    by_lower_case = {name.lower(): name for name in known}
    return by_lower_case[get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0)[0]]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @staticmethod
    def refuse_unknown(values: dict[Any, Any], known: Iterable[str]) -> None:
        names = list(dict.fromkeys(known))
        for key in values:
            if key not in names:
                raise PydanticCustomError(
                    "unknown_key",
                    "unknown key; the nearest known one is '{near}' (all: {known})",
                    {"key": str(key), "near": nearest(str(key), names), "known": ", ".join(names)},
                )

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, values: Any) -> Any:
        if isinstance(values, dict):
            cls.refuse_unknown(values, cls.model_fields)
        return values


def explain(error: ValidationError) -> Iterator[str]:
    """A line "key: cause" for each fault. Entries of a list count from 1."""
    for fault in error.errors():
        path = list(fault["loc"])
        cause = fault["msg"].removeprefix("Value error, ")
        if fault["type"] == "unknown_key":
            path.append(fault["ctx"]["key"])
        elif fault["type"] == "missing":
            cause = "this is required, but missing"
        elif fault["type"] in ("model_type", "model_attributes_type"):
            cause = f"must be a table of keys, not {fault['input']!r}"
        elif fault["type"] != "value_error":
            cause = f"{cause.replace('Input should', 'must')}, not {fault['input']!r:.60}"
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
        yield f"{key[1:]}: {cause}" if key else cause
