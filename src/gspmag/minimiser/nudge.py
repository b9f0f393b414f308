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
    weights = random.standard_normal((3, *map(len, waves)))
    for component, field in zip(out, weights, strict=True):  # one at a time, to save memory
        for basis in waves:
            field = np.einsum("abc,an->bcn", field, basis)
        component[...] = field
    out *= ANGLE * (1 - _ROUGH) / np.sqrt(np.einsum("iabc,iabc->abc", out, out).max())
    for component in out:
        component += ANGLE * _ROUGH * (random.random(component.shape, np.float32) - 0.5)
