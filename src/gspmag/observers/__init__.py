"""What watches a run: further columns, snapshots, a condition to stop at, and a moving window."""

from collections.abc import Iterable
from typing import Any

from gspmag.observers.column import Column
from gspmag.observers.snapshots import Snapshots
from gspmag.observers.until import Until
from gspmag.observers.window import Window
from gspmag.stages.watch import Observer

__all__ = ["Column", "Snapshots", "Until", "Window"]


def listed(observers: Any) -> list[Observer]:
    """One or several. A bare name or function is a column."""
    several = isinstance(observers, Iterable) and not isinstance(observers, str)
    if isinstance(observers, dict):
        return [Column(quantity, name=name) for name, quantity in observers.items()]
    given = observers if several else [observers]
    found = [entry if isinstance(entry, Observer) else Column(entry) for entry in given]
    if sum(isinstance(entry, Window) for entry in found) > 1:
        raise ValueError("observers may hold only one Window. For two axes, give it axis='xy'")
    return list(dict.fromkeys(found))
