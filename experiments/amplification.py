"""How fast a scheme's step makes one spin wave grow, with exchange alone.

Each row belongs to a `cut`:

    worst       over alpha and x, for the worst direction of m
    bound       an alpha at which that worst growth changes sign. `grows` says on which side
    directions  over the direction of m
    curve       over x. `measured` is from the solver
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from experiments import linearised, one_wave
from experiments.job import Job, Parameters, main

_ROUND_OFF = 1e-9  # of a growth
_HALVINGS = 10
_BETWEEN_MEASUREMENTS = 4  # points of a curve


def _spaced(ends: list[float], count: int) -> np.ndarray:
    return np.geomspace(ends[0], ends[1], count)


def _directions(spacing_degrees: float, last_azimuth: float) -> np.ndarray:
    polar, azimuth = np.meshgrid(
        *(np.radians(np.arange(0, end + 1e-9, spacing_degrees)) for end in (90, last_azimuth))
    )
    m = np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)
    return np.stack(m, axis=-1).reshape(-1, 3)


def _table(cut: str, alpha: float, x: object, m: np.ndarray, growth: object) -> pd.DataFrame:
    where = dict(zip(("mx", "my", "mz"), np.round(m, 12).T, strict=True))
    return pd.DataFrame({"cut": cut, "alpha": alpha, "x": x, **where, "growth": growth})


def _worst(p: Parameters, alpha: float) -> pd.DataFrame:
    # A half turn about an axis changes no scheme, so two octants hold every case.
    m, x = _directions(p["spacing_degrees"], 180), _spaced(p["x_range"], p["points"])
    growth = linearised.growth(p["scheme"], alpha, m, x)
    return _table("worst", alpha, x, m[growth.argmax(axis=0)], growth.max(axis=0))


def _grows(table: pd.DataFrame) -> bool:
    return bool(table.growth.max() > _ROUND_OFF)


def _bounds(p: Parameters, by_alpha: list[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    for weaker, stronger in pairwise(by_alpha):
        if _grows(weaker) != _grows(stronger):
            ends = {_grows(table): table for table in (weaker, stronger)}
            for _ in range(_HALVINGS):
                middle = _worst(p, sum(table.alpha.iloc[0] for table in ends.values()) / 2)
                ends[_grows(middle)] = middle
            side = "below" if _grows(weaker) else "above"
            yield ends[True].nlargest(1, "growth").assign(cut="bound", grows=side)


def _curves(p: Parameters, case: Parameters) -> Iterator[pd.DataFrame]:
    m = np.array(case["m"]) / np.linalg.norm(case["m"])
    x = _spaced(p["x_range"], 2 * p["points"] - 1)
    for alpha in case["alphas"]:
        growth = linearised.growth(p["scheme"], alpha, m[None], x)[0]
        measured = {
            n: one_wave.measured_growth(p["scheme"], alpha, m, x[n], p["most_steps"])
            for n in range(0, len(x), _BETWEEN_MEASUREMENTS)
        }
        yield _table("curve", alpha, x, m, growth).assign(measured=pd.Series(measured))


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    by_alpha = [_worst(p, alpha) for alpha in _spaced(p["alpha_range"], p["points"])]
    tables = [*by_alpha, *_bounds(p, by_alpha)]
    if case := p.get("shown"):
        m, alpha = _directions(p["spacing_degrees"], 360), case["alphas"][0]
        growth = linearised.growth(p["scheme"], alpha, m, np.array([case["x"]]))[:, 0]
        tables += [_table("directions", alpha, case["x"], m, growth), *_curves(p, case)]
    return pd.concat(tables)


if __name__ == "__main__":
    main(run, in_rows=["shown", "x_range", "alpha_range"], last=["grows", "measured"])
