"""What real samples have, each beside a closed form: a gate, strain, bonds, a track, a wire."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

import gspmag as gs
from experiments.compared import Compared, at_rest, beside_references
from experiments.job import Job, main
from gspmag import observers, shapes, signals, states, terms

_MS, _A = 8e5, 1e-11
_CELL = gs.Mesh((1, 1, 1), (5e-9,) * 3)
_ALONE: dict[str, Any] = {"demag": False, "threads": 1}


def _worst(quantity: str, ours: np.ndarray, right: np.ndarray, scale: np.ndarray) -> Compared:
    place = np.argmax(np.abs(ours - right) / scale)
    return quantity, ours.flat[place], right.flat[place]


def _gated_spin(duration: float, scheme: str) -> Iterator[Compared]:
    """A voltage takes most of the anisotropy away, for the second quarter of the run."""
    Ku, change, alpha, B, start = 1e5, -9e4, 0.02, np.array([0.05, 0, 0]), np.array([0, 0, 1.0])
    gated = gs.Varying(Ku, (change, signals.Pulse(duration / 4, start=duration / 4)))
    material = gs.Material(_MS, _A, alpha, gated, (0, 0, 1))
    sim = gs.Simulation(_CELL, material, start, tuple(B), **_ALONE)
    table = sim.run(duration, duration / 100, scheme)

    def rate(_: float, m: np.ndarray, K: float) -> np.ndarray:
        torque = np.cross(m, B + np.array([0, 0, 2 * K / _MS * m[2]]))
        return -material.gamma / gs.MU0 / (1 + alpha**2) * (torque + alpha * np.cross(m, torque))

    path, times = [start], np.linspace(0, duration, 101)
    for (first, last), K in zip(pairwise((0, 25, 50, 100)), (Ku, Ku + change, Ku), strict=True):
        own = times[first : last + 1]
        piece = solve_ivp(
            rate, own[[0, -1]], path[-1], t_eval=own, args=(K,), rtol=1e-10, atol=1e-12
        )
        path += list(piece.y.T[1:])
    yield _worst("m, worst row", table[["mx", "my", "mz"]].to_numpy(), np.array(path), np.ones(3))


def _sheared_cell() -> Iterator[Compared]:
    """w = -Ku cos^2(angle) + B2 exy sin(2 angle)"""
    Ku, B2, exy = 1e4, -7e6, 1e-3
    strain = terms.Magnetoelastic(B1=3e6, B2=B2, shear=(exy, 0, 0))
    sim = gs.Simulation(_CELL, gs.Material(_MS, _A, 0.5, Ku), (1, 0, 0), terms=[strain], **_ALONE)
    mx, my, _ = at_rest(sim).m.ravel()
    yield "angle", np.arctan(my / mx), np.arctan(-2 * B2 * exy / Ku) / 2


def _negative_bond() -> Iterator[Compared]:
    """Each cell leans from the field by the angle at which the two torques cancel."""
    bond, d, B = -1e-12, 2e-9, 0.5
    bonds = gs.Bonds(np.arange(2).reshape(2, 1, 1), A=bond)
    mesh, start = gs.Mesh((2, 1, 1), (d,) * 3), np.reshape([1, 0, 0.1, -1, 0, 0.1], (2, 1, 1, 3))
    sim = gs.Simulation(mesh, gs.Material(_MS, _A, 0.5, bonds=bonds), start, (0, 0, B), **_ALONE)
    yield "angle", np.arccos(at_rest(sim).m[0, 0, 0, 2]), np.arccos(_MS * B * d**2 / (-4 * bond))


def _wall(lengths: float, scheme: str) -> Iterator[Compared]:
    """Walker's steady wall, at a third of his field. The stray field makes x the hard axis."""
    Ku, alpha, mesh = 4e5, 0.3, gs.Mesh((96, 1, 1), (1e-9,) * 3, periodic="yz")
    material, B = gs.Material(_MS, _A, alpha, Ku, (0, 0, 1)), alpha * gs.MU0 * _MS / 6
    width = np.sqrt(_A / (Ku + gs.MU0 * _MS**2 / 2 * np.sin(np.arcsin(1 / 3) / 2) ** 2))
    speed = material.gamma / gs.MU0 * width * B / alpha
    start = states.wall(mesh, width, first=(0, 0, 1))
    sim = gs.Simulation(mesh, material, start, (0, 0, B), threads=1)
    watching = [observers.Window("wall"), observers.Column("wall_position", name="x")]
    sim.run(0.2e-9, scheme=scheme, observers=watching)
    table = sim.run(lengths * mesh.size[0] / speed, scheme=scheme, observers=watching)
    yield "speed", np.polyfit(table.t_s, table.x, 1)[0], speed


def _wire(cells: int) -> Iterator[Compared]:
    """Ampere's law at the cells' centres, but for those within a cell of the surface."""
    mesh, radius, J = gs.Mesh((cells, cells, 1), (1e-9,) * 3, periodic="z"), cells * 1e-9 / 3, 1e12
    current = terms.Oersted(np.asarray(shapes.disk(mesh, 2 * radius, smooth=True)) * (0, 0, J))
    H = gs.Simulation(mesh, gs.Material(_MS, _A, 0.5), terms=[current], **_ALONE).field("oersted")
    x, y, _ = (np.indices(mesh.cells) + 0.5 - cells / 2) * 1e-9
    r = np.hypot(x, y)
    around, right = (x * H[..., 1] - y * H[..., 0]) / r, J / 2 * np.minimum(r, radius**2 / r)
    for side, own in (("inside", r < radius - 1e-9), ("outside", r > radius + 1e-9)):
        yield _worst(f"H {side}, worst cell", around[own], right[own], right[own])


def _disk() -> Iterator[Compared]:
    """The volume that its Zeeman energy counts, at 11 cells across and off the grid."""
    mesh, diameter = gs.Mesh((14, 14, 1), (5e-9,) * 3), 55e-9
    shape = shapes.disk(mesh, diameter, offset=(1.3e-9, -2.1e-9), smooth=True)
    material = gs.Material(_MS, _A, 0.5)
    sim = gs.Simulation(mesh, material, (1, 0, 0), (1, 0, 0), shape=shape, **_ALONE)
    yield "volume", -sim.energies()["zeeman"] / _MS, np.pi / 4 * diameter**2 * 5e-9


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    return beside_references(
        {
            "gated spin": _gated_spin(p["gated_duration"], p["scheme"]),
            "sheared cell": _sheared_cell(),
            "negative bond": _negative_bond(),
            "moving window": _wall(p["window_lengths"], p["scheme"]),
            "round wire": _wire(p["wire_cells"]),
            "smooth disk": _disk(),
        }
    )


if __name__ == "__main__":
    main(run)
