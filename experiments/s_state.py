"""Follows the film's S state into an opposing field, until its curvature vanishes and it reverses.

At a fold the square of the least curvature falls in a straight line, and where a symmetry breaks
the curvature itself does. Either gives the field with no say for round-off. `sim.vanishing_field`
does that for any state, but stops at the first end, which need not reverse the film, and takes
several times the evaluations.
"""

import math
import warnings
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

import gspmag as gs
from experiments import film
from experiments.job import Parameters
from gspmag.linear.curvature import Curvatures
from gspmag.stages.study import stiffness_of

_START, _START_FIELD = (1, 0.5, 0), (20e-3, 3e-3, 0)  # turns both ends one way, which makes an S
_BETWEEN_LOOKS = 300  # evaluations. A reversal takes thousands, and need not be followed to its end
# The eigensolver's residual, beside the curvature and beside the low curvatures' scale. The
# curvature's error goes with its square.
_ACCURACY, _FLOOR = 0.1, 1e-4
_APPROACH = 0.95  # of the way to the end, in one step
_PUSH = 0.2  # radians along the soft mode, since just beyond its end a state is slow to leave
_MOST_TRIALS = 200
FOLD_COLUMNS = ("curvature_T", "vanishing_field_T", "ends_by")


class Switch(NamedTuple):
    """A row for each trial; m in the last field that held, and the tilt that goes soft there."""

    trials: pd.DataFrame
    m: np.ndarray
    mode: np.ndarray


class _Film:
    def __init__(self, p: Parameters, threads: int) -> None:
        self._p, self.sim = p, film.simulation(p, threads, striped=False)
        self._tilts: np.ndarray | None = None
        self.sim.m, self.sim.B = _START, _START_FIELD
        if not self.sim.minimize(p["torque"], p["max_evaluations"]).converged:
            raise RuntimeError("the start of the S state did not converge")

    def _settle(self, torque: float) -> Parameters:
        p, sim = self._p, self.sim
        for _ in range(0, p["max_evaluations"], _BETWEEN_LOOKS):
            with warnings.catch_warnings(action="ignore", category=gs.ConvergenceWarning):
                result = sim.minimize(torque, _BETWEEN_LOOKS, nudge=False)
            mx, my, _ = sim.m.mean(axis=(0, 1, 2), dtype=float)
            if (switched := bool(mx < p["switched_below"])) or result.converged:
                return {"switched": switched, "mx": mx, "my": my, "E_total_J": result.energy}
        raise RuntimeError(f"the film neither rests nor switches in {sim.B} T: {result}")

    def _curvature(self) -> float:
        """As `sim.stability`, but from the last field's modes, which saves most of the work."""
        stiffness = stiffness_of(self.sim._model)
        search = Curvatures(stiffness, 1, self._tilts, _ACCURACY, _FLOOR).finish()
        if search.outcome != "converged":
            raise RuntimeError(f"no curvature in {self.sim.B} T: {search.outcome}")
        self._tilts = search.tilts()
        self.mode = stiffness.landscape.outward_tilt(self._tilts[0])
        return float(search.values[0] * stiffness.landscape.tesla)

    def trial(self, B: float, m: np.ndarray, push: np.ndarray | None = None) -> Parameters:
        sim, torque = self.sim, self._p["torque"]
        if push is not None:
            m, torque = m + _PUSH * push / np.linalg.norm(push, axis=-1).max(), torque / 10
        sim.m, sim.B = m, film.along_tilt(0.0 - B, self._p["tilt_degrees"])
        before = sim.stats["demag_evaluations"]
        row = {"B_T": B} | self._settle(torque)
        curvature = math.nan if row["switched"] else self._curvature()
        row["evaluations"] = sim.stats["demag_evaluations"] - before
        print(row, curvature, flush=True)
        return row | {"curvature_T": curvature}


def _zero_of_line(before: Parameters, now: Parameters, power: int) -> float:
    high, low = before["curvature_T"] ** power, now["curvature_T"] ** power
    return (
        now["B_T"] + (now["B_T"] - before["B_T"]) * low / (high - low) if low < high else math.inf
    )


def foreseen_end(held: list[Parameters]) -> tuple[float, str]:
    """The field and the kind. It is a fold, unless the other law fits three states far better."""
    ends = {n: [_zero_of_line(*pair, n) for pair in pairwise(held[-3:])] for n in (1, 2)}
    if len(held) > 2 and abs(ends[1][1] - ends[1][0]) < abs(ends[2][1] - ends[2][0]) / 2 < math.inf:
        return ends[1][1], "symmetry"
    return (ends[2][-1] if len(held) > 1 else math.inf), "fold"


def tilt_map(mode: np.ndarray) -> np.ndarray:
    """The size of the tilt over the film's plane, with 1 as the largest."""
    size = np.sqrt(np.square(mode).sum(axis=(2, 3)))
    return np.asarray(size / size.max())


def _rounded(step: float, resolution: float) -> float:
    """Down to three binary digits, so that round-off does not change which fields are tried."""
    fraction, exponent = math.frexp(step / resolution * (1 + 1e-9))
    return resolution * math.ldexp(math.floor(8 * fraction) / 8, exponent)


def follow(p: Parameters, threads: int) -> Switch:
    """It stops at an end within `resolution` of a stable state, with a reversal just beyond."""
    state, resolution = _Film(p, threads), p["resolution"]
    rows = [state.trial(0.0, state.sim.m)]
    if not rows[0]["curvature_T"] > 0:
        raise RuntimeError("this film has no S state in zero field")
    held, m, mode, longest = rows.copy(), state.sim.m, state.mode, p["first_step"]
    while len(rows) < _MOST_TRIALS:
        last, (end, kind) = held[-1], foreseen_end(held)
        left = end - last["B_T"]
        reversals = [row["B_T"] for row in rows if row["switched"] and row["B_T"] > last["B_T"]]
        crosses = left <= resolution and end <= min(reversals, default=math.inf)
        step = left + resolution if crosses else min(longest, _APPROACH * left)
        step = _rounded(step, resolution)
        rows.append(row := state.trial(last["B_T"] + step, m, mode if crosses else None))
        if row["curvature_T"] > 0:
            held = [row] if crosses else [*held, row]  # beyond an end is another state
            m, mode = state.sim.m, state.mode
            longest = min(longest, 2 * resolution) if crosses else longest
        elif crosses and row["switched"]:
            return Switch(pd.DataFrame(rows).assign(vanishing_field_T=end, ends_by=kind), m, mode)
        elif crosses:
            raise RuntimeError(f"the film stays on a saddle in {row['B_T']:g} T")
        elif row["switched"]:  # the line did not foresee it
            longest = step / 3
        else:  # a saddle, so the curvature has passed through 0
            share = last["curvature_T"] / (last["curvature_T"] - row["curvature_T"])
            longest = _APPROACH * share * step
    raise RuntimeError(f"the film did not reverse in {_MOST_TRIALS} trials")
