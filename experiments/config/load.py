"""paper.yaml, then the size's own file, then the command line."""

from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from experiments.config.schema import Config
from gspmag.problem.reading.strict import explain

SIZES = ("paper", "smoke")


class ConfigError(ValueError):
    pass


def _merged(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}


def load_config(overrides: dict[str, Any]) -> Config:
    size = overrides.get("size", "paper")
    if size not in SIZES:
        raise ConfigError(f"size: must be one of {', '.join(SIZES)}, not {size!r}")
    values: Any = {}
    for name in dict.fromkeys(("paper", size)):
        with Path(__file__).with_name(f"{name}.yaml").open(encoding="utf-8") as file:
            try:
                values = _merged(values, yaml.safe_load(file))
            except yaml.YAMLError as error:
                raise ConfigError(str(error)) from None
    try:
        return Config.model_validate(_merged(values, overrides))
    except ValidationError as error:
        raise ConfigError("\n".join(explain(error))) from None
