"""For each run of `stability`: the fastest growth of a spin wave, by the linear analysis.

With exchange alone m may point anywhere. With the stray field the magnet is taken as an endless
film of its thickness, with m at rest in its plane.
"""

from itertools import product

import numpy as np
import pandas as pd

from experiments import film, linearised
from experiments.job import Job, main

_TURNS = np.radians(np.arange(0, 180, 15))
_IN_PLANE = np.stack([np.cos(_TURNS), np.sin(_TURNS), 0 * _TURNS], axis=-1)
_ANYWHERE = np.array([m for m in product((-1.0, 0, 1), (0, 1), (0, 1)) if any(m)])
_ALONG_AN_AXIS = 9  # wave numbers. They crowd at the long waves, which feel the stray field most


def _wave_vectors(cells: list[int]) -> np.ndarray:
    """Of the magnet's standing waves, in radians a cell."""
    kx, ky, kz = (
        np.pi / n * (np.unique(np.geomspace(1, n, _ALONG_AN_AXIS).round()) - 1) for n in cells
    )
    k = np.array(list(product(kx, {*ky, *-ky}, kz)))
    return k[k[:, :2].any(axis=1)]


def film_tensors(k: np.ndarray, layers: int) -> np.ndarray:
    """The demagnetising tensor of each wave alone, with free surfaces.

    After B. Kalinikos and A. Slavin, J. Phys. C 19, 7013 (1986).
    """
    q, across = np.hypot(k[:, 0], k[:, 1]), k[:, 2]
    share = q**2 / (q**2 + across**2)
    surfaces = (1 - np.cos(across * layers) * np.exp(-q * layers)) / (q * layers)
    in_plane = share - share**2 * surfaces * np.where(across, 2, 1)
    way = k * (1, 1, 0) / q[:, None]
    tensors = in_plane[:, None, None] * way[:, :, None] * way[:, None]
    tensors[:, 2, 2] = 1 - in_plane
    return np.asarray(tensors)


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    k = _wave_vectors(p["cells"])
    laplacian, tensors = (4 * np.sin(k / 2) ** 2).sum(axis=1), film_tensors(k, p["cells"][2])
    length = film.material(p | {"alpha": 0}).exchange_length
    for alpha, cell, dt in product(p["alphas"], p["cell_sizes"], p["dts"]):
        turn = p["gamma"] * p["Ms"] * dt
        x = turn * (length / cell) ** 2 * laplacian
        cases = {
            "exchange": (_ANYWHERE, np.unique(x), None),
            "stray_field": (_IN_PLANE, x, turn * tensors),
        }
        growth = {
            f"growth_{name}": linearised.growth(p["scheme"], alpha, *case).max()
            for name, case in cases.items()
        }
        rows.append({"alpha": alpha, "cell_size": cell, "dt": dt} | growth)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
