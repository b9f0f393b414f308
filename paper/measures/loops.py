"""Where a film switches. Fields are magnitudes in tesla, against the branch's first direction."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd


class Between(NamedTuple):
    """Two neighbouring fields of a sweep: all that it can tell of an event."""

    before: float
    after: float

    @property
    def middle(self) -> float:
        return (self.before + self.after) / 2

    def __str__(self) -> str:
        found = np.isfinite(self.middle)
        return f"{self.before * 1e3:.3g} to {self.after * 1e3:.3g}" if found else "none"


def _first(rows: pd.DataFrame, happened: np.ndarray) -> Between:
    if not happened.any():
        return Between(np.nan, np.nan)
    against = -np.sign(rows.B_T.iloc[0]) * rows.B_T.to_numpy() + 0.0
    index = int(happened.argmax())
    return Between(float(against[index]), float(against[index + 1]))


def branch(loop: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rising branch starts from the last row of the falling one."""
    falling = int((loop.branch == "falling").sum())
    return loop.iloc[:falling] if name == "falling" else loop.iloc[falling - 1 :]


def first_jump(rows: pd.DataFrame, large: float) -> Between:
    return _first(rows, np.abs(np.diff(rows.mx)) >= large)


def sign_change(rows: pd.DataFrame) -> Between:
    return _first(rows, np.diff(np.sign(rows.mx)) != 0)


def mean_differences(loops: pd.DataFrame, schemes: tuple[str, ...]) -> dict[tuple[str, str], float]:
    mx = {scheme: loops.mx[loops.scheme == scheme].to_numpy() for scheme in schemes}
    return {(a, b): float(np.abs(mx[a] - mx[b]).mean()) for a, b in combinations(schemes, 2)}
