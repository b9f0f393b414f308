"""The moving window, against the one-dimensional model and against a long box."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from common import SCHEMES, SOLVES, material, step_for
from hypothesis import given, settings
from hypothesis import strategies as st
from test_measuring import NM, UPRIGHT, skyrmion, wall, without_demag
from test_observers import PS, RATE, stopping_at

import gspmag as gs
from gspmag.observers import Column, Window

BOX = gs.Mesh((80, 1, 1), (NM,) * 3)
NEEL = replace(UPRIGHT, D_interface=1e-3)


def driven(mesh=BOX, constants=NEEL, B=0.03, **options):
    return without_demag(mesh, wall(40 * NM, middle=(-1, 0, 0)), constants, B=(0, 0, B), **options)


def test_a_wall_keeps_its_speed_over_ten_lengths_of_the_window():
    """Below Walker's field v = gamma B width / alpha."""
    mesh = gs.Mesh((40, 1, 1), (1.5 * NM,) * 3)
    sim = driven(mesh, B=-0.1)
    table = sim.run(1e-8, 2e-10, observers=[Window(), "wall_position"], until="window_x < -660 nm")
    speeds = (table.wall_position_m.diff() / table.t_s.diff())[2:]
    assert speeds.tolist() == pytest.approx([-RATE * 0.1 * 5 * NM / 0.3] * len(speeds), rel=0.03)
    assert table.wall_position_m.iloc[1] - table.wall_position_m.iloc[-1] > 10 * mesh.size[0]
    assert (abs(table.wall_position_m - table.window_x_m - 30 * NM)[1:] < 4 * NM).all()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.filterwarnings("ignore::gspmag.InputWarning")  # of the schemes as printed
def test_each_scheme_moves_a_wall_as_it_does_without_a_window(scheme):
    mesh = gs.Mesh((40, 1, 1), (2 * NM,) * 3)
    still, moving = driven(mesh, B=0.15), driven(mesh, B=0.15)
    still.run(40 * PS, **step_for(scheme))
    moving.run(40 * PS, **step_for(scheme), observers=Window())
    assert moving.shifted[0] > 0
    assert moving.measure("wall_position") == pytest.approx(still.measure("wall_position"), 0.01)
    assert scheme not in SOLVES or moving.stats["steps"] == still.stats["steps"]


def rough(x, y, z):
    return 4e5 + 2e4 * np.sin(x / (9 * NM))


def test_a_wall_on_a_rough_track_moves_as_in_a_long_box():
    constants = replace(NEEL, Ku=rough, Ms=lambda x, y, z: np.where(x < 100 * NM, 6e5, 7e5))
    far = Column("mz", region={"far": lambda x, y, z: (x > 50 * NM) & (x < 70 * NM)})
    long = driven(gs.Mesh((240, 1, 1), (NM,) * 3), constants)
    expected = long.run(1.2e-9, 2e-10, observers=["wall_position", far])
    with pytest.warns(gs.InputWarning, match="mz_far is blank"):
        table = driven(BOX, constants).run(
            1.2e-9, 2e-10, observers=[Window(), "wall_position", far]
        )
    assert table.wall_position_m.iloc[-1] > 100 * NM
    assert table.wall_position_m.tolist() == pytest.approx(expected.wall_position_m, abs=NM)
    assert table.mz_far[:3].tolist() == pytest.approx(expected.mz_far[:3], abs=0.03)
    assert table.moment_z.notna().all()


def test_a_window_follows_a_skyrmion_along_two_axes():
    mesh = gs.Mesh((30, 30, 1), (2 * NM, 2 * NM, NM))
    constants = replace(UPRIGHT, D_interface=2.2e-3)
    tables = []
    for periodic, window in (("xy", []), ("", [Window("skyrmion", "xy", entering=(0, 0, 1))])):
        box = replace(mesh, periodic=periodic)
        sim = without_demag(box, skyrmion(box, (30 * NM,) * 2, 7 * NM), constants)
        sim.minimize()
        sim.terms = [gs.terms.ZhangLi((-2e12, 1e12, 0), 1, 0.3)]
        tables.append(sim.run(4e-10, observers=[*window, "skyrmion_position"]).iloc[-1])
    for axis in "xy":
        free, followed = (row[f"skyrmion_{axis}_m"] - 30 * NM for row in tables)
        assert followed == pytest.approx(free, rel=0.05)
        assert tables[1][f"window_{axis}_m"] == pytest.approx(followed, abs=3 * NM)


def track(start):
    """All that can be given by cell, as functions, in a box that begins at the cell `start`."""

    def along(function):
        return lambda x, y, z: function(np.floor(x / (4 * NM)) + start + 5 * np.floor(y / (5 * NM)))

    constants = material(
        Ms=along(lambda n: np.where(n % 11 == 3, 0, 6e5 + 1e5 * np.sin(n))),
        Ku=gs.Varying(1e4, (along(lambda n: 1e4 * np.cos(n)), lambda t: 1.0)),
        easy_axis=along(lambda n: (np.cos(n), np.sin(n), 0.5)),
        bonds=gs.Bonds(along(lambda n: n // 3), A_scale=0.5),
    )
    terms = [
        gs.terms.Field(along(lambda n: (0, 0.01 * np.sin(n), 0))),
        gs.terms.Oersted(along(lambda n: (0, 1e11 * np.cos(n), 0))),
    ]
    shape, frozen = along(lambda n: (n % 7) / 6), along(lambda n: n % 5 == 0)
    mesh = gs.Mesh((8, 3, 1), (4 * NM, 5 * NM, 3 * NM))
    return gs.Simulation(mesh, constants, (1, 0.3, 0.2), shape=shape, frozen=frozen, terms=terms)


@settings(max_examples=3, deadline=None, derandomize=True, database=None)
@given(st.lists(st.integers(-10, 10).filter(bool), min_size=2, max_size=3))
def test_shifts_give_the_box_that_lies_further_along_the_track(shifts):
    sim, there = track(0), track(sum(shifts))
    for cells in shifts:
        sim.shift(cells)
    assert np.array_equal(sim.frozen, there.frozen)
    assert sim.m == pytest.approx(there.m)
    assert sim.energies() == pytest.approx(there.energies(), rel=1e-10, abs=1e-35)
    assert sim.shifted == pytest.approx((sum(shifts) * 4 * NM, 0, 0), abs=1e-20)


def numbered(periodic=""):
    mesh = gs.Mesh((1, 4, 1), (NM,) * 3, periodic)
    n = np.arange(4.0).reshape(mesh.cells)
    m = np.stack([n, 1 + 0 * n, 0 * n], axis=-1)
    return without_demag(mesh, m, material(Ku=n, alpha=n))


@pytest.mark.parametrize(
    ("periodic", "options", "Ku", "m"),
    [
        ("", {"beyond": "edge"}, [2, 3, 3, 3], [2, 3, 3, 3]),
        ("", {"beyond": "repeat", "entering": (9, 1, 0)}, [2, 3, 0, 1], [2, 3, 9, 9]),
        ("", {"beyond": "edge", "stay": ["Ku", "m"]}, [0, 1, 2, 3], [0, 1, 2, 3]),
        ("y", {}, [2, 3, 0, 1], [2, 3, 0, 1]),
    ],
)
def test_what_enters_the_box(periodic, options, Ku, m):
    sim = numbered(periodic)
    sim.shift(2, "y", **options)
    assert sim.material.Ku.ravel().tolist() == Ku
    assert (sim.m[..., 0] / sim.m[..., 1]).ravel() == pytest.approx(m)


def test_an_array_that_is_cut_off_is_named_once_and_comes_back():
    sim = numbered()
    with pytest.warns(gs.InputWarning, match="material: Ku varies along y near the end") as told:
        for _ in range(3):
            sim.shift(1, "y", stay="alpha")
    sim.material = replace(sim.material, A=1e-12)
    sim.shift(-3, "y", stay="alpha")
    assert len(told) == 1
    assert sim.material.Ku.ravel().tolist() == [0, 1, 2, 3]


def test_a_notch_in_m_leaves_the_box_and_comes_back():
    mesh = gs.Mesh((16, 3, 1), (NM,) * 3)
    solid = ~gs.shapes.box(mesh, x=(6 * NM, 8 * NM), y=(0, NM))
    sim = without_demag(mesh, solid * (0, 0, 1))
    sim.shift(12)
    assert (sim.m == (0, 0, 1)).all()
    sim.shift(-12)
    assert np.array_equal(sim.m, solid * (0, 0, 1))


def test_a_shift_on_a_uniform_track_rebuilds_nothing():
    mesh = gs.Mesh((16, 4, 1), (3 * NM,) * 3)
    constants = material(Ku=mesh.centres()[1] * 1e12, A=lambda x, y, z: 1e-11 + 1e-4 * y)
    options = {"shape": gs.shapes.box(mesh, y=(3 * NM, 1)), "terms": [gs.terms.OpenEnds(1, -1)]}
    sim = gs.Simulation(mesh, constants, wall(24 * NM, domain=(1, 0, 0)), **options)
    equation, m = sim._model.equation, sim.m
    sim.shift(3)
    assert sim._model.equation is equation
    assert np.array_equal(sim.m[:-3], m[3:])


@pytest.mark.parametrize("scheme", ["multirate", "b"])
def test_a_window_survives_a_stop_a_copy_and_a_resume(scheme, tmp_path):
    def new():
        return driven(constants=replace(NEEL, Ku=rough, alpha=rough(*BOX.centres()) * 5e-7), B=0.08)

    def run(sim, name, stop=None):
        observers = [Window(beyond="repeat"), "wall_position", stopping_at(stop)]
        options = {"observers": observers, "checkpoint": gs.Checkpoint(tmp_path / name)}
        return sim.run(150 * PS, 50 * PS, **step_for(scheme), **options)

    expected, stopped = run(whole := new(), "whole"), new()
    with pytest.raises(KeyboardInterrupt):
        run(stopped, "broken", stop=90 * PS)
    assert 0 < stopped.shifted[0] < whole.shifted[0]
    (tmp_path / "other").write_bytes((tmp_path / "broken").read_bytes())
    assert run(stopped, "broken").equals(expected)
    resumed = new()
    assert run(resumed, "other").equals(expected)
    (given_state := new()).set_state(whole.get_state())
    sims = whole, stopped, resumed, copy.deepcopy(whole), given_state
    further = [sim.run(50 * PS, observers=Window(beyond="repeat")) for sim in sims]
    assert all(table.equals(further[0]) for table in further)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda sim: sim.shift(0.5), "whole number"),
        (lambda sim: sim.shift(1, "w"), "axis must be"),
        (lambda sim: sim.shift(1, entering=(0, 0, 0)), "entering must not be the zero vector"),
        (lambda sim: sim.shift(1, beyond="wrap"), "'edge' or 'repeat'"),
        (lambda sim: sim.shift(1, stay=["damping"]), "stay: 'damping' is none of"),
        (lambda sim: sim.shift(200), "the magnet is empty"),
        (lambda sim: sim.run(PS, observers=Window(axis="y")), "nothing to follow"),
        (lambda sim: sim.run(PS, observers=[Window(), Window()]), "only one Window"),
        (lambda sim: sim.hysteresis([(0, 0, 0)], observers=[Window()]), "Window is for run"),
    ],
)
def test_a_bad_window_is_named_and_changes_nothing(call, words):
    sim = driven(shape=lambda x, y, z: x < 100 * NM)
    before = sim.m
    with pytest.raises((ValueError, TypeError), match=words):
        call(sim)
    assert sim.shifted == (0, 0, 0)
    assert np.array_equal(sim.m, before)
