import numpy as np
import pytest
from common import MEAN, magnet, material

import gspmag as gs

SPIN = gs.Mesh((1, 1, 1), (5e-9,) * 3)


def test_reports_the_torque_that_is_left():
    sim = magnet()
    result = sim.minimize(torque=1e-2)
    torque = np.linalg.norm(np.cross(sim.m, sim.field()), axis=-1).max()
    assert result.converged
    assert torque <= 1e-2
    assert result.torque == pytest.approx(torque, rel=1e-3)
    assert result.energy == sim.energies()["total"]


@pytest.mark.parametrize("Ku", [0, 1e5])
def test_a_minimum_with_no_torque_stays_as_it_is(Ku):
    sim = gs.Simulation(SPIN, material(Ku=Ku), (1, 0, 0), demag=False)
    assert sim.minimize().converged
    assert sim.m.ravel() == pytest.approx([1, 0, 0], abs=1e-8)


@pytest.mark.parametrize("cells", [(1, 1, 1), (9, 7, 2)])
def test_leaves_a_maximum_and_a_saddle(cells):
    mesh = gs.Mesh(cells, (5e-9,) * 3)
    against = gs.Simulation(mesh, material(Ku=0), (1, 0, 0), (-0.1, 0, 0), demag=False)
    across = gs.Simulation(mesh, material(Ku=1e5), (0, 1, 0), (0, 0.05, 0), demag=False)
    assert against.minimize().converged
    assert across.minimize().converged
    assert against.m[..., 0] == pytest.approx(-1)
    assert across.m[..., 1] == pytest.approx(0.05 / 0.25, abs=1e-6)


def test_the_nudge_is_seeded():
    first, second = magnet(), magnet()
    first.minimize(), second.minimize()
    assert np.array_equal(first.m, second.m)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_gives_up_on_a_torque_below_round_off(precision):
    with pytest.warns(gs.ConvergenceWarning, match="round-off"):
        result = magnet(precision=precision).minimize(torque=1e-20)
    assert not result.converged
    assert result.evaluations < 2000


def test_a_long_slide_off_a_saddle_is_not_taken_for_round_off():
    mesh = gs.Mesh((48, 48, 1), (5e-9, 5e-9, 20e-9))
    single, double = (
        gs.Simulation(mesh, material(Ku=0), B=(0.05, 0, 0), precision=precision).minimize()
        for precision in ("single", "double")
    )
    assert single.converged
    assert single.energy == pytest.approx(double.energy, rel=1e-5, abs=0)


def test_default_torque_is_reachable_in_single_precision():
    assert magnet(precision="single").minimize().converged


def test_says_when_it_reaches_its_limit():
    with pytest.warns(gs.ConvergenceWarning, match="limit"):
        assert not magnet().minimize(max_evaluations=3).converged


@pytest.mark.parametrize(
    "how",
    [{"max_evaluations": 3}, {"scheme": "b", "dt": 1e-12, "steady": gs.SteadyState(max_steps=20)}],
)
def test_loop_marks_rows_that_did_not_converge(how):
    with pytest.warns(gs.ConvergenceWarning, match="2 of 2"):
        table = magnet().hysteresis([(0.1, 0, 0), (0, 0.1, 0)], **how)
    assert not table.converged.any()


def test_loop_stays_in_the_minimum_that_the_dynamics_reach():
    mesh = gs.Mesh((24, 12, 1), (5e-9,) * 3)
    m = gs.states.uniform(mesh, (1, 0, 0)).copy()
    m[:3, :2] = 0  # without symmetry, since that would hold the dynamics on a saddle
    fields = [(b, b / 8, 0) for b in np.linspace(0.04, -0.08, 13)]
    steady = gs.SteadyState(energy_change=1e-10)
    minimised, relaxed = (
        gs.Simulation(mesh, material(alpha=1, Ku=0), m).hysteresis(fields, **how)
        for how in ({}, {"scheme": "multirate", "steady": steady})
    )
    assert list(minimised.columns[:7]) == ["Bx_T", "By_T", "Bz_T", *MEAN, "converged"]
    assert minimised.mx[minimised.Bx_T < -0.005].iloc[0] > 0.8 > -0.8 > minimised.mx.iloc[-1]
    assert np.abs(minimised[MEAN] - relaxed[MEAN]).to_numpy().max() < 5e-3
