"""The field at which the S state vanishes, by constants, tilt and grid."""

import json

import numpy as np
import pandas as pd
from scipy.constants import mu_0

from paper.folder import Results

_CASE = ["constants", "tilt_degrees", "cells"]
_NAMES = {"assumed": "permalloy", "literal": "A and Ku halved"}


def name_of(constants: str) -> str:
    return _NAMES.get(constants, constants.replace("_", " "))


def are_known(results: Results) -> bool:
    """Older results were bisected."""
    return results.has("switching") and "vanishing_field_T" in results.data("switching")


def folds(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each case. `cell` is the cells' width."""
    table = trials.groupby(_CASE, sort=False).first().reset_index()
    return table.assign(cell=[json.loads(size)[0] for size in table.cell_size])


def exchange_lengths(rows: pd.DataFrame) -> pd.Series:
    share = np.where(rows.constants == "literal", 0.5, 1)
    return np.sqrt(2 * share * rows.A / mu_0) / rows.Ms


def is_resolved(cases: pd.DataFrame) -> pd.Series:
    """Cells wider than the exchange length can pin a wall, and so end a state at several fields."""
    return cases.cell <= exchange_lengths(cases)


def by_tilt(results: Results) -> pd.Series:
    """On the loop's grid, with the assumed constants, from the least tilt on."""
    table = folds(results.data("switching")).query("constants == 'assumed'")
    return table.set_index("tilt_degrees").vanishing_field_T.sort_index(key=abs)


def by_cell(results: Results) -> pd.DataFrame:
    """At the loop's tilt: a column for each set of constants, from the widest cells down."""
    others = results.data("switching_grids")
    table = folds(pd.concat([results.data("switching"), others]))
    table = table[table.tilt_degrees == others.tilt_degrees.iloc[0]]
    fields = table.pivot_table("vanishing_field_T", "cell", "constants", sort=False)
    return fields.sort_index(ascending=False)[others.constants.unique()]


def last_changes(results: Results) -> pd.Series:
    """By constants: how far apart the two finest grids put the switch."""
    return by_cell(results).diff().iloc[-1].abs()
