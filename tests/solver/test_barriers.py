"""Barriers and vanishing fields, against closed forms and a dense matrix."""

import numpy as np
import pytest
from common import material
from dense_stiffness import Dense
from hypothesis import given, settings
from hypothesis import strategies as st

import gspmag as gs

pytestmark = pytest.mark.filterwarnings("error")

KU, A, B_K = 5e5, 1.3e-11, 1.25
UP, DOWN = (0, 0, 1), (0, 0, -1)
CUBE = gs.Mesh((1, 1, 1), (5e-9,) * 3)
KU_V = KU * CUBE.cell_volume
WALL = 4 * np.sqrt(A * KU) * 1e-18  # joules in a wire of 1 x 1 nm


def grain(B=(0, 0, 0), axis=UP, mesh=CUBE, **options):
    sim = gs.Simulation(mesh, material(Ku=KU, easy_axis=axis), axis, B, **options)
    sim.minimize()
    return sim


def wire(cells, Ku=KU, periodic="", **options):
    mesh = gs.Mesh((cells, 1, 1), (1e-9,) * 3, periodic=periodic)
    return gs.Simulation(mesh, material(Ku=Ku, easy_axis=UP), UP, demag=False, **options)


def assert_true_saddle(sim, barrier):
    assert barrier.converged and barrier.saddle == barrier.energies.argmax()
    start, free = sim.energies()["total"], True if sim.frozen is None else ~sim.frozen
    sim.m = barrier.states[barrier.saddle]
    assert (sim.energies()["total"] - start) / barrier.forward == pytest.approx(1, rel=1e-9)
    assert (np.linalg.norm(np.cross(sim.m, sim.field()), axis=-1) * free).max() < 2e-3
    first, second = Dense(sim, free).curvatures[:2]
    assert first < -1e-3 and second > -1e-6


@settings(max_examples=10)
@given(st.floats(0, 0.99), st.floats(0, 2 * np.pi))
def test_a_grain_in_a_field_across_its_axis(h, azimuth):
    sim = grain(h * B_K * np.array([np.cos(azimuth), np.sin(azimuth), 0]))
    barrier = sim.barrier(sim.m * [1, 1, -1])
    assert barrier.forward / KU_V == pytest.approx((1 - h) ** 2, rel=1e-6)
    assert_true_saddle(sim, barrier)


@pytest.mark.parametrize("axis", [UP, (1, 0, 0), (1, 2, 3)])
@pytest.mark.parametrize("h", [0, 0.5, -0.99])
def test_ends_that_are_exactly_opposite(axis, h):
    sim = grain(h * B_K * np.divide(axis, np.linalg.norm(axis)), axis)
    barrier = sim.barrier(np.negative(axis))
    heights = np.array([barrier.forward, barrier.backward]) / KU_V
    assert heights == pytest.approx([(1 + h) ** 2, (1 - h) ** 2], rel=1e-6)
    assert barrier.in_kT(300)[0] == pytest.approx(barrier.forward / 4.141947e-21)
    assert barrier.distance[-1] == pytest.approx(np.pi, rel=0.05)
    assert_true_saddle(sim, barrier)


@pytest.mark.parametrize(("Kc1", "start", "share"), [(5e4, UP, 1 / 4), (-5e4, (1, 1, 1), 1 / 12)])
def test_a_cubic_grain_reverses_by_way_of_other_minima(Kc1, start, share):
    sim = gs.Simulation(CUBE, material(Ku=0, Kc1=Kc1), start)
    barrier = sim.barrier(np.negative(start))
    assert barrier.forward / (5e4 * CUBE.cell_volume) == pytest.approx(share, rel=1e-6)
    assert_true_saddle(sim, barrier)


def test_via_chooses_the_valley():
    sim = grain((0.2 * B_K, 0, 0), terms=[gs.terms.Magnetoelastic(KU, 0, (0, 1, 0))])
    end = sim.m * [1, 1, -1]
    assert sim.barrier(end).forward / KU_V == pytest.approx(0.8**2)
    assert sim.barrier(end, via=[(-1, 0, 0)]).forward / KU_V == pytest.approx(1.2**2)


@pytest.mark.parametrize(("periodic", "walls"), [("", 1), ("x", 2)])
def test_a_wire_reverses_by_walls(periodic, walls):
    barrier = wire(120, periodic=periodic).barrier(DOWN)
    assert barrier.converged
    assert barrier.forward / WALL == pytest.approx(walls, rel=0.003)


def test_a_defect_between_two_images_is_found():
    Ku = np.full((300, 1, 1), KU)
    Ku[83:86] *= 1.5
    sim = wire(300, Ku)
    barrier = sim.barrier(DOWN, images=5)
    # To first order, the defect adds its anisotropy at the middle of the wall.
    assert (barrier.forward - WALL) / (0.5 * KU * 3e-27) == pytest.approx(1, abs=0.06)
    assert_true_saddle(sim, barrier)


def test_the_top_is_a_saddle_with_stray_field_dmi_smooth_edges_and_frozen_cells():
    mesh = gs.Mesh((6, 6, 3), (3e-9, 3e-9, 1e-9))
    z = mesh.centres()[2]
    shape = gs.shapes.disk(mesh, smooth=True).reshape(mesh.cells) * (np.abs(z - 1.5e-9) > 0.6e-9)
    pillar = material(Ku=8e5, easy_axis=UP, D_interface=1e-3)
    sim = gs.Simulation(mesh, pillar, UP, shape=shape, frozen=z < 1e-9)
    sim.minimize()
    barrier = sim.barrier(lambda x, y, z: DOWN, images=8)
    assert (barrier.states[:, :, :, :2] == sim.m[:, :, :2]).all()
    assert barrier.forward > barrier.backward  # the lower layer's field holds the upper one up
    assert_true_saddle(sim, barrier)


def test_ends_that_are_no_minima_are_named():
    sim = grain()
    with pytest.raises(ValueError, match="same state"):
        sim.barrier((0.3, 0, 1))
    sim.m = 0.3, 0, 1
    with pytest.warns(gs.InputWarning, match="the start is not a minimum") as caught:
        assert sim.barrier(DOWN).forward / KU_V == pytest.approx(1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("factor", [None, 1.01, 1])
def test_a_barrier_needs_the_energy_of_each_term(factor):
    energy = factor and (lambda m, t: factor * KU_V * (1 - m[..., 2] ** 2).sum())
    sim = grain(terms=[gs.terms.Custom("own", lambda m, t: B_K / gs.MU0 * m * UP, energy)])
    if factor == 1:
        assert sim.barrier(DOWN).forward / KU_V == pytest.approx(2)
    else:
        with pytest.raises(ValueError, match="every term's energy"):
            sim.barrier(DOWN)


def astroid(angle):
    return (np.sin(angle) ** (2 / 3) + np.cos(angle) ** (2 / 3)) ** -1.5


@pytest.mark.parametrize("degrees", [0, 0.01, 10, 30, 45, 60, 80, 89.9, 90])
def test_a_grain_vanishes_on_the_astroid(degrees):
    angle = np.radians(degrees)
    found = grain().vanishing_field((np.sin(angle), 0, -np.cos(angle)))
    assert abs(found.field - B_K * astroid(angle)) <= found.error <= 1e-4 * found.field
    assert found.kind == ("symmetry" if degrees in (0, 90) else "fold")


def test_the_field_across_the_direction_stays():
    found = grain((0.3, 0, 0.5)).vanishing_field(DOWN, tol=1e-7)
    end = B_K * (1 - (0.3 / B_K) ** (2 / 3)) ** 1.5
    assert tuple(found.B) == pytest.approx((0.3, 0, -end), rel=1e-7)


def test_a_state_may_hold_up_to_the_limit():
    for found in grain().vanishing_field((1, 0, 1)), grain().vanishing_field((1, 0, -1), 0.62):
        assert (found.field, found.kind, found.converged) == (np.inf, "none", True)
    assert grain().vanishing_field((1, 0, -1), 0.62501).field == pytest.approx(0.625, rel=1e-5)


def test_the_weakest_of_many_grains_goes_first():
    mesh, random = gs.Mesh((8, 8, 1), (5e-9,) * 3), np.random.default_rng(0)
    Ku, angle = random.uniform(KU, 1.2 * KU, mesh.cells), random.uniform(0, 1, mesh.cells)
    axes = np.stack([np.sin(angle), 0 * angle, np.cos(angle)], axis=-1)
    sim = gs.Simulation(mesh, material(A=0, Ku=Ku, easy_axis=axes), axes, demag=False)
    weakest = (B_K * Ku / KU * astroid(angle)).min()
    assert sim.vanishing_field(DOWN).field == pytest.approx(weakest, rel=1e-4)


def test_a_wall_that_nothing_holds_goes_at_once():
    sim = wire(100)
    sim.m = gs.states.wall(sim.mesh, 5e-9, UP)
    sim.minimize()
    found = sim.vanishing_field(UP)
    assert found.kind == "jump" and found.field < 1e-6


def test_round_off_does_not_move_the_field_at_which_a_symmetry_breaks():
    mesh, found = gs.Mesh((12, 6, 1), (5e-9,) * 3), []
    for precision, noise in ("double", 0), ("double", 1e-3), ("single", 0):
        m = (1, 0, 0) + noise * gs.states.random(mesh)
        sim = gs.Simulation(mesh, material(Ku=0), m, (0.1, 0, 0), precision=precision)
        sim.minimize(nudge=False)
        found.append(sim.vanishing_field((-1, 0, 0)))
    exact = found[0]
    assert exact.kind == "symmetry"
    assert [other.field for other in found] == pytest.approx([exact.field] * 3, rel=1e-6)
    for side in (-1, 1):  # a descent with no nudge keeps the symmetry beyond that field too
        sim = gs.Simulation(mesh, material(Ku=0), B=exact.B * (1 + side * 1e-3))
        sim.minimize(nudge=False)
        assert np.sign(Dense(sim).curvatures[0]) == -side
