"""Smooth edges beside the staircase. python -m benchmarks.smooth_edges prints the tables."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import elliprd, jnp_zeros

import gspmag as gs

PERMALLOY = gs.Material(Ms=8e5, A=1.3e-11, alpha=0.01)
DIAMETERS = (96e-9, 48e-9, 32e-9)  # of the ellipsoid
DIAMETER, THICKNESS = 100e-9, 10e-9  # of the disk

Measure = Callable[[float, bool], float]  # of the cells' edge, and whether edges are smooth


def _ellipsoid(edge: float, smooth: bool) -> tuple[gs.Mesh, np.ndarray]:
    nx, ny, nz = (round(length / edge) for length in DIAMETERS)
    mesh = gs.Mesh((nx, ny, nz), (edge, edge, edge))
    return mesh, gs.shapes.ellipsoid(mesh, smooth=smooth)


def volume_error(edge: float, smooth: bool) -> float:
    return float(_ellipsoid(edge, smooth)[1].mean() / (math.pi / 6) - 1)


def energy_error(axis: int, edge: float, smooth: bool) -> float:
    """Of the stray field of uniform m. The closed form is mu0 Ms^2 V N / 2."""
    mesh, shape = _ellipsoid(edge, smooth)
    sim = gs.Simulation(mesh, PERMALLOY, np.eye(3)[axis], shape=shape, progress=False)
    N = math.prod(DIAMETERS) / 3 * elliprd(*np.roll(np.square(DIAMETERS), 2 - axis))
    exact = gs.MU0 * 8e5**2 / 2 * math.pi / 6 * math.prod(DIAMETERS) * N
    return float(sim.energies()["demag"] / exact - 1)


def _disk(edge: float, smooth: bool, B: tuple[float, ...], demag: bool = True) -> gs.Simulation:
    """At rest: along B, or as a vortex where there is none."""
    count = round(DIAMETER / edge)
    mesh = gs.Mesh((count, count, 1), (edge, edge, THICKNESS))
    m, shape = B if any(B) else gs.states.vortex(mesh), gs.shapes.disk(mesh, smooth=smooth)
    sim = gs.Simulation(mesh, PERMALLOY, m, B, demag, shape=shape, progress=False)
    sim.minimize(nudge=False)
    return sim


def exchange_error(edge: float, smooth: bool) -> float:
    """Of the first standing wave above the uniform mode. With a free edge, J1'(k R) = 0."""
    uniform, standing = _disk(edge, smooth, (0, 0, 0.1), demag=False).modes(2).frequency
    stiffness = 2 * 1.3e-11 / 8e5 * (jnp_zeros(1, 1)[0] * 2 / DIAMETER) ** 2
    return float((standing / uniform - 1) * 0.1 / stiffness - 1)


def lowest_mode(B: tuple[float, ...], edge: float, smooth: bool) -> float:
    """In GHz."""
    return float(_disk(edge, smooth, B).modes(1).frequency[0] / 1e9)


def _print(title: str, form: str, measure: Measure, edges: tuple[float, ...]) -> None:
    pairs = ([form.format(measure(edge, smooth)) for smooth in (False, True)] for edge in edges)
    print(f"| {title} |", *(f"{'; '.join(pair)} |" for pair in pairs), flush=True)


def main() -> None:
    print("The ellipsoid in cells of 8, 4 and 2 nm: staircase; smooth")
    edges: tuple[float, ...] = (8e-9, 4e-9, 2e-9)
    _print("volume", "{:+.2%}", volume_error, edges)
    for axis in (0, 2):
        _print(f"energy along {'xyz'[axis]}", "{:+.1%}", partial(energy_error, axis), edges)
    print("The disk in cells of 5, 2.5, 1.25 and 0.625 nm: staircase; smooth")
    edges = (5e-9, 2.5e-9, 1.25e-9, 0.625e-9)
    _print("standing wave", "{:+.2%}", exchange_error, edges)
    fields = {
        "1.2 T along z": (0, 0, 1.2),
        "0.1 T along x": (0.1, 0, 0),
        "0.1 T at 45°": (0.1 / math.sqrt(2), 0.1 / math.sqrt(2), 0),
        "vortex": (0, 0, 0),
    }
    for title, B in fields.items():
        _print(title, "{:.4g}", partial(lowest_mode, B), edges)


if __name__ == "__main__":
    main()
