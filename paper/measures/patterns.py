"""How the film's final states compare: by energy, by overlap, and by their vortices."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from paper.folder import Results


def windings(m: Any) -> tuple[int, int]:
    """Vortices and antivortices: squares of four cells round which m turns by +2 pi or -2 pi."""
    z = m[..., 0] + 1j * m[..., 1]
    corners = [z[:-1, :-1], z[1:, :-1], z[1:, 1:], z[:-1, 1:]]
    turn = sum(np.angle(corners[(n + 1) % 4] * corners[n].conj()) for n in range(4))
    return int(np.sum(turn > np.pi)), int(np.sum(turn < -np.pi))


def compared(results: Results) -> pd.DataFrame:
    """A row for each run. Differences and overlaps are to GSPM at the same alpha."""
    rows = []
    for (alpha, scheme), run in results.data("profiles").groupby(["alpha", "scheme"], sort=False):
        m, baseline = results.profile(scheme, alpha)[0], results.profile("gspm", alpha)[0]
        vortices, antivortices = windings(m)
        rows.append(
            {
                "alpha": alpha,
                "scheme": scheme,
                "energy": run.E_total_J.iloc[-1],
                "energy_ratio": run.E_total_J.iloc[-1] / run.E_total_J.iloc[0],
                "overlap": (m * baseline).sum(axis=-1).mean(),
                "vortices": vortices,
                "antivortices": antivortices,
            }
        )
    table = pd.DataFrame(rows).sort_values("alpha", ascending=False, kind="stable")
    baselines = table[table.scheme == "gspm"].set_index("alpha").energy
    return table.assign(energy_difference=table.energy / table.alpha.map(baselines) - 1)


def precision_gaps(precision: pd.DataFrame) -> pd.Series:
    """By alpha: the largest difference in mean m between single and double precision."""
    means = precision.set_index(["precision", "alpha", "t_s"])[["mx", "my", "mz"]]
    return (means.loc["single"] - means.loc["double"]).abs().max(axis=1).groupby("alpha").max()


def least_overlap(results: Results) -> float:
    """Between any two final states, whatever their scheme and damping."""
    runs = results.data("profiles")[["scheme", "alpha"]].drop_duplicates().itertuples(index=False)
    states = [results.profile(*run)[0] for run in runs]
    return float(min((a * b).sum(axis=-1).mean() for a, b in combinations(states, 2)))
