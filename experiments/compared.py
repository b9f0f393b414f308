"""For the experiments whose rows hold a value beside its reference."""

from collections.abc import Iterable, Mapping

import pandas as pd

import gspmag as gs

# A quantity, its value and its reference. That is NaN where paper/published.py holds it.
Compared = tuple[str, float, float]


def at_rest(sim: gs.Simulation) -> gs.Simulation:
    if not sim.minimize().converged:
        raise RuntimeError("the magnet did not come to rest")
    return sim


def beside_references(cases: Mapping[str, Iterable[Compared]]) -> pd.DataFrame:
    rows = [(case, *row) for case, own in cases.items() for row in own]
    return pd.DataFrame(rows, columns=["case", "quantity", "value", "reference"])
