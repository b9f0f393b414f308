import numpy as np
import pytest
from common import MEAN, B, magnet, material, smooth

import gspmag as gs

BODIES = {"film": (24, 24, 3), "bar": (40, 5, 3), "cube": (10, 10, 10), "ring": (22, 22, 2)}


def means(body, alpha, field=B, **step):
    mesh = gs.Mesh(BODIES[body], (4e-9,) * 3)
    m = smooth(mesh) * (gs.shapes.ring(mesh, 30e-9) if body == "ring" else 1)
    sim = gs.Simulation(mesh, material(alpha=alpha), m, field)
    return sim.run(6e-11, 5e-12, **step)[MEAN].to_numpy(), sim.stats["demag_evaluations"]


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.parametrize("alpha", [0.001, 0.01, 0.1, 1])
def test_agrees_with_rk45_in_fewer_evaluations(body, alpha):
    (ours, work), (exact, their_work) = means(body, alpha), means(body, alpha, scheme="rk45")
    assert np.abs(ours - exact).max() < 2e-4
    assert work < their_work / 2


@pytest.mark.parametrize(
    "height", [lambda t: 0.2 * (2.2e-11 < t < 2.6e-11), lambda t: 0.2 / np.cosh(t / 2e-12 - 12)]
)
def test_agrees_with_rk45_through_a_pulse(height):
    def pulse(t):
        return 0, height(t), 0

    exact, _ = means("film", 0.01, pulse, scheme="rk45", tol=1e-8)
    assert np.abs(means("film", 0.01, pulse)[0] - exact).max() < 3e-4
    assert np.abs(means("film", 0.01, (0, 0, 0))[0] - exact).max() > 0.05


@pytest.mark.parametrize("scheme", ["rk45", "multirate"])
def test_a_magnet_at_rest_does_not_miss_a_short_pulse(scheme):
    sim = gs.Simulation(gs.Mesh((1, 1, 1), (5e-9,) * 3), material(alpha=0, Ku=0), demag=False)
    sim.B = lambda t: (0, 0, 1.0 * (5e-10 < t < 5.05e-10))
    sim.run(1e-9, scheme=scheme)
    assert sim.m[0, 0, 0, 0] == pytest.approx(np.cos(2.211e5 / gs.MU0 * 5e-12), abs=2e-3)


def test_error_falls_with_tol():
    exact, _ = means("film", 0.01, scheme="rk45", tol=1e-11)
    errors = [np.abs(means("film", 0.01, tol=tol)[0] - exact).max() for tol in (1e-3, 1e-5, 1e-7)]
    assert errors[0] > 10 * errors[1] > 100 * errors[2]


def test_takes_one_stray_field_evaluation_a_step():
    sim = magnet()
    sim.run(5e-11, 5e-12)
    stats = sim.stats
    # One for the first row's energy, and one to start the history.
    assert stats["demag_evaluations"] == stats["steps"] + stats["rejected_steps"] + 2


def test_energy_falls_for_a_nanosecond_on_a_piece_of_the_film():
    mesh = gs.Mesh((32, 32, 5), (4e-9,) * 3)
    sim = gs.Simulation(mesh, material(alpha=0.01, Ku=500), gs.states.stripes(mesh))
    assert (np.diff(sim.run(1e-9, 1e-11).E_total_J) < 0).all()


@pytest.mark.parametrize("periodic", ["", "xy"])
def test_empty_layers_and_rows_change_nothing_beside_them(periodic):
    mesh = gs.Mesh((20, 9, 4), (4e-9, 5e-9, 3e-9), periodic=periodic)
    shape = np.ones(mesh.cells, bool)
    shape[:, :, 1] = shape[:, 3] = shape[:, 6:, 3] = False
    material, start = gs.Material(8e5, 1.3e-11, 0.1), gs.states.vortex(mesh)
    ours, exact = (gs.Simulation(mesh, material, start, shape=shape) for _ in range(2))
    ours.run(5e-12, tol=1e-8)
    exact.run(5e-12, scheme="rk45", tol=1e-10)
    assert np.abs(ours.m - exact.m).max() < 1e-6
    assert not ours.m[~shape].any()
