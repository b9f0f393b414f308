"""One spin wave on a uniform state, with exchange alone: its growth in a run of the solver.

x is dt times the wave's frequency. Growth is the share by which a step raises the amplitude.
"""

import warnings

import numpy as np
from numpy.typing import ArrayLike

import gspmag as gs

_CELL, _MS, _A = 4e-9, 8e5, 1.3e-11  # only x counts, so any will do
_START, _LEAST, _MOST = 1e-9, 1e-13, 1e-4  # amplitudes: above round-off, and still linear


def measured_growth(scheme: str, alpha: float, m: ArrayLike, x: float, most_steps: int) -> float:
    """By the solver, on two cells. They hold just one wave: their difference."""
    unit = np.asarray(m) / np.linalg.norm(m)
    # With this gamma the solver's Gilbert form is the paper's equation.
    material = gs.Material(_MS, _A, alpha, gamma=2.211e5 * (1 + alpha**2))
    dt = x / (2.211e5 * _MS * 2 * (material.exchange_length / _CELL) ** 2)
    tilt = _START * np.cross(unit, (0.3, -0.8, 0.5))
    start = np.reshape([unit + tilt, unit - tilt], (2, 1, 1, 3))
    mesh = gs.Mesh((2, 1, 1), (_CELL,) * 3)
    sim = gs.Simulation(mesh, material, start, demag=False, threads=1, progress=False)
    sizes = [_START]
    with warnings.catch_warnings(action="ignore", category=gs.InputWarning):  # of the gain
        while len(sizes) <= most_steps and _LEAST < sizes[-1] < _MOST:
            sim.step(sim.t + dt, scheme, dt)
            sizes.append(float(np.linalg.norm(np.diff(sim.m, axis=0))))
    # The wave is elliptical, so its size wobbles. A taper keeps that out of the slope.
    logs = np.log(sizes[len(sizes) // 4 :])
    taper = np.sin(np.pi * (np.arange(len(logs)) + 0.5) / len(logs))
    return float(np.expm1(np.polyfit(np.arange(len(logs)), logs, 1, w=taper)[0]))
