"""The results of the target `validation`, beside what they should be."""

import numpy as np
import pandas as pd

from paper import published
from paper.folder import Results
from paper.measures.orders import slope

EXPERIMENTS = (*published.VALIDATION, "langevin")
_RELATIVE = ("pinning", "kittel")
# These hold their closed forms themselves. The first pattern that fits a row names its criterion.
WITH_REFERENCES = {
    "modes": {"frequency": "mode_frequency", "decay rate": "decay_rate", "curvature": "curvature"},
    "barriers": {"wire": "wire_barrier", "barrier": "grain_barrier", "field": "vanishing_field"},
    "samples": {
        "gated spin": "gated_spin",
        "angle": "rest_angle",
        "speed": "wall_speed",
        "round wire": "oersted",
        "volume": "volume",
    },
}


def _by_criterion(results: Results, experiment: str) -> pd.DataFrame:
    rows, patterns = results.data(experiment), WITH_REFERENCES[experiment]
    keys = list(zip(rows.case, rows.quantity, strict=True))
    stored = pd.Series([published.MODES.get(key, np.nan) for key in keys])
    rows["reference"] = rows.reference.fillna(stored)
    rows["criterion"] = [next(c for p, c in patterns.items() if p in str(key)) for key in keys]
    scale = rows.reference.abs().where(rows.criterion != "gated_spin", 1)
    return rows.assign(allowed=rows.criterion.map(results.criteria) * scale)


def compared(results: Results, experiment: str) -> pd.DataFrame:
    """Adds the `reference`, and the difference from it that the criteria allow: `allowed`."""
    if experiment in WITH_REFERENCES:
        return _by_criterion(results, experiment)
    rows, limits = results.data(experiment), results.criteria
    if experiment == "langevin":
        allowed = limits["langevin"] * rows.sampling_error
        return rows.assign(reference=rows.B_T.map(published.langevin), allowed=allowed)
    known = published.VALIDATION[experiment]
    keys = zip(rows.case, rows.quantity, strict=True)
    rows["reference"] = [known.get(key, np.nan) for key in keys]
    rows = rows.dropna(subset="reference")
    if experiment == "dmi":
        is_radius = rows.quantity == "radius"
        return rows.assign(allowed=np.where(is_radius, limits["dmi_radius"], limits["dmi_tilt"]))
    scale = rows.reference.abs() if experiment in _RELATIVE else 1
    return rows.assign(allowed=limits[experiment] * scale)


def magnet_orders(results: Results) -> pd.DataFrame:
    """By magnet, scheme and alpha: the fitted slope, and the error at the smallest step."""
    runs = results.data("magnet_order").groupby(["magnet", "scheme", "alpha"], sort=False)
    found = {
        key: {"slope": slope(own["dt"], own.error), "error": own.error[own["dt"].idxmin()]}
        for key, own in runs
    }
    return pd.DataFrame.from_dict(found, orient="index").rename_axis(runs.keys)


def stable_steps(results: Results) -> pd.Series:
    """The longest step up to which no run gains energy; 0 if even the shortest does."""
    runs = results.data("magnet_stability").sort_values("dt", kind="stable")
    keys, most = ["magnet", "scheme", "cell_size", "alpha"], 1 + results.criteria["energy_growth"]
    calm = runs.assign(calm=runs.energy_ratio <= most).groupby(keys).calm.cummin()
    return runs.assign(step=runs["dt"] * calm).groupby(keys, sort=False).step.max()
