"""Orders of convergence, as least-squares slopes on logarithmic axes."""

from typing import Any

import numpy as np
import pandas as pd


def slope(x: Any, y: Any) -> float:
    return float(np.polyfit(np.log(x), np.log(y), 1)[0])


def varied(study: str) -> str:
    return "dt" if "_time_" in study else "dx"


def expected_order(study: str) -> int:
    return 1 if varied(study) == "dt" else 2


def describe(study: str) -> str:
    dimension, axis, form = study.split("_")
    return f"{dimension.upper()}, {axis}, {'as printed' if form == 'printed' else form}"


def resolution_labels(rows: pd.DataFrame) -> list[str]:
    """As the paper heads its columns."""
    if varied(rows.study.iloc[0]) == "dt":
        return [f"T/{steps}" for steps in rows.steps]
    return [f"1/{1 / dx:.4g}" for dx in rows.dx]


def manufactured(accuracy: pd.DataFrame, error: str = "error") -> pd.DataFrame:
    """A row for each study, and a column for each scheme."""
    slopes: dict[str, dict[str, float]] = {}
    for (study, scheme), rows in accuracy.groupby(["study", "scheme"], sort=False):
        slopes.setdefault(scheme, {})[study] = slope(rows[varied(study)], rows[error])
    return pd.DataFrame(slopes)


def full_equation(convergence: pd.DataFrame) -> pd.DataFrame:
    """A row for each alpha, and a column for each scheme: fitted to the smallest steps."""
    slopes: dict[str, dict[float, float]] = {}
    for (alpha, scheme), rows in convergence.groupby(["alpha", "scheme"], sort=False):
        finest = rows.nsmallest(rows.fitted.iloc[0], "dt")
        slopes.setdefault(scheme, {})[alpha] = slope(finest.dt, finest.error)
    return pd.DataFrame(slopes)


def between_neighbours(accuracy: pd.DataFrame, study: str) -> pd.DataFrame:
    """The slope up to each resolution from the next coarser one, with a column for each scheme."""
    rows = accuracy[accuracy.study == study]
    errors = rows.pivot(index=varied(study), columns="scheme", values="error")
    errors = np.log(errors.sort_index(ascending=False))
    return errors.diff().div(np.log(errors.index.to_series()).diff(), axis=0).iloc[1:]
