"""A stage gives only the keys that it changes. These get the rest from the tables before it."""

from collections.abc import Iterator
from typing import Any

from gspmag.problem.reading.schema.magnet import Constants

_RIVALS = {"A": "A_scale", "A_scale": "A", "D": "D_scale", "D_scale": "D"}
_RIVALS |= {"value": "file", "file": "value"}


def _merged(before: Any, keys: Any) -> Any:
    """A table with a `kind` is a new one."""
    if before is None or not isinstance(keys, dict) or "kind" in keys:
        return keys
    if not isinstance(before, dict):  # a constant begins to vary
        before = {"value": before}
    replaced = [_RIVALS[key] for key in keys if key in _RIVALS]
    kept = {key: value for key, value in before.items() if key not in replaced}
    return kept | {key: _merged(before.get(key), value) for key, value in keys.items()}


def _only_changed(whole: Any, changes: Any) -> Any:
    """Of materials, whose constants a stage sets one by one."""
    if not isinstance(changes, dict):
        return changes
    return {
        key: whole[key] if key in Constants.model_fields else _only_changed(whole[key], keys)
        for key, keys in changes.items()
    }


def _completed(stages: list[Any], group: str, tables: Any) -> Iterator[Any]:
    known = dict(tables) if isinstance(tables, dict) else {}
    for stage in stages:
        if isinstance(stage, dict) and isinstance(changes := stage.get(group), dict):
            whole = {name: _merged(known.get(name), keys) for name, keys in changes.items()}
            known |= whole
            yield stage | {group: _only_changed(whole, changes) if group == "material" else whole}
        else:
            yield stage


def with_whole_stages(tables: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(stages := tables.get("stage"), list):
        return tables
    for group in ("material", "term", "bond"):
        stages = list(_completed(stages, group, tables.get(group)))
    return tables | {"stage": stages}
