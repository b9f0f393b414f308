"""Checkpoint files: an .npz archive of arrays, with the rest of the state as JSON in `header`."""

import json
import os
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from gspmag.errors import InputError
from gspmag.io.atomic import replacing
from gspmag.magnet import checks

FORMAT = "gspmag checkpoint"
# In 1 the rows of a run lack B. In 1 and 2 the minimiser's pairs are not preconditioned, and there
# are no observers.
VERSION = 3


@dataclass(frozen=True)
class Checkpoint:
    """Save to `path` after each `every` seconds of work, and on Ctrl-C or SIGTERM.

    The same call on the same problem carries on from the file, and so does the same call on the
    simulation that was stopped. It refuses the file of another problem, or of another `tag`.
    """

    path: str | os.PathLike[str]
    every: float = 60.0
    tag: str = ""

    def __post_init__(self) -> None:
        checks.not_negative("every", self.every)


def save(path: str | os.PathLike[str], key: str, state: dict[str, Any]) -> None:
    arrays: dict[str, Any] = {}

    def set_aside(array: np.ndarray) -> dict[str, str]:
        name = f"array_{len(arrays)}"
        arrays[name] = array
        return {"array": name}

    header = {"format": FORMAT, "version": VERSION, "key": key, "state": state}
    text = json.dumps(header, default=set_aside)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        np.savez(file, header=np.frombuffer(text.encode(), np.uint8), **arrays)


def load(path: str | os.PathLike[str], key: str) -> dict[str, Any]:
    advice = "Move it away to start again."
    try:
        with zipfile.ZipFile(path) as archive:
            if archive.testzip() is not None:
                raise ValueError("a checksum is wrong")
        with np.load(path) as arrays:
            header = json.loads(
                arrays["header"].tobytes(),
                object_hook=lambda item: arrays[item["array"]] if set(item) == {"array"} else item,
            )
        kind, version, saved_key = header["format"], int(header["version"]), header["key"]
        state: dict[str, Any] = header["state"]
    except PermissionError:
        raise
    except Exception as error:  # what zipfile, numpy and json raise on damage has no common base
        raise InputError(f"{path}: this checkpoint is damaged ({error}). {advice}") from None
    if kind != FORMAT or version > VERSION:
        raise InputError(
            f"{path}: this is {kind} version {version}, and this gspmag reads {FORMAT} up to "
            f"version {VERSION}. Upgrade gspmag."
        )
    if saved_key != key:
        raise InputError(f"{path}: this checkpoint belongs to a different problem. {advice}")
    return state
