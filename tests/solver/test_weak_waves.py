"""Weak spin waves beside a strong ring-down, at default settings, against the linear equation."""

import numpy as np
import pytest
from scipy.linalg import expm

import gspmag as gs

G = 2.211e5 / gs.MU0
GARNET, PERMALLOY = (1.4e5, 3.7e-12), (8e5, 1.3e-11)
WEAK = 1e-7


def linear_rate(mesh, material, B, demag, wave):
    """Of a wave's tilts along y and z about x, from differences of the field."""
    rest = gs.Simulation(mesh, material, (1, 0, 0), (B, 0, 0), demag)
    along, stiffness = gs.MU0 * rest.field()[..., 0].mean(), np.zeros((2, 2))
    for i in range(2):
        rest.m = [1, 0, 0] + 1e-6 * wave[..., None] * np.eye(3)[i + 1]
        stiffness[:, i] = -gs.MU0 * np.tensordot(wave, rest.field()[..., 1:], 3) / 1e-6
    stiffness = stiffness / (wave**2).sum() + along * np.eye(2)
    alpha = material.alpha
    return G / (1 + alpha**2) * np.array([[-alpha, -1], [1, -alpha]]) @ stiffness, stiffness


def decay_rates(mesh, material, waves, duration, demag=True, B=0.1, **run):
    """Each wave's, as a share of the true one. They are periodic, so they do not mix."""
    m = np.zeros((*mesh.cells, 3)) + [1, 1e-3, 0]  # noqa: RUF005
    m[..., 1] += WEAK * sum(waves)
    sim = gs.Simulation(mesh, material, m, (B, 0, 0), demag, progress=False)
    sim.run(duration, **run)
    shares = []
    for wave in waves:
        rate, stiffness = linear_rate(mesh, material, B, demag, wave)
        found = np.tensordot(wave, sim.m[..., 1:], 3) / (wave**2).sum() / WEAK
        ends = found, expm(rate * duration)[:, 0]
        ours, true = (np.log(end @ stiffness @ end / stiffness[0, 0]) for end in ends)
        shares.append(ours / true)
    return np.array(shares)


def across_a_film(constants, alpha, cell, layers=12):
    mesh = gs.Mesh((1, 1, layers), (cell,) * 3, periodic="xy")
    depth = np.pi * (np.arange(layers).reshape(mesh.cells) + 0.5) / layers
    return mesh, gs.Material(*constants, alpha), [np.cos(n * depth) for n in range(1, layers)]


def in_a_film(alpha, cell):
    mesh = gs.Mesh((8, 8, 1), cell, periodic="xy")
    x, y, _ = np.indices(mesh.cells) * np.pi / 4
    numbers = [(0, 2), (0, 4), (2, 2), (4, 0), (2, 4), (4, 3), (4, 4)]
    return mesh, gs.Material(*PERMALLOY, alpha), [np.cos(i * x + j * y) for i, j in numbers]


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize(
    ("constants", "alpha", "cell", "duration"),
    [(GARNET, 2e-4, 5e-9, 4e-10), (GARNET, 1e-3, 2e-8, 4e-9), (PERMALLOY, 4e-3, 4e-9, 2e-10)],
)
def test_with_weak_damping_every_wave_keeps_its_rate(constants, alpha, cell, duration, scheme):
    rates = decay_rates(*across_a_film(constants, alpha, cell), duration, scheme=scheme)
    assert rates == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("alpha", [1e-4, 1e-3, 0.02])
def test_without_a_stray_field_every_wave_keeps_its_rate(alpha, scheme):
    magnet = across_a_film(PERMALLOY, alpha, 3e-9)
    assert decay_rates(*magnet, 5e-11, demag=False, scheme=scheme) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("every", [None, 5e-12, 1.1e-12])
@pytest.mark.parametrize("alpha", [0.007, 0.02, 0.1])
def test_with_ordinary_damping_every_wave_decays(alpha, every):
    duration = 4e-12 / alpha
    for magnet in (
        in_a_film(alpha, (5e-9, 5e-9, 3e-9)),
        in_a_film(alpha, (4e-9, 4e-9, 4e-8)),
        across_a_film(PERMALLOY, alpha, 3e-9),
    ):
        rates = decay_rates(*magnet, duration, every=every)
        assert rates.min() > 0.2
        assert rates[0] == pytest.approx(1, abs=0.15)


def test_a_tighter_tol_gives_every_wave_its_rate():
    rates = decay_rates(*in_a_film(0.02, (5e-9, 5e-9, 3e-9)), 1e-10, tol=1e-5)
    assert rates == pytest.approx(1, abs=0.15)
