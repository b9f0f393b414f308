"""Large magnets do part of their work in single precision, and must lose nothing by it."""

import copy

import numpy as np
import pytest
from common import CELL, SOLVES, B, material, smooth

import gspmag as gs
from gspmag.equation import twin

MESH = gs.Mesh((72, 48, 3), CELL)
X, Y, Z = MESH.centres()


def large(m=None, alpha=0.1, **options):
    start = gs.states.stripes(MESH) if m is None else m
    return gs.Simulation(MESH, material(alpha=alpha), start, **{"B": B} | options)


def is_in_single(sim):
    return sim._model.stepper[1].state()["history"].dtype == np.float32


def both_ways(make, work):
    work(mixed := make())
    with twin.never():
        work(full := make())
    return mixed, full


def stack_with_a_hole_and_a_frozen_edge():
    lower = np.broadcast_to(CELL[2] > Z, MESH.cells)
    constants = material(Ms=np.where(lower, 6e5, 8e5), alpha=np.where(lower, 0.3, 0.1))
    shape = np.broadcast_to(np.hypot(X - 1e-7, Y - 1e-7) > 3e-8, MESH.cells)
    frozen = np.broadcast_to(X < 1e-8, MESH.cells)
    start = gs.states.stripes(MESH) + 0.1 * smooth(MESH)
    return gs.Simulation(MESH, constants, start, B, shape=shape, frozen=frozen)


@pytest.mark.parametrize("make", [large, stack_with_a_hole_and_a_frozen_edge])
def test_a_violent_run_is_as_close_to_the_truth_as_in_full_double(make):
    mixed, full = both_ways(make, lambda sim: sim.run(1e-11, 5e-12))
    (truth := make()).run(1e-11, scheme="rk45", tol=1e-9)
    assert is_in_single(mixed)
    assert not is_in_single(full)
    assert np.abs(mixed.m - truth.m).max() < 1.2 * np.abs(full.m - truth.m).max() < 1e-3
    lengths = np.linalg.norm(mixed.m, axis=-1)
    assert np.abs(lengths[lengths > 0] - 1).max() < 1e-15
    assert np.array_equal(lengths > 0, make().m.any(axis=-1))
    if make is not large:
        assert np.array_equal(mixed.m[:2], make().m[:2])
    energies, mixed.m = mixed.energies(), mixed.m
    assert energies == pytest.approx(mixed.energies(), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("options", "run"),
    [
        ({}, {"duration": 1e-12, "tol": 1e-5}),
        ({}, {"duration": 1e-16}),
        ({}, {"duration": 1e-14, "dt": 1e-15}),
        ({"alpha": 1e-4}, {"duration": 1e-12}),
        ({"m": (1, 1e-4, 0), "B": (0.1, 0, 0), "demag": False}, {"duration": 1e-11}),
        ({}, {"duration": 1e-12, "scheme": "rk45"}),
    ],
)
def test_a_small_bound_on_the_error_keeps_every_bit_of_double_precision(options, run):
    mixed, full = both_ways(lambda: large(**options), lambda sim: sim.run(**run))
    assert np.array_equal(mixed.m, full.m)


def test_shorter_steps_that_spare_a_substep_cost_less_and_are_no_less_exact():
    def film():
        mesh = gs.Mesh((50, 50, 5), (4e-9,) * 3)
        return gs.Simulation(mesh, gs.Material(8e5, 1.3e-11, 0.01), gs.states.stripes(mesh))

    mixed, full = both_ways(film, lambda sim: sim.run(2e-11))
    (truth := film()).run(2e-11, scheme="rk45", tol=1e-8)
    assert mixed.stats["substeps"] < 0.8 * full.stats["substeps"]
    assert full.stats["steps"] < mixed.stats["steps"] < 1.3 * full.stats["steps"]
    assert np.abs(mixed.m - truth.m).max() < np.abs(full.m - truth.m).max()


def test_a_state_from_before_the_twins_m_was_stored_goes_on():
    (sim := large()).run(1e-12)
    state, resumed = sim.get_state(), large()
    assert state["stepper"]["state"].pop("twin_m").dtype == np.float32
    resumed.set_state(state)
    for each in (sim, resumed):
        each.run(1e-12)
    assert resumed.stats == sim.stats
    assert np.abs(resumed.m - sim.m).max() < 2e-6


def test_the_field_is_right_after_a_trial_that_was_not_accepted():
    model = large(smooth(MESH))._model
    running, (spare, exact) = twin.RunningField(model), model.grid.zeros(2, *model.m.shape)
    step = np.full(model.m.shape, 2.0**-10, np.float32)
    running.after(model.m, step, np.inf, 1e-3, spare)
    running.accept()
    running.after(model.m + 4 * step, 4 * step, 0.01, 1e-3, spare)
    model.slow_field(model.m + step, 0, exact)
    assert np.abs(running.after(model.m + step, step, 0.01, 1e-3, spare) - exact).max() < 1e-8


def test_a_magnet_returns_to_double_precision_as_it_comes_to_rest():
    sim = large(smooth(MESH), alpha=1, B=(2, 0.2, 0.1))
    sim.run(1e-12)
    assert is_in_single(sim)
    sim.run(2e-10)
    assert not is_in_single(sim)
    assert np.abs(np.cross(sim.m, sim.field())).max() < 1e-9 * 8e5


def test_neither_a_copy_nor_the_threads_change_a_run_across_the_switch(monkeypatch):
    monkeypatch.setattr("gspmag.kernels.team._CELLS_PER_WORKER", 1000)
    unbroken, copied = (large(smooth(MESH), 1, B=(2, 0.2, 0.1), threads=n) for n in (1, 2))
    precisions = set()
    for _ in range(4):
        assert unbroken.run(1e-11).equals(copied.run(1e-11))
        precisions.add(is_in_single(copied := copy.deepcopy(copied)))
    assert precisions == {True, False}
    assert np.array_equal(unbroken.m, copied.m)


@pytest.mark.filterwarnings("ignore:Scheme 'a' is")
@pytest.mark.parametrize("scheme", SOLVES)
def test_fixed_steps_keep_to_full_double_and_a_copy_to_every_bit(scheme, monkeypatch):
    monkeypatch.setattr("gspmag.equation.twin.changes.STEPS_PER_ANCHOR", 4)
    copied, steps = stack_with_a_hole_and_a_frozen_edge(), (2, 2, 5, 2)

    def work(sim):
        for count in steps:
            sim.run(count * 1e-13, scheme=scheme, dt=1e-13)

    mixed, full = both_ways(stack_with_a_hole_and_a_frozen_edge, work)
    assert 0 < np.abs(mixed.m - full.m).max() < 1e-7
    for count in steps:
        (copied := copy.deepcopy(copied)).run(count * 1e-13, scheme=scheme, dt=1e-13)
    assert np.array_equal(copied.m, mixed.m)


@pytest.mark.parametrize("tilt", [1e-3, 1e-8])
def test_the_round_off_of_fixed_steps_shrinks_with_the_angle(tilt):
    film = gs.Mesh(MESH.cells, CELL, periodic="xy")
    mixed, full = both_ways(
        lambda: gs.Simulation(film, material(), (1, 0, tilt), (0.1, 0, 0)),
        lambda sim: sim.run(2e-11, scheme="b", dt=1e-13),
    )
    assert 0 < np.abs(mixed.m - full.m)[..., 1:].max() < 1e-6 * tilt


@pytest.mark.parametrize("torque", [10, 1e-3, 1e-6])
def test_the_minimiser_ends_on_the_true_torque_at_no_further_cost(torque):
    results = []
    mixed, full = both_ways(
        lambda: large(smooth(MESH), B=(0.3, 0.05, 0)),
        lambda sim: results.append(sim.minimize(torque)),
    )
    true = np.linalg.norm(np.cross(mixed.m, mixed.field()), axis=-1).max()
    assert results[0].torque <= torque
    assert results[0].torque == pytest.approx(true, abs=1e-8)
    assert np.abs(mixed.m - full.m).max() < torque / 1e4
    assert mixed.stats["demag_evaluations"] < 1.2 * full.stats["demag_evaluations"]


def test_a_minimisation_resumes_to_the_same_bits(tmp_path, monkeypatch):
    def stop_at_ten(descent, advance=gs.minimiser.descent.Descent.advance):
        if descent.steps == 10:
            raise KeyboardInterrupt
        advance(descent)

    unbroken, stopped, resumed = (large(smooth(MESH), B=(0.3, 0.05, 0)) for _ in range(3))
    checkpoint = gs.Checkpoint(tmp_path / "state.npz", every=0)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("gspmag.minimiser.descent.Descent.advance", stop_at_ten)
        stopped.minimize(1, checkpoint=checkpoint)
    assert resumed.minimize(1, checkpoint=checkpoint) == unbroken.minimize(1)
    assert np.array_equal(resumed.m, unbroken.m)


def ringing(tilt, alpha):
    """About an axis that is none of the grid's, so that no component of m is small."""
    film, axis = gs.Mesh(MESH.cells, CELL, periodic="xy"), np.array([0.6, 0.8, 0])
    start = axis + tilt * smooth(MESH)[..., :1] * [0, 0, 1]
    return gs.Simulation(film, material(alpha=alpha, Ku=0), start, 0.1 * axis)


@pytest.mark.parametrize(("tilt", "alpha"), [(1e-3, 0.01), (1e-7, 0.01), (1e-3, 1e-3)])
def test_the_round_off_of_a_ring_down_shrinks_with_its_angle(tilt, alpha, monkeypatch):
    monkeypatch.setattr("gspmag.stepping.loop._MOST_CELLS", 0)  # it would compile the next line in
    monkeypatch.setattr("gspmag.schemes.multirate._STEP_COST", 1e9)  # so both take the same steps
    mixed, full = both_ways(lambda: ringing(tilt, alpha), lambda sim: sim.run(1e-11))
    assert not is_in_single(mixed)
    assert 0 < np.abs(mixed.m - full.m).max() < 1e-5 * tilt
    assert mixed.stats["steps"] <= full.stats["steps"] + 1
    energy, mixed.m = mixed.energies()["demag"], mixed.m
    whole = gs.MU0 * 8e5**2 * np.prod(MESH.size)
    assert abs(energy - mixed.energies()["demag"]) < (1e-5 * tilt**2 + 1e-16) * whole


def test_a_copy_of_a_ring_down_goes_on_to_every_bit():
    sim = ringing(1e-3, 0.01)
    sim.run(2e-12)
    assert (copied := copy.deepcopy(sim)).run(2e-12).equals(sim.run(2e-12))
    assert np.array_equal(copied.m, sim.m)
