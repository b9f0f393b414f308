"""Keys and values as they are typed on the command line, such as stage.2.B.x=10mT."""

import re
import tomllib
from typing import Any

_COMPONENTS = {"x": "1", "y": "2", "z": "3"}
_DEEPEST = 8  # brackets


def split(text: str) -> list[str]:
    """At the commas that are outside brackets and quotes."""
    parts, depth = [""], 0
    for token in re.findall(r""""[^"]*"|'[^']*'|.""", text, re.DOTALL):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if not 0 <= depth <= _DEEPEST:
            break
        if token == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += token
    if depth:
        raise ValueError("its brackets do not match")
    return [part.strip() for part in parts]


def value_of(text: str) -> Any:
    """As in TOML, but a word or a quantity needs no quotes."""
    if not (text := text.strip()):
        raise ValueError("a value is missing")
    split(text)
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        is_list = text.startswith("[") and text.endswith("]")
        return [value_of(part) for part in split(text[1:-1])] if is_list else text


def key_and_text(setting: str) -> tuple[str, str]:
    key, equals, text = setting.partition("=")
    if not equals or not key.strip():
        raise ValueError("it must be KEY=VALUE, as in material.alpha=0.01")
    return key.strip(), text


def parts_of(key: str) -> list[str]:
    """stage[2].B and stage.2.B are the same."""
    parts = re.sub(r"\[(\w+)\]", r".\1", key).split(".")
    if not all(parts):
        raise ValueError(f"{key} is no key")
    return parts


def _slot(holder: Any, part: str, within: str) -> str | int:
    if isinstance(holder, dict):
        return part
    if not isinstance(holder, list | tuple):
        raise ValueError(f"{within} is one value, and has no {part}")
    number = _COMPONENTS.get(part, part)
    if not (number.isdecimal() and 1 <= int(number) <= len(holder)):
        raise ValueError(f"{within} is a list: name an entry, {within}.1 to {within}.{len(holder)}")
    return int(number) - 1


def _find(tables: dict[str, Any], key: str) -> tuple[Any, Any]:
    """What holds the key, and its place there. Tables on the way are made."""
    parts = parts_of(key)
    holder: Any = tables
    slot: Any = parts[0]
    for depth, part in enumerate(parts[1:], start=1):
        within = ".".join(parts[:depth])
        if isinstance(holder, dict) and slot not in holder:
            if part.isdecimal() or (part in _COMPONENTS and parts[0] != "region"):
                raise ValueError(f"the file has no {within}, so give all of it")
            holder[slot] = {}
        holder = holder[slot]
        slot = _slot(holder, part, within)
    return holder, slot


def put(tables: dict[str, Any], key: str, value: Any) -> None:
    holder, slot = _find(tables, key)
    holder[slot] = value


def get(tables: dict[str, Any], key: str) -> Any:
    holder, slot = _find(tables, key)
    return holder[slot]
