"""The damped path, against its equation solved by scipy, and against closed forms."""

import numpy as np
import pytest
from common import CELL, magnet, material, smooth
from scipy.integrate import solve_ivp

import gspmag as gs
from gspmag.minimiser.relaxation import Relaxation

ONE = gs.Mesh((1, 1, 1), (5e-9,) * 3)


def end_of_the_path(sim, length):
    """By the public field alone."""
    shape = sim.m.shape

    def rate(_, flat):
        sim.m = flat.reshape(shape)
        m, h = sim.m, sim.field() / 8e5
        return (h * m.any(-1, keepdims=True) - m * (m * h).sum(-1, keepdims=True)).ravel()

    return solve_ivp(rate, (0, length), sim.m.ravel(), rtol=1e-4).y[:, -1].reshape(shape)


def hard_grains(seed):
    """Two materials and a hole, with very many valleys."""
    mesh, random = gs.Mesh((6, 5, 1), (8e-9,) * 3), np.random.default_rng(seed)
    Ms = np.where(mesh.centres()[0] < 24e-9, 8e5, 4e5)
    constants = gs.Material(Ms, 3e-12, 0.01, Ku=4e5, easy_axis=(0, 0, 1))
    m = random.standard_normal((*mesh.cells, 3))
    m[2, 2] = 0
    return gs.Simulation(mesh, constants, m)


def test_a_random_start_ends_where_the_damped_path_does():
    missed_by_the_minimiser = 0
    for seed in range(4):
        relaxed, minimised = hard_grains(seed), hard_grains(seed)
        right = end_of_the_path(hard_grains(seed), 60)
        result = relaxed.relax()
        minimised.minimize()
        assert np.abs(relaxed.m - right).max() < 0.02
        true = np.linalg.norm(np.cross(relaxed.m, relaxed.field()), axis=-1).max()
        assert result.converged
        assert true == pytest.approx(result.torque, abs=1e-8)
        assert (result.torque <= 1e-3, relaxed.t) == (True, 0)
        missed_by_the_minimiser += np.abs(minimised.m - right).max() > 1
    assert missed_by_the_minimiser


@pytest.mark.parametrize("precision", ["double", "single"])
def test_a_current_tilts_a_spin_as_its_torque_says(precision):
    """B along z balances a field of size b along m x y, where sin(tilt) = b / B."""
    torque = gs.terms.SpinOrbit(1e12, (0, 1, 0), 0.1)
    sim = gs.Simulation(ONE, material(Ku=0), (0, 0, 1), (0, 0, 0.05), False, 1, precision)
    sim.terms = [torque]
    b = gs.MU0 * sim.field("spin_orbit")[0, 0, 0, 0]
    assert sim.relax().converged
    assert sim.m[0, 0, 0] == pytest.approx([b / 0.05, 0, np.sqrt(1 - (b / 0.05) ** 2)], abs=1e-4)


def test_a_vortex_in_a_current_rests_where_a_run_ends():
    mesh, current = gs.Mesh((12, 12, 1), (5e-9, 5e-9, 1e-8)), gs.terms.ZhangLi((5e11, 0, 0), 1, 0.1)
    relaxed, run = (
        gs.Simulation(mesh, material(alpha=0.5, Ku=0), gs.states.vortex(mesh), terms=[current])
        for _ in range(2)
    )
    assert relaxed.relax().converged
    run.run(6e-9)
    assert abs(relaxed.m[..., :2].mean(axis=(0, 1, 2))).max() > 0.02
    assert np.abs(relaxed.m - run.m).max() < 1e-3


def test_a_spin_that_never_rests_is_reported():
    sim = gs.Simulation(ONE, material(Ku=0), (0, 0, 1), (0, 0, 1e-3), demag=False)
    sim.terms = [gs.terms.SpinOrbit(1e12, (0, 1, 0), 0.1)]
    with pytest.warns(gs.ConvergenceWarning, match="relaxation did not converge: it reached"):
        assert sim.relax(max_evaluations=50).evaluations <= 50


def test_noise_alpha_and_a_current_that_is_off_change_nothing():
    later = gs.terms.ZhangLi((1e12, 0, 0), 1, 0.1, gs.signals.Pulse(1e-9, start=1e-9))
    plain, other = magnet(), magnet(terms=[gs.terms.Temperature(300), later])
    other.material = material(alpha=0)
    assert plain.relax().evaluations == other.relax().evaluations
    assert np.abs(plain.m - other.m).max() < 1e-12


def test_a_symmetric_saddle_stays_and_frozen_cells_do():
    sim = gs.Simulation(ONE, material(), B=(-1, 0, 0))
    assert (sim.relax().evaluations, sim.m[0, 0, 0, 0]) == (1, 1)
    frozen = np.arange(60).reshape(6, 5, 2) < 10
    (sim := magnet(frozen=frozen)).relax()
    assert np.array_equal(sim.m[frozen], magnet().m[frozen])


@pytest.mark.parametrize("cells", [(6, 5, 2), (72, 48, 3)])
def test_it_resumes_to_the_same_bits_on_the_path_and_after_it(cells, tmp_path, monkeypatch):
    def make():
        return gs.Simulation(mesh := gs.Mesh(cells, CELL), material(), smooth(mesh), (1, 0.3, 0))

    def stop(search, advance=Relaxation.advance):
        advance(search)
        if search.steps >= stops[0]:
            raise KeyboardInterrupt

    result = (unbroken := make()).relax()
    checkpoint = gs.Checkpoint(tmp_path / "state.npz", every=0)
    stops = [15, result.evaluations - 3]
    while stops:
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Relaxation, "advance", stop)
            make().relax(checkpoint=checkpoint)
        stops.pop(0)
    assert (resumed := make()).relax(checkpoint=checkpoint) == result
    assert np.array_equal(resumed.m, unbroken.m)


def test_a_loop_can_follow_the_damped_path():
    fields = [(0, 0, 0), (0.3, 0, -0.4)]
    loop, by_hand = hard_grains(0), hard_grains(0)
    table = loop.hysteresis(fields, relax=True)
    for by_hand.B in fields:
        by_hand.relax()
    assert table.converged.all()
    assert np.array_equal(loop.m, by_hand.m)
    with pytest.raises(ValueError, match="takes no scheme"):
        loop.hysteresis(fields, "rk45", relax=True)


def against_the_field(B=0.09):
    """A small plate, which beyond about 0.05 T only its symmetry holds."""
    mesh = gs.Mesh((14, 12, 1), (5e-9, 5e-9, 6e-9))
    constants = gs.Material(8e5, 1.3e-11, 0.1, D_interface=1e-3)
    return gs.Simulation(mesh, constants, (1, 1e-9, 0), (-B, 0, 0), threads=1)


def test_the_path_may_end_where_it_passes_a_saddle():
    held, free, pushed = against_the_field(), against_the_field(), against_the_field(0.2)
    with pytest.warns(gs.ConvergenceWarning, match="ended on a saddle"):
        result = held.relax(saddle=80)
    assert (result.converged, result.torque < 80, held.mean_m()[0] > 0.9) == (False, True, True)
    assert free.relax().converged
    assert pushed.relax(saddle=80).converged
    assert max(free.mean_m()[0], pushed.mean_m()[0]) < -0.9
    with pytest.raises(ValueError, match="saddle must not be negative"):
        held.relax(saddle=-1)


@pytest.mark.filterwarnings("ignore::gspmag.ConvergenceWarning")
@pytest.mark.parametrize("saddle", [0, 80])
def test_it_resumes_to_the_same_bits_around_a_slide_that_is_taken_back(
    saddle, tmp_path, monkeypatch
):
    def stop(search, advance=Relaxation.advance):
        advance(search)
        if search.steps >= limit:
            raise KeyboardInterrupt

    result = (unbroken := against_the_field()).relax(saddle=saddle)
    options = {"checkpoint": gs.Checkpoint(tmp_path / "state.npz", every=0), "saddle": saddle}
    for limit in range(40, result.evaluations - 20, 40):  # noqa: B007
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Relaxation, "advance", stop)
            against_the_field().relax(**options)
    assert (resumed := against_the_field()).relax(**options) == result
    assert np.array_equal(resumed.m, unbroken.m)
