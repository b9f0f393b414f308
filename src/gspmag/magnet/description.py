"""Constants as JSON, for the keys that tell one problem's checkpoint from another's."""

import hashlib
from dataclasses import fields
from typing import Any

import numpy as np

from gspmag.magnet.bonds import Bonds
from gspmag.magnet.material import Material
from gspmag.magnet.varying import Varying

FIRST_CONSTANTS = 6  # that the keys of format 1 hold. The later ones count only where they are set


def described(value: Any) -> Any:
    """Of a `Varying` it leaves out the signals."""
    if isinstance(value, Varying):
        return ["varying", described((value.base, *(pattern for pattern, _ in value.parts)))]
    if isinstance(value, Bonds):
        return [described(part) for part in vars(value).values()]
    if isinstance(value, dict):
        return sorted(value.items())
    if isinstance(value, np.ndarray):
        return [value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
    return [described(part) for part in value] if isinstance(value, tuple) else value


def described_material(material: Material) -> dict[str, Any]:
    """Of one with no functions among its constants."""
    values = {entry: described(getattr(material, entry.name)) for entry in fields(material)}
    return {
        entry.name: value
        for index, (entry, value) in enumerate(values.items())
        if index < FIRST_CONSTANTS or value != described(entry.default)
    }
