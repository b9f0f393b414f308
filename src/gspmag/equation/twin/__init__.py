"""The one place that knows of mixed precision.

A large magnet in double precision has a twin in single precision. A register then holds twice the
cells, and half the bytes move, which halves the time. A method says what error it can afford, and
gets its arrays and its fields from here.
"""

from gspmag.equation.twin.changes import RunningField
from gspmag.equation.twin.gear import ON_MODEL, Gear
from gspmag.equation.twin.single import for_differences, never, round_off, stored_differences
from gspmag.equation.twin.workspace import Workspace

__all__ = [
    "ON_MODEL",
    "Gear",
    "RunningField",
    "Workspace",
    "for_differences",
    "never",
    "round_off",
    "stored_differences",
]
