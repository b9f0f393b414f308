"""Tells whether a call in Python is the one that wrote a checkpoint."""

import hashlib
import json
from dataclasses import astuple
from pathlib import Path

from gspmag.io.checkpoint import Checkpoint
from gspmag.stages import Stage
from gspmag.stepping.model import Model


def _description(model: Model, stage: Stage, tag: str, start: float, with_B: bool) -> bytes:
    """All but m. A B(t) is known by samples. Stored checkpoints hang on each byte of this."""
    duration = stage.arguments().get("duration", 0.0)
    applied = [model.zeeman.tesla(start + duration * n / 997) for n in range(998) if with_B]
    mesh = model.grid.mesh
    box = mesh.cells, mesh.cell_size, *mesh.periodic  # as in format 1, where no axis is periodic
    magnet = box, astuple(model.material), model.demag is not None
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
