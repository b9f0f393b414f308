"""A results folder as a script sees it, and the script's command line."""

import argparse
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

FORMAT_VERSION = 1
PAPER_SCHEMES = ("gspm", "a", "b")
# Columns that format 1 has gained, with what held before they did.
_ADDED: dict[str, Any] = {"loop": {"tilt_degrees": 0.0}, "accuracy": {"extrapolated": False}}
_LABELS = {
    "gspm": "GSPM",
    "gspm-2001": "GSPM 2001",
    "a": "Scheme A",
    "a-consistent": "Scheme A, consistent",
    "b": "Scheme B",
    "b-stable": "Scheme B, stabilised",
    "rk45": "RK45",
    "minimize": "minimiser",
}


def label(scheme: str) -> str:
    return _LABELS.get(scheme, scheme)


def grid(table: pd.DataFrame) -> str:
    return " x ".join(map(str, json.loads(table.cells.iloc[0])))


@dataclass(frozen=True)
class Results:
    """`caveat` is empty at the paper's size. `criteria` holds the config's entries of that name."""

    folder: Path
    caveat: str = ""
    criteria: dict[str, float] = field(default_factory=dict)

    def data(self, experiment: str) -> pd.DataFrame:
        path = self.folder / "data" / f"{experiment}.csv"
        table = pd.read_csv(path)
        if table.format_version.max() > FORMAT_VERSION:
            raise ValueError(f"{path} was written by a newer version of this workflow")
        added = _ADDED.get(experiment, {})
        return table.assign(**{name: added[name] for name in added if name not in table})

    def has(self, experiment: str) -> bool:
        """Older results lack the newer experiments."""
        return (self.folder / "data" / f"{experiment}.csv").exists()

    def profile(self, scheme: str, alpha: float) -> tuple[Any, dict[str, Any]]:
        """m on the centre slice, and the run's parameters."""
        with np.load(self.folder / "data" / f"profile_{scheme}_{alpha:g}.npz") as file:
            return file["m"].astype(float), json.loads(file["parameters"].item())


def command_line() -> tuple[Results, list[Path], list[str]]:
    """The results, the output files and the script's own arguments."""
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("outputs", nargs="+", type=Path)
    parser.add_argument("--settings", type=json.loads, default={}, help="as JSON")
    given = parser.parse_args()
    settings = given.settings
    results = Results(given.folder, settings.get("caveat", ""), settings.get("criteria", {}))
    return results, given.outputs, settings.get("arguments", [])
