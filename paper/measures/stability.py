"""Which runs gain energy, and what the linear analysis of a spin wave says."""

import numpy as np
import pandas as pd

from paper.folder import Results

ROUND_OFF = 1e-9  # of a growth
_RUN = ["scheme", "alpha", "cell_size", "dt"]


def runs(results: Results) -> pd.DataFrame:
    table = results.data("stability")
    return table.assign(grows=table.energy_ratio > 1 + results.criteria["energy_growth"])


def explained(results: Results) -> pd.DataFrame:
    """The runs, with the `cause` that first gives a growing wave: exchange, stray field or none."""
    growth = ["growth_exchange", "growth_stray_field"]
    table = runs(results).merge(results.data("predicted_stability")[_RUN + growth], on=_RUN)
    causes = [table[column] > ROUND_OFF for column in growth]
    return table.assign(cause=np.select(causes, ["exchange", "stray field"], "none"))


def waves(results: Results, cut: str) -> pd.DataFrame:
    table = results.data("amplification")
    return table[table.cut == cut]


def bounds(results: Results, side: str) -> pd.DataFrame:
    """By scheme: the alpha "below" or "above" which a wave grows, and that wave."""
    table = waves(results, "bound")
    return table[table.grows == side].groupby("scheme").first()


def measurement_gaps(results: Results) -> pd.Series:
    """By scheme: the largest relative gap between solver and analysis, over the growing waves."""
    rows = waves(results, "curve").dropna(subset="measured").query("growth > @ROUND_OFF")
    return (rows.measured / rows.growth - 1).abs().groupby(rows.scheme).max()


def standing(results: Results) -> pd.DataFrame:
    """The last energy over the first, by scheme and pose."""
    energies = results.data("standing").groupby(["scheme", "pose"], sort=False).E_total_J
    return (energies.last() / energies.first()).unstack(sort=False)
