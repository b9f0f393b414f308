import numpy as np
import pytest
from common import MEAN, SCHEMES, SOLVES, material, step_for

import gspmag as gs

SPIN = gs.Mesh((1, 1, 1), (5e-9,) * 3)
KU = 1e5
SWITCH = 2 * KU / 8e5


def spin_in_axial_field(turned, alpha, start=1.0):
    """`turned` is the integral of B over time."""
    phase = 2.211e5 * turned / gs.MU0 / (1 + alpha**2)
    theta = 2 * np.arctan(np.tan(start / 2) * np.exp(-alpha * phase))
    return np.stack([np.sin(theta) * np.cos(phase), np.sin(theta) * np.sin(phase), np.cos(theta)]).T


@pytest.mark.parametrize("scheme", [name for name in SCHEMES if name != "a"])
@pytest.mark.parametrize("varying", [False, True])
def test_one_spin_precesses_and_is_damped(scheme, varying):
    rate = 0.5 / 2e-11 if varying else 0
    field = (lambda t: (0, 0, 0.3 + rate * t)) if varying else (0, 0, 0.3)
    sim = gs.Simulation(SPIN, material(Ku=0), (np.sin(1), 0, np.cos(1)), field, demag=False)
    table = sim.run(2e-11, 2e-12, **step_for(scheme, 1e-14))
    exact = spin_in_axial_field(0.3 * table.t_s + rate * table.t_s**2 / 2, 0.1)
    assert np.abs(table[MEAN] - exact).to_numpy().max() < (2e-3 if scheme in SOLVES else 1e-4)


@pytest.mark.parametrize("degrees", [0, 10, 30, 45, 70])
def test_stoner_wohlfarth_astroid(degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    expected = SWITCH * (cos ** (2 / 3) + sin ** (2 / 3)) ** -1.5
    shares = [*np.linspace(0, 0.98, 50), 0.998, 1.002]
    sim = gs.Simulation(SPIN, material(Ku=KU), (1, 0, 0), demag=False)
    table = sim.hysteresis([(-s * expected * cos, s * expected * sin, 0) for s in shares])
    assert table.converged.all()
    assert (table.mx[:-1] > 0).all()
    assert table.mx.iloc[-1] < 0


def test_bloch_wall_width_and_energy():
    width = np.sqrt(1.3e-11 / KU)
    mesh = gs.Mesh((400, 1, 1), (width / 20, 1e-9, 1e-9))
    start = gs.states.two_domains(mesh, (0, 0, 1), (0, 0, -1), (0, 1, 0))
    sim = gs.Simulation(mesh, material(Ku=KU, easy_axis=(0, 0, 1)), start, demag=False)
    assert sim.minimize(torque=1e-2).converged
    assert sim.energies()["total"] / 1e-18 == pytest.approx(4 * np.sqrt(1.3e-11 * KU), rel=1e-3)
    measured = np.sum(1 - sim.m[..., 2] ** 2) * mesh.cell_size[0] / 2
    assert measured / width == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("scheme", ["rk45", "multirate"])
def test_without_damping_the_energy_stays(scheme):
    mesh = gs.Mesh((12, 10, 2), (4e-9,) * 3)
    sim = gs.Simulation(mesh, material(alpha=0), (1, 0.5, 0.2))
    energy = sim.run(1e-10, 1e-11, scheme, tol=1e-7).E_total_J
    assert np.ptp(energy) / energy[0] < 1e-5
