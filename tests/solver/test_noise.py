"""Thermal noise against statistical mechanics."""

import pickle

import numpy as np
import pytest
from common import SOLVES

import gspmag as gs
from gspmag.kernels import team

KT = 1.380649e-23 * 300
NOISY = ["multirate", "rk45"]


def warm(cells=(6, 5, 2), seed=0, alpha=0.1, **options):
    mesh, material = gs.Mesh(cells, (4e-9,) * 3), gs.Material(8e5, 1.3e-11, alpha)
    return gs.Simulation(mesh, material, terms=[gs.terms.Temperature(300, seed)], **options)


@pytest.mark.parametrize("scheme", NOISY)
@pytest.mark.parametrize("xi", [1, 3, 10])
def test_free_spins_follow_langevins_function(scheme, xi):
    mesh, material = gs.Mesh((32, 32, 1), (1e-8,) * 3), gs.Material(1e6, 0, 1)
    B, heat = (0, 0, xi * KT / 1e-18), [gs.terms.Temperature(300, seed=xi)]
    sim = gs.Simulation(mesh, material, (0, 0, 1), B, demag=False, terms=heat, progress=False)
    span = 4e-9 / xi**0.5  # several times the memory of mz
    sim.run(1.5 * span, scheme=scheme)
    means = []
    for _ in range(10):
        sim.run(span / 5, scheme=scheme)
        means.append(sim.m[..., 2].ravel())
    by_spin = np.mean(means, axis=0)
    sampling_error = by_spin.std() / np.sqrt(by_spin.size)
    assert abs(by_spin.mean() - (1 / np.tanh(xi) - 1 / xi)) < 3 * sampling_error < 0.04


@pytest.mark.parametrize("scheme", NOISY)
@pytest.mark.parametrize("demag", [False, True])
def test_a_cold_film_has_kT_for_each_cell(scheme, demag):
    """Two quadratic degrees of freedom a cell, in two materials that are damped differently."""
    mesh = gs.Mesh((16, 16, 1), (3e-9,) * 3)
    left = mesh.centres()[0] < 24e-9
    material = gs.Material(np.where(left, 8e5, 5e5), 1.3e-11, np.where(left, 0.05, 0.2))
    sim = gs.Simulation(mesh, material, B=(1, 0, 0), demag=demag, progress=False)
    rest = sim.minimize().energy
    sim.terms = [gs.terms.Temperature(3)]
    sim.run(5e-11, scheme=scheme)
    energy = sim.run(2e-10, 1e-12, scheme).E_total_J.mean()
    assert (energy - rest) / (256 * KT / 100) == pytest.approx(1, abs=0.025)


@pytest.mark.parametrize("scheme", NOISY)
def test_a_seed_gives_the_same_bytes_with_any_threads_and_after_a_pause(scheme, monkeypatch):
    monkeypatch.setattr(team, "_CELLS_PER_WORKER", 10)
    one, three, paused, other = warm(threads=1), warm(threads=3), warm(), warm(seed=1)
    for sim in (one, three, other):
        sim.run(2e-12, 1e-12, scheme)
    paused.run(1e-12, scheme=scheme)
    paused = pickle.loads(pickle.dumps(paused))
    paused.run(1e-12, scheme=scheme)
    assert one.m.tobytes() == three.m.tobytes() == paused.m.tobytes() != other.m.tobytes()


def test_only_the_warm_cells_are_kicked():
    mesh = gs.Mesh((4, 1, 1), (5e-9,) * 3)
    heat = gs.terms.Temperature(lambda x, y, z: 300.0 * (x > 1e-8))
    sim = gs.Simulation(mesh, gs.Material(8e5, 0, 0.1), demag=False, terms=[heat])
    sim.run(1e-11)
    assert (sim.m[:, 0, 0, 1] != 0).tolist() == [False, False, True, True]


@pytest.mark.parametrize("scheme", SOLVES)
def test_the_gauss_seidel_schemes_refuse_noise(scheme):
    with pytest.raises(ValueError, match=r"cannot take thermal noise.*'multirate'"):
        warm().run(1e-12, scheme=scheme, dt=1e-13)
