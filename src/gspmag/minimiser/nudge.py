"""The small, seeded disturbance that tells a saddle from a minimum.

A descent never shrinks the part of m that lies along a direction of negative curvature. So once
m has been nudged near its end point, the torque can only vanish again at a true minimum.
"""

import numpy as np

from gspmag.magnet.grid import Array, Grid

ANGLE = 0.01  # radians, at most
_SEED = 0
_WAVES = 4  # cosines along each axis, the constant one included
_ROUGH = 0.05  # the share of cell-to-cell noise, for the modes that no long wave overlaps


def nudge(grid: Grid, attempt: int, out: Array) -> None:
    """Write a random field of vectors no longer than ANGLE."""
    random = np.random.default_rng([_SEED, attempt])
    waves = [
        np.cos(np.pi * np.outer(np.arange(min(_WAVES, n)), np.arange(n) + 0.5) / n)
        for n in grid.shape
    ]
    field = random.standard_normal((3, *map(len, waves)))
    for basis in waves:
        field = np.einsum("iabc,an->ibcn", field, basis)
    field *= (1 - _ROUGH) / np.sqrt((field * field).sum(axis=0).max())
    field += _ROUGH * (random.random(field.shape, np.float32) - 0.5)
    np.multiply(field, ANGLE, out=out, casting="same_kind")
