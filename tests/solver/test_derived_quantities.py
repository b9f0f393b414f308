"""The microscope's image, the Hopf index and the force on the lattice."""

import numpy as np
import pytest

import gspmag as gs
from gspmag.analysis.hopf import emergent_field, hopf_index
from gspmag.analysis.microscope import mfm
from gspmag.analysis.stress import magnetoelastic_force


@pytest.mark.parametrize(("periodic", "images"), [("", None), ("x", None), ("xy", (2, 1, 0))])
def test_the_image_is_the_slope_of_the_stray_field_above_the_magnet(periodic, images):
    """The solver gives the field's mean over thin layers of feeble cells, 20 nm up."""
    M = np.zeros((6, 5, 85, 3))
    M[:, :, :3] = 1e6 * np.random.default_rng(0).normal(size=(6, 5, 3, 3))
    M[:, :, 3:, 0] = 1e-6
    size = (8e-9, 11e-9, 0.25e-9)
    material = gs.Material(np.linalg.norm(M, axis=-1), 0, 1)
    Hz = gs.Simulation(gs.Mesh((6, 5, 85), size, periodic, images), material, M).field("demag")
    slope = np.diff(Hz[..., 2], axis=2) / size[2]
    mesh = gs.Mesh((6, 5, 3), size, periodic, images)
    near, far = slope[:, :, 2 + 60], slope[:, :, 2 + 80]
    bound = 1e-3 * abs(near).max()
    assert mfm(mesh, M[:, :, :3], 15e-9) == pytest.approx(near, abs=bound)
    assert mfm(mesh, M[:, :, :3], 15e-9, 5e-9) == pytest.approx(near - far, abs=bound)


def test_a_uniform_endless_film_has_no_contrast():
    mesh = gs.Mesh((4, 3, 2), (5e-9, 5e-9, 2e-9), "xy")
    assert abs(mfm(mesh, np.full((4, 3, 2, 3), 1e6), 1e-9)).max() < 1e-9 * 1e6 / 1e-9


def hopfion(mesh, twist):
    x, y, z = np.stack(mesh.centres()) * 1e9 - np.reshape(mesh.size, (3, 1, 1, 1)) * 1e9 / 2
    across = np.hypot(x, y) - 10 + 1j * z
    theta = np.pi * np.cos(np.pi / 2 * np.minimum(abs(across) / 9.5, 1)) ** 1.5
    phi = twist * np.arctan2(y, x) - np.angle(across)
    return np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)


@pytest.mark.parametrize(
    ("method", "share"),
    [("solid-angle", 0.05), ("fourier", 0.05), ("five-point", 0.03), ("two-point", 0.15)],
)
@pytest.mark.parametrize("twist", [1, -2])
def test_a_twisted_ring_has_its_hopf_index(method, share, twist):
    mesh = gs.Mesh((44, 50, 32), (1e-9, 0.9e-9, 0.7e-9))
    assert hopf_index(mesh, hopfion(mesh, twist), method) == pytest.approx(twist, rel=share)


def test_the_emergent_flux_of_a_skyrmion_is_its_charge():
    mesh = gs.Mesh((20, 20, 2), (2e-9, 3e-9, 1e-9), "xy")
    F = emergent_field(mesh, np.roll(gs.states.skyrmion(mesh, 8e-9), 9, 0))
    assert F[:, :, 0].sum(axis=(0, 1)) * 6e-18 == pytest.approx([0, 0, -1], abs=1e-9)


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize(("periodic", "share"), [("xyz", 1e-5), ("", 4e-3)])
def test_a_spiral_pushes_on_the_lattice_as_its_stress_says(axis, periodic, share):
    mesh = gs.Mesh(tuple(np.roll((64, 2, 1), axis)), (1e-9, 2e-9, 3e-9), periodic)
    k = 2 * np.pi / mesh.size[axis]
    phase = k * mesh.centres()[axis]
    m = np.roll(np.stack([np.sin(phase), np.cos(phase), 0 * phase], -1), axis, -1)
    right = k * np.stack([3e6 * np.sin(2 * phase), -2e6 * np.cos(2 * phase), 0 * phase], -1)
    force = magnetoelastic_force(mesh, m, 3e6, np.full(mesh.cells, -2e6))
    assert force == pytest.approx(np.roll(right, axis, -1), abs=share * 3e6 * k)
