"""Follows the film's S state into an opposing field, until its curvature vanishes and it reverses.

Near a fold the square of the least curvature falls in a straight line, which gives the field with
no say for round-off. `sim.vanishing_field` does that for any state, but stops at the first fold,
which need not reverse the film, and takes several times the evaluations.
"""

import math
import warnings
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
_ACCURACY, _FLOOR = 0.1, 3e-4
_APPROACH = 0.95  # of the way to the fold, in one step
_MOST_TRIALS = 200
FOLD_COLUMNS = ("curvature_T", "vanishing_field_T", "mode_area_m2")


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

    def _settle(self, nudge: bool) -> Parameters:
        p, sim = self._p, self.sim
        for _ in range(0, p["max_evaluations"], _BETWEEN_LOOKS):
            with warnings.catch_warnings(action="ignore", category=gs.ConvergenceWarning):
                result = sim.minimize(p["torque"], _BETWEEN_LOOKS, nudge=nudge)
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

    def trial(self, B: float) -> Parameters:
        self.sim.B = film.along_tilt(0.0 - B, self._p["tilt_degrees"])
        before = self.sim.stats["demag_evaluations"]
        for nudge in (False, True):  # only a saddle needs one
            row = {"B_T": B} | self._settle(nudge)
            curvature = math.nan if row["switched"] else self._curvature()
            if not curvature <= 0:
                break
        row["evaluations"] = self.sim.stats["demag_evaluations"] - before
        print(row, curvature, flush=True)
        return row | {"curvature_T": curvature}


def distance_to_fold(held: list[Parameters]) -> float:
    """From the last of these states, by the line through the last two squared curvatures."""
    if len(held) < 2:
        return math.inf
    before, now = (row["curvature_T"] ** 2 for row in held[-2:])
    return (held[-1]["B_T"] - held[-2]["B_T"]) * now / (before - now) if now < before else math.inf


def tilt_map(mode: np.ndarray) -> np.ndarray:
    """The size of the tilt over the film's plane, with 1 as the largest."""
    size = np.sqrt(np.square(mode).sum(axis=(2, 3)))
    return np.asarray(size / size.max())


def _area(mode: np.ndarray, p: Parameters) -> float:
    """Over which the mode spreads: its participation ratio."""
    weight = tilt_map(mode) ** 2
    return float(weight.sum() ** 2 / np.square(weight).sum() * math.prod(p["cell_size"][:2]))


def follow(p: Parameters, threads: int) -> Switch:
    """It ends with a fold within `resolution` of a state that holds, and a reversal just beyond."""
    state, resolution = _Film(p, threads), p["resolution"]
    rows = [state.trial(0.0)]
    if rows[0]["switched"]:
        raise RuntimeError("this film has no S state in zero field")
    held, m, mode, longest = rows.copy(), state.sim.m, state.mode, p["first_step"]
    while len(rows) < _MOST_TRIALS:
        left = distance_to_fold(held)
        crosses = left <= resolution
        step = left + resolution if crosses else min(longest, _APPROACH * left)
        state.sim.m = m
        rows.append(state.trial(held[-1]["B_T"] + step))
        if not rows[-1]["switched"]:
            held = [rows[-1]] if crosses else [*held, rows[-1]]  # beyond a fold is another state
            m, mode = state.sim.m, state.mode
            longest = min(longest, 2 * resolution) if crosses else longest
        elif crosses:
            fold = {"vanishing_field_T": held[-1]["B_T"] + left, "mode_area_m2": _area(mode, p)}
            return Switch(pd.DataFrame(rows).assign(**fold), m, mode)
        else:  # the line did not foresee it
            longest = step / 3
    raise RuntimeError(f"no fold reversed the film in {_MOST_TRIALS} trials")
