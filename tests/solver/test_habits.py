"""What people do in scripts and notebooks."""

import copy
import pickle
import warnings

import numpy as np
import pytest
from common import CELL, MAGNET, RUN, SCHEMES, gspmag, magnet, material, smooth, step_for

import gspmag as gs

pytestmark = pytest.mark.filterwarnings("error::gspmag.errors.InputWarning")
MESH = gs.Mesh((8, 6, 1), CELL)
DISC = gs.shapes.ellipse(MESH)


def ramp(t):
    return 1e9 * t, 0.01, 0


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("cell_size: 5 m", lambda: gs.Simulation(gs.Mesh((4, 4, 1), (5, 5, 3)), material())),
        ("Ms: 800 A/m", lambda: gs.Simulation(MESH, material(Ms=800))),
        ("A: 1.3e-06", lambda: gs.Simulation(MESH, material(A=1.3e-6))),
        ("gamma: 1.76e.11", lambda: gs.Simulation(MESH, material(gamma=1.76e11))),
        ("B: 80000 T", lambda: magnet(B=(8e4, 0, 0))),
        ("B: 80000 T", lambda: setattr(magnet(), "B", lambda t: (0, -8e4, 0))),
        ("duration: 1 s", lambda: magnet().run(1)),
        ("dt: 0.1 s", lambda: magnet().run(1e-12, dt=0.1)),
        ("fields: 50 T", lambda: magnet().hysteresis([(0, 0, 0), (50, 0, 0)])),
    ],
)
def test_a_slip_of_units_warns_before_any_work(words, call):
    with pytest.raises(gs.InputWarning, match=f"{words}.* slip of units"):
        call()


def test_a_warning_points_at_the_users_line_and_a_copy_does_not_repeat_it():
    with pytest.warns(gs.InputWarning) as caught:
        copy.deepcopy(gs.Simulation(MESH, material(Ms=800), B=(30, 0, 0)))
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_the_command_line_tells_of_a_slip_once(tmp_path):
    (tmp_path / "p.toml").write_text(MAGNET.replace("alpha = 0.1", "alpha = 50") + RUN, "utf-8")
    ending = gspmag("run", tmp_path / "p.toml", "--out", tmp_path / "out", "--no-pictures")
    assert (ending.returncode, ending.stderr.count("slip of units")) == (0, 1)


@pytest.mark.parametrize("mask", [DISC, DISC[..., 0], DISC.astype(int).tolist()])
def test_every_m_keeps_the_shape(mask):
    sim = gs.Simulation(MESH, material(), shape=mask)
    assert np.array_equal(sim.m, DISC * [1, 0, 0])
    for m in (smooth(MESH), np.where(DISC, smooth(MESH), np.nan), lambda x, y, z: (x, y, z)):
        sim.m = m
        assert np.array_equal(sim.m.any(axis=-1), DISC[..., 0])
    sim = pickle.loads(pickle.dumps(sim))
    sim.m = (0, 1, 0)
    assert sim.energies() == gs.Simulation(MESH, material(), DISC * [0, 1, 0]).energies()


@pytest.mark.parametrize("mask", [DISC[1:], DISC * 1.5, DISC & False, "disk", ~DISC])
def test_a_bad_shape_is_named(mask):
    with pytest.raises((ValueError, TypeError), match=r"\bshape\b"):
        gs.Simulation(MESH, material(), DISC * [1, 0, 0], shape=mask)


def test_only_a_uniform_vector_that_fills_empty_cells_warns():
    sim = gs.Simulation(MESH, material(), DISC * [1, 0, 0])
    sim.m = DISC * [0, 0, 1]
    with pytest.warns(gs.InputWarning, match=f"filled {(~DISC).sum()} cells"):
        sim.m = (0, 1, 0)
    assert (sim.m == [0, 1, 0]).all()
    sim.m = (1, 0, 0)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_copy_goes_on_alike_and_alone(scheme):
    sim = magnet(B=ramp)
    with warnings.catch_warnings(action="ignore"):  # of Scheme A
        sim.run(2e-12, **step_for(scheme))
        twins = [copy.deepcopy(sim), pickle.loads(pickle.dumps(sim))]
        table = sim.run(2e-12, **step_for(scheme))
        for twin in twins:
            assert twin.run(2e-12, **step_for(scheme)).equals(table)
            assert np.array_equal(twin.m, sim.m)
            assert twin.stats == sim.stats


def test_a_copy_keeps_the_settings_and_what_a_subclass_adds():
    class Labelled(gs.Simulation):
        pass

    sim = Labelled(MESH, material(), smooth(MESH), (0, 0.1, 0), False, 3, "single")
    sim.label = "first"
    twin = copy.deepcopy(sim)
    assert (twin.label, twin.threads, twin.precision, twin.B) == ("first", 3, "single", sim.B)
    assert twin.energies() == sim.energies()


def test_the_table_of_a_run_ends_with_the_field():
    table = magnet(B=ramp).run(4e-12, 1e-12)
    assert list(table.columns[-4:]) == ["E_total_J", "Bx_T", "By_T", "Bz_T"]
    assert table.iloc[:, -3:].to_numpy() == pytest.approx(np.array([*map(ramp, table.t_s)]))


@pytest.mark.parametrize(
    "relax", [gs.Simulation.minimize, lambda sim, **how: sim.hysteresis([(0, 0, 0)], **how)]
)
def test_without_the_nudge_m_stays_on_a_saddle(relax):
    for nudge, along_easy_axis in ((False, 0), (True, 1)):
        sim = gs.Simulation(gs.Mesh((1, 1, 1), CELL), material(), (0, 1, 0), demag=False)
        relax(sim, nudge=nudge)
        assert abs(sim.m[0, 0, 0, 0]) == pytest.approx(along_easy_axis)
    with pytest.raises(TypeError, match="nudge"):
        relax(sim, nudge="no")


def test_without_the_nudge_a_wall_stays_in_its_strip():
    mesh = gs.Mesh((60, 6, 1), (5e-9, 5e-9, 5e-9))
    sim = gs.Simulation(mesh, material(Ku=0), gs.states.two_domains(mesh))
    assert sim.minimize(nudge=False).converged
    assert abs(sim.m[..., 0].mean()) < 0.01
