"""Stability and modes, against closed forms, published figures and a dense matrix."""

import numpy as np
import pytest
from common import material
from dense_stiffness import Dense
from hypothesis import given, settings
from hypothesis import strategies as st

import gspmag as gs
from gspmag import terms

pytestmark = pytest.mark.filterwarnings("error")

G = 2.211e5 / gs.MU0
Z = (0, 0, 1)
MESH = gs.Mesh((11, 9, 3), (3e-9, 3e-9, 2e-9))  # too large for modes to form all of K
x, y, z = np.broadcast_arrays(*MESH.centres())
LEFT = x < 15e-9
FIELD = (0.05, 0.01, 0.02)


def permalloy(**changes):
    return material(**{"alpha": 0.01, "Ku": 0, "gamma": 2.211e5} | changes)


def at_rest(*arguments, **options):
    sim = gs.Simulation(*arguments, **options)
    sim.minimize()
    return sim


def two_materials_a_hole_and_dmi():
    left = {"Ms": 8e5, "A": 1.3e-11, "alpha": 0.01, "Ku": 2e4}
    right = {"Ms": 1.2e6, "A": 2e-11, "alpha": 0.05, "Ku": 9e5}
    both = {name: np.where(LEFT, left[name], right[name]) for name in left}
    hole = np.hypot(x - 20e-9, y - 13e-9) < 5e-9
    return at_rest(MESH, permalloy(**both, easy_axis=Z, D_interface=1e-3), B=FIELD, shape=~hole)


def every_local_term():
    further = [
        terms.DMIEdge(),
        terms.Field((0, 0.01, 0), lambda t: 2.0),
        terms.Interlayer(-1e-4, (0, 2)),
        terms.Magnetoelastic(-8e6, 7e6, (1e-3, 0, 0), (1e-3, 0, 2e-3)),
        terms.Oersted((1e11, 0, 0)),
        terms.OpenEnds(1, 1),
        terms.Formula("own", lambda c: (0, 0, 0.1 * c.m.z**3), lambda c: -c.Ms * c.m.z**4 / 40),
    ]
    anisotropies = {"Ku": 1e4, "Ku2": 3e4, "Kc1": 4e4, "Kc2": -2e4, "Kc3": 1e4}
    stack = permalloy(**anisotropies, D_interface=1e-3, D_bulk=5e-4)
    return at_rest(MESH, stack, B=FIELD, terms=further, shape=np.abs(z - 3e-9) > 1e-9)


def smooth_edges_and_negative_bonds():
    coupled = permalloy(bonds=[gs.Bonds(z > 2e-9, A=-1e-12)])
    shape = gs.shapes.ellipse(MESH, smooth=True)
    return at_rest(MESH, coupled, gs.states.random(MESH), FIELD, shape=shape)


def frozen_cells_and_a_custom_term():
    quartic = terms.Custom("quartic", lambda m, t: 5e4 * m**3 * [0, 1, 1])
    options = {"frozen": x < 6e-9, "demag": y > 9e-9, "terms": [quartic]}
    return at_rest(MESH, permalloy(), (0, 1, 0), FIELD, **options)


def a_periodic_axis():
    return at_rest(gs.Mesh(MESH.cells, MESH.cell_size, periodic="x"), permalloy(), B=FIELD)


def a_vortex_in_wide_cells():
    mesh = gs.Mesh((8, 8, 1), (10e-9, 10e-9, 20e-9))
    return at_rest(mesh, permalloy(), gs.states.vortex(mesh))


@pytest.mark.parametrize(
    "build",
    [
        two_materials_a_hole_and_dmi,
        every_local_term,
        smooth_edges_and_negative_bonds,
        frozen_cells_and_a_custom_term,
        a_periodic_axis,
        a_vortex_in_wide_cells,
    ],
)
def test_modes_and_curvature_are_those_of_the_dense_matrix(build):
    sim = build()
    modes, stability = sim.modes(10), sim.stability()
    dense = Dense(sim, True if sim.frozen is None else ~sim.frozen, sim.material.alpha)
    frequency, decay_rate = dense.modes()
    assert modes.frequency == pytest.approx(frequency[:10], rel=1e-6)
    assert modes.decay_rate == pytest.approx(decay_rate[:10], rel=1e-3)
    assert stability.curvature == pytest.approx(dense.curvatures[0], rel=1e-6)
    assert stability.stable and modes.converged and not modes.note

    softest = dense.vector(stability.direction)
    assert dense.K @ softest == pytest.approx(stability.curvature * softest, abs=1e-3)
    for f, shape in zip(modes.frequency, modes.shape, strict=True):
        u = dense.vector(shape)
        assert np.abs(dense.tilt(u) - shape).max() < 1e-12  # across m, and 0 where nothing moves
        assert np.linalg.norm(dense.rate() @ u / (2j * np.pi * f) + u) < 1e-2 * np.linalg.norm(u)


@settings(max_examples=10)
@given(st.floats(1e-4, 3), st.floats(1e-4, 0.1))
def test_one_cell_of_a_film_follows_kittel(B, alpha):
    mesh = gs.Mesh((1, 1, 1), (5e-9,) * 3, periodic="xy")
    sim, hard = gs.Simulation(mesh, permalloy(alpha=alpha), B=(B, 0, 0)), B + gs.MU0 * 8e5
    modes = sim.modes(1)
    assert sim.stability().curvature == pytest.approx(B, rel=1e-6)
    assert modes.frequency[0] == pytest.approx(G * np.sqrt(B * hard) / (2 * np.pi), rel=1e-6)
    assert modes.decay_rate[0] == pytest.approx(alpha * G * (B + hard) / 2, rel=1e-6)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_the_resonance_problem_has_its_six_modes(precision):
    B = gs.MU0 * 8e4 * np.array([0.81923192, 0.57346234, 0])
    mesh = gs.Mesh((24, 24, 2), (5e-9,) * 3)
    sim = at_rest(mesh, permalloy(gamma=2.210173e5), B, B, precision=precision)
    modes = sim.modes(6)
    expected = [8.2678, 9.3994, 10.8358, 11.2296, 11.9887, 13.0408]
    assert modes.frequency / 1e9 == pytest.approx(expected, abs=1e-4)
    assert modes.curvature == pytest.approx(0.105159, abs=2e-6)
    assert sorted(np.linalg.norm(modes.mean, axis=1).argsort()[-2:]) == [0, 3]


def test_coinciding_waves_all_come_out():
    mesh = gs.Mesh((14, 14, 1), (4e-9,) * 3, periodic="xy")
    modes = gs.Simulation(mesh, permalloy(), B=(0.1, 0, 0), demag=False).modes(13)
    k2 = (2 / 4e-9 * np.sin(np.pi * np.arange(14) / 14)) ** 2
    fields = np.sort(0.1 + 2 * 1.3e-11 / 8e5 * np.add.outer(k2, k2), axis=None)[:13]
    assert modes.frequency == pytest.approx(G * fields / (2 * np.pi), rel=1e-7)
    assert np.linalg.svd(modes.shape.reshape(13, -1), compute_uv=False).min() > 1


def test_a_run_that_starts_in_a_mode_follows_it():
    sim = at_rest(MESH, permalloy(alpha=1e-3), B=FIELD)
    rest, modes, t = sim.m, sim.modes(2), 1e-10
    sim.m = rest + 1e-4 * modes.shape[1].real
    sim.run(t, tol=1e-9)
    phase = np.exp(-(2j * np.pi * modes.frequency[1] + modes.decay_rate[1]) * t)
    assert np.abs((sim.m - rest) / 1e-4 - (modes.shape[1] * phase).real).max() < 3e-3


def test_constants_count_as_they_are_now():
    later = gs.Varying(4e5, (4e5, lambda t: t / 1e-9))
    mesh = gs.Mesh((1, 1, 1), (5e-9,) * 3, periodic="xy")
    sim = gs.Simulation(mesh, permalloy(Ms=later), B=lambda t: (1e8 * t, 0, 0))
    sim.t, sim.precession = 1e-9, False
    modes = sim.modes(1)
    assert (modes.frequency[0], modes.decay_rate[0]) == pytest.approx((9.30981e9, 1.06035e9), 1e-5)


def free_wall():
    mesh = gs.Mesh((200, 1, 1), (1e-9,) * 3)
    wall = gs.states.wall(mesh, 5e-9, Z)
    return at_rest(mesh, permalloy(Ku=5e5, easy_axis=Z), wall, demag=False)


def free_skyrmion():
    mesh = gs.Mesh((20, 20, 1), (1e-9, 1e-9, 0.6e-9), periodic="xy")
    film = permalloy(Ms=5.8e5, A=1e-11, Ku=8e5, easy_axis=Z, D_interface=4e-3)
    return at_rest(mesh, film, gs.states.skyrmion(mesh))


def easy_plane():
    return at_rest(gs.Mesh((14, 12, 1), (4e-9,) * 3, periodic="xy"), permalloy())


@pytest.mark.parametrize("build", [free_wall, free_skyrmion, easy_plane])
def test_free_motion_is_a_mode_at_0_hz(build):
    sim = build()
    modes = sim.modes(4)
    assert (modes.frequency[0], modes.decay_rate[0]) == (0, 0)
    assert "mode 1 is at 0 Hz" in modes.note and sim.stability().stable
    dense = Dense(sim)
    assert modes.frequency[1:] == pytest.approx(dense.modes()[0][1:4], rel=1e-6)
    assert np.abs(dense.K @ dense.vector(modes.shape[0])).max() < 1e-3


def test_a_cell_with_no_energy_at_all_has_one_mode_at_0_hz():
    sim = gs.Simulation(gs.Mesh((1, 1, 1), (5e-9,) * 3), permalloy())
    assert sim.modes(1).frequency.tolist() == [0]
    with pytest.raises(ValueError, match="only 1 mode:"):
        sim.modes(2)


@pytest.mark.parametrize("curvature", [-0.5, -1e-5, 1e-5])
def test_a_saddle_is_told_from_a_minimum(curvature):
    grain = permalloy(Ku=4e5, easy_axis=Z)
    sim = gs.Simulation(MESH, grain, Z, (0, 0, curvature - 1), demag=False)
    stability = sim.stability()
    assert stability.curvature == pytest.approx(curvature, abs=1e-8)
    assert stability.stable == (curvature > 0)
    if not stability.stable:
        with pytest.raises(ValueError, match=r"not stable.*minimize"):
            sim.modes(1)


def test_a_state_that_is_not_at_rest_is_named():
    sim = gs.Simulation(MESH, permalloy(), B=FIELD)
    with pytest.raises(ValueError, match=r"not at rest.*minimize"):
        sim.modes(1)
    with pytest.warns(gs.InputWarning, match="not at rest") as caught:
        sim.stability()
    assert caught[0].filename == __file__


def test_a_field_that_is_no_gradient_is_refused():
    curl = terms.Custom("curl", lambda m, t: 1e5 * np.cross(m, (1, 0, 0)))
    with pytest.raises(ValueError, match="not the gradient"):
        gs.Simulation(MESH, permalloy(), terms=[curl]).modes(1)
    shape = gs.shapes.ellipse(MESH, smooth=True)
    with pytest.raises(ValueError, match="smooth_bonds"):
        gs.Simulation(MESH, permalloy(), shape=shape, smooth_bonds=False).modes(1)


def test_smooth_edges_cost_no_more_than_a_staircase():
    mesh, costs = gs.Mesh((40, 40, 1), (2.5e-9, 2.5e-9, 10e-9)), []
    for smooth in (False, True):
        sim = at_rest(mesh, permalloy(), Z, (0, 0, 1.2), shape=gs.shapes.disk(mesh, smooth=smooth))
        before = sim.stats["demag_evaluations"]
        sim.modes(1)
        costs.append(sim.stats["demag_evaluations"] - before)
    assert costs[1] < 1.3 * costs[0]


def test_ten_modes_of_a_coarse_film_take_under_2000_stray_fields():
    mesh, B = gs.Mesh((50, 50, 1), (20e-9,) * 3), (20e-3, 3e-3, 0)
    sim = at_rest(mesh, permalloy(Ku=500), B, B)
    before = sim.stats["demag_evaluations"]
    assert sim.modes(10).converged
    assert sim.stats["demag_evaluations"] - before < 2000
