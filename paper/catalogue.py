"""The figures and the tables that there are. An entry's `module` is its script."""

from pathlib import Path
from typing import Any

import yaml

_PACKAGES = {"figures": "figures", "tables": "paper.tables"}
FILES = {
    kind: Path(__file__).parents[1].joinpath(*package.split("."), "catalogue.yaml")
    for kind, package in _PACKAGES.items()
}


def entries(kind: str) -> dict[str, dict[str, Any]]:
    listed = yaml.safe_load(FILES[kind].read_text("utf-8"))[kind]
    return {
        name: entry | {"module": f"{_PACKAGES[kind]}.{entry['script']}"}
        for name, entry in listed.items()
    }
