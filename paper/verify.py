"""Compares fresh results with the shipped ones: verify.py FRESH SHIPPED EXPERIMENT...

docs/workflow.md has the measured spread behind each tolerance.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from paper.folder import PAPER_SCHEMES, Results
from paper.measures import costs, loops, orders, stability, switches

_MEAN = ["mx", "my", "mz"]


class Check(NamedTuple):
    quantity: str
    values: Callable[[Results], pd.Series]
    absolute: float = 0.0
    relative: float = 0.0
    judged: bool = True


def _columns(
    experiment: str, keys: list[str], columns: list[str]
) -> Callable[[Results], pd.Series]:
    return lambda results: results.data(experiment).set_index(keys)[columns].stack()


def _savings(results: Results) -> pd.DataFrame:
    return costs.median_savings(results.data("timing"), "step_s")[list(PAPER_SCHEMES)]


def _film_savings(results: Results) -> pd.DataFrame:
    saved = costs.savings(costs.film_step_times(results.data("work"))).median()
    return saved[list(PAPER_SCHEMES)].to_frame("film").T


def _by_order(savings: Callable[[Results], pd.DataFrame]) -> list[Check]:
    """Savings depend on the CPU. Which scheme is the faster does not."""
    return [
        Check("rank by saving in time", lambda r: savings(r).rank(axis=1).stack()),
        Check("saving in time", lambda r: savings(r).drop(columns="gspm").stack(), judged=False),
    ]


def _sign_changes(experiment: str, key: str) -> Callable[[Results], pd.Series]:
    def values(results: Results) -> pd.Series:
        return pd.Series(
            {
                (name, branch): 1e3 * loops.sign_change(loops.branch(sweep, branch)).middle
                for name, sweep in results.data(experiment).groupby(key)
                for branch in sweep.branch.unique()
            }
        )

    return values


def _off_the_saddle(results: Results) -> pd.Series:
    """In the other fields round-off has a say in whether the stop rule is met on the saddle."""
    rows = results.data("loop")
    onward = rows.B_T.where(rows.branch == "rising", -rows.B_T)
    return rows[~onward.between(-0.019, 0.005)].set_index(["scheme", "branch", "B_T"]).mx


def _on_the_saddle(results: Results) -> pd.Series:
    return results.data("printed_branch").query("B_T >= 0").set_index("B_T").mx


def _folds(experiment: str, resolved: bool | None = None) -> Callable[[Results], pd.Series]:
    def values(results: Results) -> pd.Series:
        rows = switches.folds(results.data(experiment))
        rows = rows if resolved is None else rows[switches.is_resolved(rows) == resolved]
        return 1e3 * rows.set_index(["constants", "tilt_degrees", "cells"]).vanishing_field_T

    return values


def _growth(results: Results) -> pd.Series:
    rows = stability.waves(results, "worst").set_index(["scheme", "alpha", "x"])
    return rows.growth


def _measured_growth(results: Results) -> pd.Series:
    rows = stability.waves(results, "curve").query("growth > 0").set_index(["scheme", "alpha", "x"])
    return rows.measured.dropna()


def _standing(results: Results) -> pd.Series:
    """Once a film has filled with waves its energy is chaotic, so all gains count as one."""
    return stability.standing(results).stack().clip(upper=1.01)


def _early_energies(results: Results) -> pd.Series:
    rows = results.data("profiles").query("t_s < 2.1e-10")
    return rows.set_index(["scheme", "alpha", "t_s"]).E_total_J


def _final(*columns: str) -> Callable[[Results], pd.Series]:
    return lambda r: r.data("profiles").groupby(["scheme", "alpha"])[list(columns)].last().stack()


def _unstable_runs(results: Results) -> pd.Series:
    runs = results.data("stability")
    return (runs.energy_ratio > 1.01).groupby([runs.scheme, runs.alpha]).sum()


def _settings(column: str) -> Callable[[Results], pd.Series]:
    def values(results: Results) -> pd.Series:
        table = costs.work_precision(results.data("work_precision")).fillna({"dt": 0, "tol": 0})
        return table.set_index(["case", "scheme", "dt", "tol"])[column]

    return values


_COUNTS = ["heat_solves", "demag_components_in", "demag_components_out"]
_SIGN = "field at which mx changes sign (mT)"
_ONE_FIELD_STEP, _FOLD, _PINNED = 0.81, 0.01, 0.15  # mT
_RUN = ["scheme", "alpha", "cell_size", "dt"]
_GROWTH = ["growth_exchange", "growth_stray_field"]
CHECKS = {
    "accuracy": [
        Check(
            "error",
            _columns("accuracy", ["study", "scheme", "cells", "steps"], ["error"]),
            2e-14,
            1e-4,
        )
    ],
    "timing": _by_order(_savings),
    "work": [
        Check("counts", lambda r: r.data("work").groupby("scheme")[_COUNTS].mean().stack()),
        *_by_order(_film_savings),
    ],
    "loop": [
        Check("mx away from the saddle", _off_the_saddle, 5e-3),
        Check(_SIGN, _sign_changes("loop", "scheme"), 1e-6),
    ],
    "printed_branch": [
        Check("mx down to 0 mT", _on_the_saddle, 1e-3),
        Check(_SIGN, _sign_changes("printed_branch", "scheme"), _ONE_FIELD_STEP),
    ],
    "switching": [Check("switching field (mT)", _folds("switching"), _FOLD)],
    "switching_grids": [
        Check("switching field (mT)", _folds("switching_grids", resolved=True), _FOLD),
        Check("the same in wide cells", _folds("switching_grids", resolved=False), _PINNED),
    ],
    "sensitivity": [Check(_SIGN, _sign_changes("sensitivity", "variant"), _ONE_FIELD_STEP)],
    "profiles": [
        Check("energy in the first 0.2 ns", _early_energies, 0, 1e-4),
        Check("final energy", _final("E_total_J"), 0, 1e-5),
        Check("final mean m", _final(*_MEAN), 1e-3),
    ],
    "precision": [
        Check("mean m", _columns("precision", ["precision", "alpha", "t_s"], _MEAN), 1e-4)
    ],
    "problem4": [Check("mean m", _columns("problem4", ["field", "scheme", "t_s"], _MEAN), 1e-5)],
    "problem2": [
        Check("coercivity", _columns("problem2", ["d"], ["Hc_per_Ms"]), 0, 1e-3),
        Check("remanence", _columns("problem2", ["d"], ["mx", "my"]), 1e-5),
    ],
    "problem3": [
        Check(
            "energy", _columns("problem3", ["cells", "state", "edge"], ["energy_per_Km"]), 0, 1e-6
        )
    ],
    "resonance": [Check("mean m", _columns("resonance", ["t_s"], _MEAN), 1e-5)],
    "convergence": [
        Check("error", _columns("convergence", ["scheme", "alpha", "steps"], ["error"]), 0, 1e-6),
        Check("slope", lambda r: orders.full_equation(r.data("convergence")).stack(), 1e-5),
    ],
    "stability": [Check("runs that gain energy", _unstable_runs, 2)],
    "predicted_stability": [Check("growth", _columns("predicted_stability", _RUN, _GROWTH), 1e-7)],
    "amplification": [
        Check("growth", _growth, 1e-7),
        Check("measured growth", _measured_growth, 0, 1e-3),
    ],
    "standing": [Check("final over first energy", _standing, 1e-3)],
    "work_precision": [
        Check("error", _settings("error"), 1e-7, 0.01),
        Check("demag evaluations", _settings("demag_evaluations"), 0, 0.01),
    ],
}


def _values(experiment: str) -> Callable[[Results], pd.Series]:
    return _columns(experiment, ["case", "quantity"], ["value"])


def _but_the_gated_spin(results: Results) -> pd.Series:
    return _values("samples")(results).drop("gated spin", level="case")


def _error_of_the_gated_spin(results: Results) -> pd.Series:
    """Not its value, since round-off may choose another row as the worst."""
    rows = results.data("samples").set_index("case").loc[["gated spin"]]
    return (rows.value - rows.reference).abs()


def _magnets_that_gain(results: Results) -> pd.Series:
    runs = results.data("magnet_stability")
    return (runs.energy_ratio > 1.01).groupby([runs.magnet, runs.scheme]).sum()


# These have run on one kind of CPU only. So each tolerance is what the method itself leaves open.
VALIDATION_CHECKS = {
    "pinning": [Check("field (T)", _values("pinning"), 1e-3)],
    "dmi": [Check("tilt and radius", _values("dmi"), 0, 1e-5)],
    "kittel": [Check("frequency", _values("kittel"), 0, 1e-5)],
    "currents": [Check("mean m", _values("currents"), 1e-5)],
    "langevin": [Check("mean m", _values("langevin"), 0.015)],
    "magnet_order": [
        Check(
            "error",
            _columns("magnet_order", ["magnet", "scheme", "alpha", "steps"], ["error"]),
            0,
            1e-3,
        )
    ],
    "magnet_stability": [Check("runs that gain energy", _magnets_that_gain, 1)],
    "modes": [Check("curvature, frequency and decay rate", _values("modes"), 0, 1e-5)],
    "barriers": [Check("barrier and field", _values("barriers"), 0, 1e-4)],
    "samples": [
        Check("each value but the gated spin's", _but_the_gated_spin, 0, 1e-4),
        Check("the gated spin's error", _error_of_the_gated_spin, 1e-5),
    ],
}


def agrees(name: str, check: Check, fresh: Results, shipped: Results) -> bool:
    """Prints what it finds. A value that only one side has is a difference too."""
    both = pd.concat({"fresh": check.values(fresh), "shipped": check.values(shipped)}, axis=1)
    close = np.isclose(both.fresh, both.shipped, check.relative, check.absolute, equal_nan=True)
    if check.judged:
        largest = (both.fresh - both.shipped).abs().max()
        print(
            f"{'agrees ' if close.all() else 'DIFFERS'} {name}: {check.quantity}, within "
            f"{check.absolute:g} + {check.relative:g} of the value (largest gap {largest:.2g})"
        )
    else:
        print(f"reports {name}: {check.quantity}")
    for where, row in (both[~close] if check.judged else both).iterrows():
        print(f"    {where}: {row.fresh:.6g} here, {row.shipped:.6g} shipped")
    return bool(close.all()) or not check.judged


def verify(fresh: Results, shipped: Results, experiments: list[str]) -> bool:
    agreed, checks = True, CHECKS | VALIDATION_CHECKS
    for name in experiments:
        if name not in checks or not shipped.has(name):
            agreed = False
            lack = "the shipped results lack it" if name in checks else "paper/verify.py lacks it"
            print(f"UNCHECKED {name}: {lack}")
            continue
        for check in checks[name]:
            agreed &= agrees(name, check, fresh, shipped)
    return agreed


if __name__ == "__main__":
    first, second, *names = sys.argv[1:]
    sys.exit(not verify(Results(Path(first)), Results(Path(second)), names))
