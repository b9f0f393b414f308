"""The constants of an equation that follow signals in time."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gspmag.magnet.body import Body
from gspmag.magnet.varying import Function, Varying, clock_at
from gspmag.terms.term import Term

_ROUND_OFF = 1e-12  # of its largest part, by which a constant may pass below 0


def _distinct_cells(spread: Varying) -> Any:
    """Rows of the base and the patterns. Regions make few."""
    columns = np.broadcast_arrays(spread.base, *(pattern for pattern, _ in spread.parts))
    rows = np.stack([np.ravel(column) for column in columns], axis=1)
    whole = rows.view(f"V{rows.strides[0]}").ravel()
    return rows[np.unique(whole, return_index=True)[1]]


class VaryingConstants:
    def __init__(self, body: Body, terms: Iterable[Term]) -> None:
        material = body.material
        given = [*vars(material).values(), *material.cubic_axes]
        given += [value for term in terms for value in term.constants_given()]
        constants = [value for value in given if isinstance(value, Varying)]
        self.names = {constant.name for constant in constants}
        signals = {id(signal): signal for constant in constants for _, signal in constant.parts}
        self.signals: list[Function] = list(signals.values())
        self.places = {key: place for place, key in enumerate(signals)}
        self._limited = [
            (c, _distinct_cells(body.in_time(c)), [self.places[id(s)] for _, s in c.parts])
            for c in constants
            if c.limit
        ]

    def values(self, t: float) -> list[float]:
        """Of the signals. Refuses those that take a constant out of its range."""
        values = list(map(clock_at(t), self.signals))
        for constant, rows, places in self._limited:
            factors = [1.0, *(values[place] for place in places)]
            if (least := float((rows @ factors).min())) <= 0:
                negligible = -least <= _ROUND_OFF * np.abs(rows * factors).max()
                assert constant.limit
                constant.limit(f"{constant.name} at t = {t:g} s", 0.0 if negligible else least)
        return values
