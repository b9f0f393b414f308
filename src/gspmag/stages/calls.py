"""Tells whether a call in Python is the one that wrote a checkpoint."""

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np

from gspmag.equation.model import Model
from gspmag.io.checkpoint import Checkpoint
from gspmag.magnet.by_cell import on_mesh
from gspmag.magnet.description import FIRST_CONSTANTS, described, described_material
from gspmag.stages import Stage
from gspmag.terms.term import Term


def _described_term(name: str, term: Term, model: Model, times: list[float]) -> Any:
    """A signal is known by samples and edges, and a slow term by its field in one fixed state."""
    if name in model.equation.slow:
        probe, field = model.grid.vector_field(), model.grid.vector_field()
        probe[...] = np.random.default_rng(0).random(probe.shape) - 0.5
        probe /= np.linalg.norm(probe, axis=0)
        samples = []
        for t in times[::332]:
            model.equation.slow[name].field(probe, t, field)
            samples.append(described(field))
        return name, samples
    constants = [
        described(on_mesh(key, getattr(term, key), model.grid.mesh, check))
        for key, check in term.checks.items()
    ]
    return name, constants, [term.signals(t) for t in times], term.edges


def _description(model: Model, stage: Stage, tag: str, start: float, with_B: bool) -> bytes:
    """All but m. A B(t) is known by samples. Stored checkpoints hang on each byte of this."""
    duration = stage.arguments().get("duration", 0.0)
    times = [start + duration * n / 997 for n in range(998)]
    applied = [model.zeeman.tesla(t) for t in times if with_B]
    mesh = model.grid.mesh
    box = mesh.cells, mesh.cell_size, *mesh.periodic  # as in format 1, where no axis is periodic
    constants = list(described_material(model.body.material).items())
    first, later = constants[:FIRST_CONSTANTS], constants[FIRST_CONSTANTS:]
    magnet = [box, [value for _, value in first], model.demag is not None, *later]
    own = [(name, term) for name, term in model.equation.terms.items() if term in model.terms]
    magnet += [_described_term(name, term, model, times) for name, term in own]
    if model.frozen is not None:
        magnet.append(described(model.frozen))
    if with_B and model.zeeman.edges:
        magnet.append(model.zeeman.edges)
    return json.dumps([magnet, start, applied, stage.name, stage.arguments(), tag]).encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Call:
    """One call with a checkpoint. Its `key` tells it from any other, on any other magnet."""

    def __init__(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> None:
        m = model.m.tobytes()
        self.key = _digest(_description(model, stage, checkpoint.tag, model.t, True) + m)
        self._start_t = self._stop_t = model.t
        self._start_m = self._stop_m = _digest(m)
        self._request = self._request_of(model, stage, checkpoint)

    def _request_of(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> tuple[Path, str]:
        text = _description(model, stage, checkpoint.tag, self._start_t, not stage.sets_B)
        return Path(checkpoint.path).resolve(), _digest(text)

    def stopped(self, model: Model) -> None:
        self._stop_t, self._stop_m = model.t, _digest(model.m.tobytes())

    def is_repeated(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> bool:
        """As when a notebook's cell is run again after Ctrl-C, and may have set m as before."""
        return (
            Path(checkpoint.path).exists()
            and model.t in (self._start_t, self._stop_t)
            and _digest(model.m.tobytes()) in (self._start_m, self._stop_m)
            and self._request_of(model, stage, checkpoint) == self._request
        )
