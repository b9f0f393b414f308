"""The results of the standard problems, in the form in which they were published."""

from typing import Any

import numpy as np
import pandas as pd

from paper import published

MEAN = ["mx", "my", "mz"]


def problem4_error(run: pd.DataFrame) -> pd.Series:
    """The largest difference from OOMMF's mean m, at each time that both have."""
    ours, theirs = (
        table.set_index((table.t_s * 1e15).round())[MEAN]
        for table in (run, published.problem4(run.field.iloc[0]))
    )
    error = (ours - theirs).dropna().abs().max(axis=1)
    return error.set_axis(error.index * 1e-15)


def first_zero(run: pd.DataFrame) -> float:
    after = int((run.mx < 0).argmax())
    pair = run.iloc[[after, after - 1]]
    return float(np.interp(0, pair.mx, pair.t_s)) if after else np.nan


def problem2(table: pd.DataFrame) -> pd.DataFrame:
    """The sizes that have published values, with those beside them."""
    names = ["Hc_published", "mx_published", "my_published"]
    known = pd.DataFrame.from_dict(published.PROBLEM2, orient="index", columns=names)
    return table.join(known.set_axis(known.index.astype(float)), on="d", how="inner")


def problem3(table: pd.DataFrame, state: str = "flower") -> pd.Series:
    """L / l_ex at equal energies, by the cells along an edge."""
    return table[table.state == state].groupby("cells").crossing.first()


def spectrum(ringdown: pd.DataFrame) -> tuple[Any, Any]:
    """Frequencies and power of mean my, with no window, as in the published problem."""
    my = ringdown.my.to_numpy()[1:]
    return np.fft.rfftfreq(len(my), ringdown.every.iloc[0]), np.abs(
        np.fft.rfft(my - my.mean())
    ) ** 2


def peaks(ringdown: pd.DataFrame) -> Any:
    """The two strongest local maxima, in order of frequency."""
    frequency, power = spectrum(ringdown)
    maxima = 1 + np.flatnonzero((power[1:-1] > power[:-2]) & (power[1:-1] > power[2:]))
    return np.sort(frequency[maxima[np.argsort(power[maxima])[-2:]]])
