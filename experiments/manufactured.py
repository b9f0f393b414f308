"""The paper's examples with a known solution, in one or three dimensions:

    m_e = (cos(theta) sin(t), sin(theta) sin(t), cos(t)),   theta = the product of s^2 (1 - s)^2

over the coordinates s, times `amplitude`. The source is taken at the start of each step.
"""

import hashlib
import inspect
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from experiments import compiled_system
from experiments.compiled_system import LAST_READING, REST, SOLVES, SOURCE, CompiledSystem, lap
from experiments.job import Parameters
from gspmag import Mesh, schemes
from gspmag.kernels.jit import Kernel, kernel
from gspmag.magnet.grid import Array, Grid
from gspmag.stepping import heat, system


@cache
def _compiled(scheme: str) -> tuple[Kernel | None, Kernel]:
    module = schemes.load(scheme)
    rows = {inspect.getmodule(getattr(item, "py_func", module)) for item in vars(module).values()}
    linked = sorted(
        inspect.getfile(part) for part in {compiled_system, heat, system, *rows} if part
    )
    tag = hashlib.sha256(b"".join(Path(path).read_bytes() for path in linked)).hexdigest()[:8]
    start = kernel(module.start, tag) if hasattr(module, "start") else None
    return start, kernel(module.advance, tag)


def discrete_laplacian(values: Array, spacing: tuple[float, ...]) -> Array:
    total = np.zeros_like(values)
    for axis, d in enumerate(spacing):
        first, last = values.take([0], axis), values.take([-1], axis)
        total += np.diff(values, 2, axis, prepend=first, append=last) / d**2
    return total


def pattern(mesh: Mesh, dimensions: int, amplitude: float, source: str) -> Array:
    """cos(theta), sin(theta) and their Laplacians, along the last axis."""
    coordinates = mesh.centres()[:dimensions]
    bumps = [s**2 * (1 - s) ** 2 for s in coordinates]
    theta = amplitude * np.prod(bumps, axis=0)
    cos, sin = np.cos(theta), np.sin(theta)
    if source == "discrete":
        curvatures = [discrete_laplacian(part, mesh.cell_size) for part in (cos, sin)]
        return np.stack([cos, sin, *curvatures], axis=-1)
    gradient_squared = laplacian = np.zeros_like(theta)
    for axis, s in enumerate(coordinates):
        others = amplitude * np.prod(bumps[:axis] + bumps[axis + 1 :], axis=0)
        gradient_squared = gradient_squared + (others * 2 * s * (1 - s) * (1 - 2 * s)) ** 2
        laplacian = laplacian + others * (2 - 12 * s + 12 * s**2)
    curvatures = [
        -sin * laplacian - cos * gradient_squared,
        cos * laplacian - sin * gradient_squared,
    ]
    return np.stack([cos, sin, *curvatures], axis=-1)


def resolutions(study: Parameters) -> Iterator[tuple[list[int], int]]:
    for cells in study["cells"]:
        for steps in study["steps"]:
            yield cells, steps


class ExampleRun:
    """One scheme on one grid with one time step."""

    def __init__(self, study: Parameters, scheme: str, cells: list[int], steps: int) -> None:
        padding = [1] * (3 - len(cells))
        sizes: Any = [edge / n for edge, n in zip(study["box"], cells, strict=True)] + padding
        mesh = Mesh((*cells, *padding), sizes)  # type: ignore[arg-type]
        grid, dt = Grid(mesh), study["T"] / steps
        shape = grid.inward(pattern(mesh, len(cells), study["amplitude"], study["source"]))
        self._system = CompiledSystem(
            float(study["alpha"]),
            dt,
            heat.HeatSolver(grid, dt).factors,
            heat.HeatSolver(grid, study["alpha"] * dt).factors,
            np.ascontiguousarray(shape.reshape(4, -1)),
            np.array([0.0, 0.0, 1.0]),
            np.zeros(4, np.int64),
            np.zeros(3, np.int64),
        )
        self._fields = tuple(tuple(grid.zeros(grid.cells) for _ in range(3)) for _ in range(3))
        self._fields[0][2][:] = 1
        self._start, self._advance = _compiled(scheme)
        self.description = {key: value for key, value in study.items() if key != "schemes"} | {
            "scheme": scheme,
            "box": " x ".join(f"{edge:g}" for edge in study["box"]),
            "cells": " x ".join(map(str, cells)),
            "steps": steps,
            "dx": sizes[0],
            "dt": dt,
        }

    def advance(self, steps: int, lap_cost: float = 0.0) -> dict[str, float]:
        """Returns the seconds spent in each part, less `lap_cost` for each reading of the clock."""
        state = self._system
        lap(state.nanoseconds, state.laps, REST)
        state.nanoseconds[:LAST_READING] = state.laps[:] = 0
        if self._start and state.now[0] == 0:
            self._start(state, *self._fields)
        self._advance(state, *self._fields, steps)
        lap(state.nanoseconds, state.laps, REST)
        seconds = state.nanoseconds[:LAST_READING] * 1e-9 - lap_cost * state.laps
        return {
            "step_s": seconds[REST] + seconds[SOLVES],
            "solves_s": seconds[SOLVES],
            "source_s": seconds[SOURCE],
            "heat_solves": int(state.laps[SOLVES]),
        }

    def differences(self) -> Array:
        """From the exact solution, in each component and cell."""
        _, sin, cos = self._system.now
        exact = [sin * self._system.pattern[0], sin * self._system.pattern[1], cos]
        differences = np.array([m - e for m, e in zip(self._fields[0], exact, strict=True)])
        if not np.isfinite(differences).all():
            raise FloatingPointError(f"m is not finite in {self.description}")
        return differences
