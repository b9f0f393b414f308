"""A field, saved again and again."""

import os
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from gspmag.equation.model import State
from gspmag.magnet import checks
from gspmag.magnet.grid import Array
from gspmag.observers import measuring
from gspmag.observers.column import checked_name
from gspmag.observers.measuring import Given
from gspmag.observers.quantities import find
from gspmag.stages.watch import Observer

Store = Callable[[int, float, Array], None]


class Snapshots(Observer):
    """A field by name, or a function of the simulation that gives a value for each cell.

    `to` is a folder for NAME_000000.ovf and so on, or a function of the index, the time and the
    values. Without it they are kept in `values`. A further run adds to them, and to `times`.
    """

    def __init__(
        self,
        quantity: Given = "m",
        every: float | None = None,
        to: str | os.PathLike[str] | Store | None = None,
        region: Any = None,
        name: str | None = None,
    ) -> None:
        self.quantity, self._region = measuring.checked(quantity), region
        self.every = None if every is None else checks.positive("every", every)
        self.name = measuring.name_of(quantity) if name is None else checked_name(name)
        self.unit = "1"
        if isinstance(quantity, str):
            if not (known := find(quantity)).is_field:
                raise ValueError(f"Snapshots needs a field, but {quantity} is for a Column")
            self.unit = known.unit
        if not (to is None or callable(to) or isinstance(to, str | os.PathLike)):
            raise TypeError(f"to must be a folder or a function, not {to!r}")
        if to is not None and not callable(to) and set(self.name) & set('<>/\\:"|?*'):
            raise ValueError(f"{self.name!r} cannot name a file. Give Snapshots another name")
        self._to = to
        self._times: list[float] = []
        self._values: list[Array] = []
        self._last: list[float] = []  # its time and its checksum

    @property
    def times(self) -> Array:
        return np.array(self._times)

    @property
    def values(self) -> Array:
        """Shaped (times, nx, ny, nz) or (times, nx, ny, nz, components)."""
        if self._to is not None:
            raise ValueError("these snapshots are not in memory, since `to` was given")
        return np.array(self._values)

    def description(self) -> Any:
        given = measuring.name_of(self.quantity), self.name, self._to is None
        return *given, measuring.described_region(self._region)

    def check(self, term_names: Iterable[str]) -> None:
        if isinstance(self.quantity, str) and not find(self.quantity, term_names).by_cell:
            raise ValueError(f"Snapshots needs a field, but {self.quantity} is for a Column")

    def _target(self) -> Path | None:
        to = self._to
        return None if to is None or callable(to) else Path(to).resolve() / self.name

    def begin(self) -> None:
        super().begin()
        targets = [o._target() for o in self.stage.observers if isinstance(o, Snapshots)]
        if (own := self._target()) and targets.count(own) > 1:
            raise ValueError(f"two Snapshots would both write {own}_000000.ovf. Give one a name")

    def look(self) -> None:
        model, index = self.model, len(self._times)
        sample = measuring.sample_on_track(model, self._region)
        values = np.array(measuring.measure(self.quantity, sample, self.simulation))
        if values.shape[:3] != sample.mesh.cells or values.dtype.kind not in "biuf":
            raise ValueError(
                f"{self.name} must return real numbers for each of the {sample.mesh.cells} cells"
            )
        last, self._last = self._last, [model.t, zlib.crc32(values.tobytes())]
        if last == self._last and self.stage.in_time:  # one run begins as the other ended
            return
        if callable(self._to):
            self._to(index, model.t, values)
        elif target := self._target():
            from gspmag.io.ovf import write_ovf

            target.parent.mkdir(parents=True, exist_ok=True)
            title = f"{self.name}, t = {model.t:.9g} s"
            write_ovf(f"{target}_{index:06d}.ovf", sample.mesh, values, title, self.unit)
        else:
            self._values.append(values)
        self._times.append(model.t)

    def state(self) -> State:
        return {"times": self.times, "values": self._values, "last": self._last}

    def restore(self, state: State) -> None:
        self._times, self._values = state["times"].tolist(), state["values"]
        self._last = state["last"]
