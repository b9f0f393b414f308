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


def branches(loops: pd.DataFrame, schemes: tuple[str, ...]) -> dict[tuple[str, str], pd.DataFrame]:
    return {
        (scheme, name): branch(loops[loops.scheme == scheme], name)
        for scheme in schemes
        for name in ("falling", "rising")
    }


def sign_changes(loops: pd.DataFrame, schemes: tuple[str, ...]) -> Between:
    """The fields between which all the branches change sign."""
    steps = np.array([sign_change(rows) for rows in branches(loops, schemes).values()])
    return Between(steps[:, 0].min(), steps[:, 1].max())


def bisected(switching: pd.DataFrame) -> pd.DataFrame:
    """By constants and tilt: the two fields between which the S state switches."""
    keys = ["constants", "tilt_degrees"]
    is_saddle = switching.get("curvature_T", 1) <= 0
    held = switching[~(switching.switched | is_saddle)].groupby(keys, sort=False)
    after = switching[switching.switched].groupby(keys, sort=False).B_T.min()
    table = pd.DataFrame({"remanence": held.mx.first(), "before": held.B_T.max()}).join(after)
    table = table.rename(columns={"B_T": "after"}).reset_index()
    return table.assign(middle=(table.before + table.after) / 2)


def least_tilted(switching: pd.DataFrame) -> Between:
    """With the assumed constants."""
    rows = bisected(switching).query("constants == 'assumed'")
    row = rows.loc[rows.tilt_degrees.abs().idxmin()]
    return Between(row.before, row.after)


def at_zero(rows: pd.DataFrame) -> pd.Series:
    """The first row in no field."""
    return rows[rows.B_T.abs() < 1e-9].iloc[0]
