"""The lowest modes of four magnets: beside a closed form, stored values and a dense matrix."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import gspmag as gs
from experiments import resonance
from experiments.compared import Compared, at_rest, beside_references
from experiments.job import Job, main


def _numbered(quantity: str, values: np.ndarray) -> list[tuple[str, float]]:
    return [(f"{quantity} {number}", value) for number, value in enumerate(values, start=1)]


def _cell() -> Iterator[Compared]:
    """Kittel's mode of an infinite film."""
    material, B = gs.Material(8e5, 1.3e-11, 0.01), 0.1
    mesh = gs.Mesh((1, 1, 1), (5e-9,) * 3, periodic="xy")
    sim = gs.Simulation(mesh, material, (1, 0, 0), (B, 0, 0), threads=1)
    mode, per_tesla, across = sim.modes(1), material.gamma / gs.MU0, B + gs.MU0 * 8e5
    yield "curvature", sim.stability().curvature, B
    yield "frequency 1", mode.frequency[0], per_tesla * np.sqrt(B * across) / (2 * np.pi)
    yield "decay rate 1", mode.decay_rate[0], 0.01 * per_tesla * (B + across) / 2


def _resonance() -> Iterator[Compared]:
    sim = at_rest(resonance.tilted())
    yield "curvature", sim.stability().curvature, np.nan
    found = sim.modes(6)
    yield from ((*row, np.nan) for row in _numbered("frequency", found.frequency))
    *_, second, first = found.frequency[np.linalg.norm(found.mean, axis=1).argsort()]
    yield "frequency, strongest", first, np.nan
    yield "frequency, second", second, np.nan


def _platelet() -> Iterator[Compared]:
    """magnum.np's example of its eigensolver."""
    mesh, Ms = gs.Mesh((40, 40, 1), (2.5e-9, 2.5e-9, 3e-9)), 1 / gs.MU0
    material = gs.Material(Ms, 5.71e-9**2 * gs.MU0 * Ms**2 / 2, 0.01, gamma=2.21276e5)
    sim = at_rest(gs.Simulation(mesh, material, (0, 0, 1), (0, 0, 1.2), threads=1))
    yield from ((*row, np.nan) for row in _numbered("frequency", sim.modes(5).frequency))


def _dense_matrices(sim: gs.Simulation, inside: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """m x, and the stiffness in A/m, on two tilts for each cell. From differences of the field."""
    rest, step = sim.m, 1e-4
    m = rest[inside]
    first = np.cross(m, (0.1, 0.2, 1))
    first /= np.linalg.norm(first, axis=-1, keepdims=True)
    tilts = np.stack([first, np.cross(m, first)], axis=1)
    along = np.einsum("ck,ck->c", m, sim.field()[inside])
    stiffness = np.diag(along.repeat(2))
    for column, (cell, tilt) in enumerate(np.ndindex(len(m), 2)):
        for sign in (1, -1):
            tilted = rest.copy()
            tilted[tuple(np.argwhere(inside)[cell])] += sign * step * tilts[cell, tilt]
            sim.m = tilted
            across = np.einsum("ctk,ck->ct", tilts, sim.field()[inside])
            stiffness[:, column] -= sign * across.ravel() / (2 * step)
    return np.kron(np.eye(len(m)), [[0, -1], [1, 0]]), stiffness


def _mixed() -> Iterator[Compared]:
    """Two materials, a hole and DMI."""
    mesh, count = gs.Mesh((12, 9, 1), (3e-9, 3e-9, 2e-9)), 4
    inside, left = np.ones(mesh.cells, bool), np.indices(mesh.cells)[0] < 5
    inside[6:8, 3:5] = False
    Ms, A, alpha = (np.where(left, *pair) for pair in ((8e5, 5e5), (1.3e-11, 8e-12), (1e-3, 3e-3)))
    material = gs.Material(Ms, A, alpha, Ku=2e4, D_interface=5e-4)
    sim = gs.Simulation(mesh, material, (1, 0.3, 0), (0.1, 0.03, 0), threads=1, shape=inside)
    found = at_rest(sim).modes(count)
    turn, stiffness = _dense_matrices(sim, inside)

    def eigenvalues(damping: np.ndarray) -> np.ndarray:
        """Of Gilbert's equation, (1 - alpha m x) du/dt = gamma m x K u."""
        left_side = np.eye(len(turn)) - damping.repeat(2)[:, None] * turn
        values = np.linalg.eigvals(np.linalg.solve(left_side, material.gamma * turn @ stiffness))
        return np.array(sorted(values[values.imag > 0], key=np.imag)[:count])

    for quantity, ours, dense in (
        ("frequency", found.frequency, eigenvalues(0 * alpha[inside]).imag / (2 * np.pi)),
        ("decay rate", found.decay_rate, -eigenvalues(alpha[inside]).real),
    ):
        yield from ((*row, x) for row, x in zip(_numbered(quantity, ours), dense, strict=True))


def run(job: Job) -> pd.DataFrame:
    magnets = {"cell": _cell, "resonance": _resonance, "platelet": _platelet, "mixed": _mixed}
    return beside_references({name: magnets[name]() for name in job.parameters["magnets"]})


if __name__ == "__main__":
    main(run, in_rows=["magnets"])
