"""The terms of the effective field, one file each."""

from typing import Protocol

from gspmag.magnet.grid import Array


class Term(Protocol):
    """`m` and `out` are vector fields in the layout of `Grid`; `t` is in seconds."""

    def field(self, m: Array, t: float, out: Array) -> None:
        """Write the field, in units of Ms."""

    def energy(self, m: Array, t: float) -> float:
        """In joules. The field is -dE/dm / (mu0 Ms^2 V) in a cell of volume V."""
