"""Small angles and weak damping at default settings, against closed forms for one spin."""

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.optimize import brentq

import gspmag as gs

MS, GAMMA = 8e5, 2.211e5
CELLS = [(2e-9, 2e-9, 2e-9), (4e-9, 4e-9, 2e-9), (1e-6, 1e-6, 1e-9)]


def spin(cell, alpha, m, H, **options):
    material = gs.Material(MS, 1.3e-11, alpha)
    return gs.Simulation(gs.Mesh((1, 1, 1), cell), material, m, gs.MU0 * np.array(H), **options)


def factors(cell):
    return np.array([-spin(cell, 0, m, (0, 0, 0)).field()[0, 0, 0] @ m / MS for m in np.eye(3)])


def error_in_one_decay_time(left, right):
    """An error grows in step with the decay, so a short run shows that of a long one."""
    return abs(np.log(left / right) / max(min(-np.log(right), 1), 1e-9))


def on_a_cone(scheme, cell, alpha, tilt, turns=8):
    """About the cell's axis, d cos / dt = alpha gamma' (H + K cos) (1 - cos^2) at any angle."""
    N = factors(cell)
    K = (N[0] - N[2]) * MS
    H = 8e4 - K
    gamma = GAMMA / (1 + alpha**2)
    duration = min(3 / alpha, 2 * np.pi * turns) / (gamma * (H + K))

    def clock(angle):
        below, above = np.log(np.sin(angle / 2)) / (H + K), np.log(np.cos(angle / 2)) / (H - K)
        return (above - below + K * np.log(H + K * np.cos(angle)) / (K * K - H * H)) / (
            alpha * gamma
        )

    right = brentq(lambda a: clock(a) - clock(tilt) - duration, tilt / 1e3, tilt, xtol=1e-18)
    sim = spin(cell, alpha, (np.sin(tilt), 0, np.cos(tilt)), (0, 0, H))
    sim.run(duration, scheme=scheme)
    left = np.arcsin(np.hypot(*sim.m[0, 0, 0, :2]))
    return error_in_one_decay_time(left / tilt, right / tilt)


def on_an_ellipse(scheme, cell, alpha, tilt, turns=8):
    """About a field in the plane, small angles follow a linear equation."""
    N = factors(cell)
    a, b = stiffness = 8e4 + (N[1:] - N[0]) * MS
    rate = GAMMA / (1 + alpha**2) * np.array([[-alpha * a, -b], [a, -alpha * b]])
    duration = min(3 / alpha, 2 * np.pi * turns) / (GAMMA * np.sqrt(a * b))
    sim = spin(cell, alpha, (1, tilt, 0), (8e4, 0, 0))
    sim.run(duration, scheme=scheme)
    ends = sim.m[0, 0, 0, 1:] / tilt, expm(rate * duration)[:, 0]
    return error_in_one_decay_time(*(np.sqrt(stiffness @ end**2 / a) for end in ends))


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("alpha", [1e-4, 3e-3, 0.1])
def test_a_ring_down_keeps_its_amplitude(scheme, cell, alpha):
    assert on_an_ellipse(scheme, cell, alpha, 1e-4) < 0.005
    for tilt in (1e-4, 0.01, 0.3):
        assert on_a_cone(scheme, cell, alpha, tilt) < 0.005


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
def test_without_damping_a_small_angle_stays(scheme):
    sim = spin(CELLS[2], 0, (1e-3, 0, 1), (0, 0, 9e5))
    sim.run(5e-9, scheme=scheme)
    assert np.hypot(*sim.m[0, 0, 0, :2]) == pytest.approx(1e-3, rel=1e-4)


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("precision", ["single", "double"])
def test_a_magnet_at_rest_takes_long_steps(scheme, precision):
    mesh, material = gs.Mesh((8, 6, 1), (5e-9, 5e-9, 3e-9)), gs.Material(MS, 1.3e-11, 1e-3)
    sim = gs.Simulation(mesh, material, B=(0.1, 0, 0), precision=precision)
    sim.minimize()
    rest = sim.m
    sim.run(2e-10, scheme=scheme)
    assert sim.stats["steps"] + sim.stats["rejected_steps"] < 1000
    assert np.abs(sim.m - rest).max() < 1e-4
