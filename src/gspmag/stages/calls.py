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
from gspmag.magnet.varying import clock_at
from gspmag.stages import Stage
from gspmag.stages.track import Track
from gspmag.terms.formula import Formula
from gspmag.terms.term import Term


def _described_term(name: str, term: Term, model: Model, times: list[float]) -> Any:
    """A signal is known by samples and edges, and a user's code by its field in one fixed state."""
    equation = model.equation
    if name in equation.slow or isinstance(term, Formula):
        probe, field = model.grid.vector_field(), model.grid.vector_field()
        probe[...] = np.random.default_rng(0).random(probe.shape) - 0.5
        probe /= np.linalg.norm(probe, axis=0)
        samples = []
        for t in times[::332]:
            if name in equation.slow:
                equation.slow[name].field(probe, t, field)
            else:
                equation.local_field(name, t, probe, field)
            samples.append(described(field))
        return name, samples
    constants = [
        described(on_mesh(key, getattr(term, key), model.grid.mesh, check))
        for key, check in term.checks.items()
    ]
    return name, constants, [term.signals(t) for t in times], term.edges


def _later_features(model: Model, times: list[float]) -> dict[str, Any]:
    """Each counts only where it is in use, so that stored checkpoints keep their keys."""
    masks, equation = model.masks, model.equation
    is_smooth = masks.shape is not None and masks.shape.dtype != bool
    features = {
        "fill": is_smooth and [described(masks.shape), masks.smooth_bonds],
        "demag": isinstance(masks.demag, np.ndarray) and described(masks.demag),
        "images": model.grid.mesh.images,
        "window": any(cells := Track.of(model).cells) and cells,
        "no precession": not model.precession,
        "signals": [
            [list(map(clock_at(t), equation.constants_signals)) for t in times],
            [list(map(float, getattr(s, "edges", ()))) for s in equation.constants_signals],
        ]
        if equation.varying
        else None,
    }
    return {name: value for name, value in features.items() if value}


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
    if features := _later_features(model, times):
        magnet.append(features)
    return json.dumps([magnet, start, applied, stage.name, stage.identity(), tag]).encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Call:
    """One call with a checkpoint. Its `key` tells it from any other, on any other magnet."""

    def __init__(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> None:
        m = model.m.tobytes()
        self.key = _digest(_description(model, stage, checkpoint.tag, model.t, True) + m)
        self._start_t = self._stop_t = model.t
        self._start_m = self._stop_m = _digest(m)
        self._requests = [self._request_of(model, stage, checkpoint)]

    def _request_of(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> tuple[Path, str]:
        text = _description(model, stage, checkpoint.tag, self._start_t, not stage.sets_B)
        return Path(checkpoint.path).resolve(), _digest(text)

    def stopped(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> None:
        if any(Track.of(model).cells):  # a moving window has changed the constants by cell
            self._requests[1:] = [self._request_of(model, stage, checkpoint)]
        self._stop_t, self._stop_m = model.t, _digest(model.m.tobytes())

    def is_repeated(self, model: Model, stage: Stage, checkpoint: Checkpoint) -> bool:
        """As when a notebook's cell is run again after Ctrl-C, and may have set m as before."""
        return (
            Path(checkpoint.path).exists()
            and model.t in (self._start_t, self._stop_t)
            and _digest(model.m.tobytes()) in (self._start_m, self._stop_m)
            and self._request_of(model, stage, checkpoint) in self._requests
        )
