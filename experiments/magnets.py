"""A full box, a ring and a bilayer on one mesh, for the Gauss-Seidel schemes beyond the paper."""

import numpy as np

import gspmag as gs
from experiments import film
from experiments.convergence import smooth_start
from experiments.job import Parameters
from gspmag import shapes

NAMES = ("box", "ring", "bilayer")
_HOLE = 0.4  # of the ring's diameter


def simulation(name: str, p: Parameters, noise: float = 0.0) -> gs.Simulation:
    mesh = gs.Mesh(p["cells"], (p["cell_size"],) * 3)
    if name == "bilayer":
        upper = mesh.centres()[2] > mesh.size[2] / 2
        p = p | {key: np.where(upper, value, p[key]) for key, value in p["upper_layer"].items()}
    shape = shapes.ring(mesh, _HOLE * min(mesh.size[:2])) if name == "ring" else None
    m = smooth_start(mesh) + noise * np.random.default_rng(0).standard_normal((*mesh.cells, 3))
    return gs.Simulation(mesh, film.material(p), m, threads=1, progress=False, shape=shape)
