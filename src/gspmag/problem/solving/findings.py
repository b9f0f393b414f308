"""The files of a stage that finds modes, a barrier or a vanishing field."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.problem.solving.folder import Folder, write_csv

_ENDINGS = {"fold": ", at a fold", "symmetry": ", as a symmetry breaks", "jump": ", by a jump"}


@dataclass(frozen=True)
class Findings:
    """Of the stage with that `number`."""

    folder: Folder
    number: int
    mesh: Mesh
    write_ovf: Callable[..., None]

    def write(self, stage: Any) -> list[str]:
        """The table and the states. Returns the result in words."""
        result = stage.result()
        columns = {name: values.tolist() for name, values in result.table().items()}
        path = self.folder.finding(self.number, stage.name, "csv")
        write_csv(path, columns, zip(*columns.values(), strict=True))
        writers = {"modes": self._modes, "barrier": self._barrier}
        lines = writers.get(stage.name, self._vanishing)(result)
        return [f"stage[{self.number}]: {line}" for line in lines]

    def _save(self, group: str, name: str, values: Array, title: str) -> None:
        self.write_ovf(self.folder.field(self.number, group, name), self.mesh, values, title)

    def _modes(self, result: Any) -> list[str]:
        for number, (f, shape) in enumerate(zip(result.frequency, result.shape, strict=True), 1):
            for part in ("real", "imag"):
                title = f"mode {number}, {part}, f = {f:.9g} Hz"
                self._save("modes", f"mode{number:03d}_{part}", getattr(shape, part), title)
        listed = ", ".join(f"{f / 1e9:.5g}" for f in result.frequency)
        return [f"modes at {listed} GHz", *filter(None, [result.note])]

    def _barrier(self, result: Any) -> list[str]:
        for number, (energy, m) in enumerate(zip(result.energies, result.states, strict=True)):
            self._save("barrier", f"image{number:03d}", m, f"image {number}, E = {energy:.9g} J")
        self._save("barrier", "saddle", result.states[result.saddle], "saddle")
        forward, backward = result.in_kT(300)
        return [
            f"the barrier is {result.forward:.5g} J, or {forward:.4g} kT at 300 K. "
            f"The way back takes {result.backward:.5g} J, or {backward:.4g} kT"
        ]

    def _vanishing(self, result: Any) -> list[str]:
        self._save("vanishing_field", "last_state", result.state, f"B = {result.fields[-1]:.9g} T")
        if not np.isfinite(result.field):
            return [f"the state does not vanish, up to {result.fields[-1] * 1e3:.5g} mT"]
        field = f"{result.field * 1e3:.6g} +- {result.error * 1e3:.1g} mT"
        return [f"the state vanishes at {field}{_ENDINGS.get(result.kind, '')}"]
