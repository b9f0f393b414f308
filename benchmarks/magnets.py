"""A magnet as gspmag takes it. A plain one uses only what earlier commits have too."""

from functools import cache
from typing import Any

import numpy as np

import gspmag as gs
from benchmarks.cases import GAMMA, POLARISATION, XI, Magnet, Underlayer


def _material(magnet: Magnet, mesh: gs.Mesh) -> gs.Material:
    constants = {name: getattr(magnet, name) for name in ("Ms", "A", "alpha", "Ku")}
    if magnet.under:
        under = Underlayer(*magnet.under)  # JSON makes it a list
        lower = mesh.centres()[2] < under.layers * mesh.cell_size[2]
        constants = {k: np.where(lower, getattr(under, k), v) for k, v in constants.items()}
    if magnet.D:
        constants["D_interface"] = magnet.D
    return gs.Material(**constants, easy_axis=magnet.easy_axis, gamma=GAMMA)


def simulation(
    magnet: Magnet, threads: int, precision: str = "double", start: str | None = None
) -> gs.Simulation:
    mesh = gs.Mesh(magnet.cells, magnet.cell_size)
    m: Any = gs.read_ovf(start)[1] if start else magnet.m or gs.states.stripes(mesh)
    options: dict[str, Any] = {"progress": False}
    if magnet.disc:
        options["shape"] = gs.shapes.disk(mesh)
    if magnet.J:
        options["terms"] = [gs.terms.ZhangLi((magnet.J, 0, 0), POLARISATION, XI)]
    if magnet.T:
        options.setdefault("terms", []).append(gs.terms.Temperature(magnet.T))
    if magnet.sine:
        drive = gs.terms.Field((0, 1e-3, 0), gs.signals.Sine(magnet.sine))
        options.setdefault("terms", []).append(drive)
    material = _material(magnet, mesh)
    return gs.Simulation(mesh, material, m, magnet.B, True, threads, precision, **options)


@cache
def relaxed(magnet: Magnet, texture: str) -> tuple[gs.Mesh, Any]:
    """On one thread, so that none is left spinning beside a timed process."""
    sim = simulation(magnet._replace(B=(0, 0, 0), J=0), threads=1)
    sim.m = getattr(gs.states, texture)(sim.mesh)
    if not sim.minimize().converged:
        raise RuntimeError(f"the {texture} did not relax")
    return sim.mesh, sim.m
