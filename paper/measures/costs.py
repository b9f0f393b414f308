"""CPU times and savings. A time is a median over rounds; a saving is formed within a round."""

from typing import Any

import pandas as pd

from paper.measures.orders import resolution_labels


def run_times(timing: pd.DataFrame, study: str, part: str) -> pd.DataFrame:
    """Seconds for a whole run, by resolution and round, with a column for each scheme."""
    rows = timing[timing.study == study]
    rows = rows.assign(resolution=resolution_labels(rows), seconds=rows[part] / rows.share)
    return rows.pivot_table("seconds", ["resolution", "round"], "scheme", sort=False)


def savings(times: pd.DataFrame) -> pd.DataFrame:
    """The paper's ratio: the share of GSPM's time that a scheme saves."""
    return 1 - times.div(times["gspm"], axis=0)


def median_savings(timing: pd.DataFrame, part: str) -> pd.DataFrame:
    """A row for each study, and a column for each scheme."""
    studies = timing.study.unique()
    return pd.DataFrame({s: savings(run_times(timing, s, part)).median() for s in studies}).T


def by_resolution(values: pd.DataFrame) -> Any:
    return values.groupby("resolution", sort=False)


def spread(grouped: Any) -> Any:
    """Half the distance between the quartiles."""
    return (grouped.quantile(0.75) - grouped.quantile(0.25)) / 2


def film_step_times(work: pd.DataFrame) -> pd.DataFrame:
    return work.pivot_table("step_s", "round", "scheme", sort=False)


def work_precision(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each setting, with the median time of its repeats."""
    settings = table.groupby(["case", "scheme", "dt", "tol"], sort=False, dropna=False)
    return settings[["error", "run_s", "demag_evaluations", "cell_size"]].median().reset_index()
