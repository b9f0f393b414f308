"""Columns, snapshots and conditions in a run, and the moment's columns."""

import signal

import numpy as np
import pandas as pd
import pytest
from common import MEAN, magnet, material, smooth, step_for
from test_measuring import NM, skyrmion

import gspmag as gs
from gspmag.observers import Column, Snapshots, Until
from gspmag.stages import MOMENT

PS = 1e-12


def spin(**options):
    """It turns about z at 28 GHz."""
    mesh = gs.Mesh((1, 1, 1), (5 * NM,) * 3)
    return gs.Simulation(mesh, material(alpha=0, Ku=0), B=(0, 0, 1), demag=False, **options)


RATE = 2.211e5 / gs.MU0


def stopping_at(t):
    """An observer that presses Ctrl-C once, in the middle of an interval."""

    def stop(sim):
        if pending and sim.t > t:
            signal.raise_signal(pending.pop())
        return False

    pending = [signal.SIGINT] if t else []
    return Until(stop)


@pytest.mark.parametrize("scheme", ["multirate", "rk45", "b", "a", "gspm"])
def test_watching_changes_no_bit_of_a_run(scheme):
    plain = magnet().run(6 * PS, PS, **step_for(scheme))
    observers = ["max_torque", Column("dm_dt", 2 * PS), Snapshots("H_demag", 3 * PS)]
    watched = magnet().run(6 * PS, PS, **step_for(scheme), observers=observers, until="E_total > 1")
    assert watched[plain.columns].equals(plain)
    further = ["max_torque_A_per_m", *(f"dm_dt_{axis}_per_s" for axis in "xyz")]
    assert list(watched.columns) == [*plain.columns, *further]


@pytest.mark.parametrize("scheme", ["multirate", "b"])
def test_each_observer_keeps_its_own_times(scheme):
    snapshots = Snapshots(every=0.7 * PS)
    angle = Column(lambda sim: np.arctan2(sim.m[..., 1], sim.m[..., 0]), 3 * PS, name="angle")
    sim = spin()
    table = sim.run(9.5 * PS, 2 * PS, **step_for(scheme, 1e-14), observers=[angle, snapshots])
    assert table.t_s.to_numpy() / PS == pytest.approx([0, 2, 3, 4, 6, 8, 9])
    assert sim.t == 9.5 * PS
    assert table.angle.dropna().to_numpy() == pytest.approx(RATE * PS * np.arange(0, 10, 3), 1e-3)
    assert table.drop(columns="angle").notna().all(axis=None)
    assert snapshots.times / PS == pytest.approx(0.7 * np.arange(14))
    assert snapshots.values[:, 0, 0, 0, 1] == pytest.approx(np.sin(RATE * snapshots.times), 1e-3)


def test_a_second_run_adds_to_the_snapshots_in_a_folder(tmp_path):
    sim, snapshots = magnet(), Snapshots("energy_density_demag", to=tmp_path / "w")
    table = pd.concat([sim.run(2 * PS, PS, observers=snapshots)[n:] for n in (0, 1)])
    files = sorted((tmp_path / "w").iterdir())
    energies = [gs.read_ovf(file)[1].sum() * sim.mesh.cell_volume for file in files]
    assert files[-1].name == "energy_density_demag_000004.ovf"
    assert energies == pytest.approx(table.E_demag_J.tolist(), rel=1e-5, abs=0)


def test_functions_and_regions_name_their_columns():
    sim = magnet()
    low = gs.shapes.box(sim.mesh, z=(0, 3 * NM))
    observers = [
        Column("m", region={"low": low}),
        Column("E_demag", region={"low": low, "high": lambda x, y, z: z > 3 * NM}),
        Column(lambda sim: sim.m[0, 0, 0], name="corner"),
        Column(lambda sim: sim.stats, name="n"),
        "mz",
    ]
    row = sim.run(PS, observers=observers).iloc[-1]
    assert row.my_low == pytest.approx(sim.m[:, :, 0, 1].mean())
    assert row.E_demag_low_J + row.E_demag_high_J == pytest.approx(row.E_demag_J, rel=1e-5, abs=0)
    assert (row.corner_z, row.n_steps) == (sim.m[0, 0, 0, 2], sim.stats["steps"])


@pytest.mark.parametrize(
    ("until", "angle"),
    [
        ("mx < 0", np.pi / 2),
        ("my<=−0.5", 7 * np.pi / 6),
        ("mz > 1 or abs(mx) > .5 and t >= 10 ps", 2 * np.pi / 3),
        ("turn > 0.5", np.pi / 6),
        (lambda sim: sim.m[0, 0, 0, 0] < 0, np.pi / 2),
    ],
)
def test_a_condition_ends_the_run_within_a_step(until, angle):
    sim = spin()
    table = sim.run(1e-9, observers={"turn": "my"}, until=until)
    assert 0 <= sim.t - angle / RATE <= 1.05 * PS
    assert table.t_s.tolist() == [0, sim.t]
    assert table.attrs["outcome"].startswith("met ")
    assert sim.run(PS).my.iloc[-1] == pytest.approx(np.sin(RATE * sim.t), abs=1e-4)


def test_a_condition_may_hold_at_the_start_or_never_or_have_its_own_times():
    assert len(spin().run(PS, until="mx > 0")) == 1
    assert spin().run(PS, until="mz > 0").attrs["outcome"] == "reached the end"
    assert spin().run(1e-9, observers=Until("mx < 0", 7 * PS)).t_s.tolist() == [0, 14 * PS]


def test_a_loop_takes_columns_and_a_condition():
    fields = [(B, 0.01, 0) for B in (0.2, 0, -0.3, -0.4)]
    loop = magnet().hysteresis(fields, observers=["max_torque", Until("mx < 0")])
    assert loop.Bx_T.tolist() == [0.2, 0, -0.3]
    assert (loop.max_torque_A_per_m < 2e-3).all()


def test_a_skyrmions_path_goes_on_past_a_periodic_edge():
    """A current with xi = alpha moves any texture at the electrons' drift speed."""
    mesh = gs.Mesh((24, 24, 1), (1.5 * NM, 1.5 * NM, NM), "xy")
    constants = gs.Material(6e5, 1e-11, 0.3, 4e5, (0, 0, 1), D_interface=2.2e-3)
    sim = gs.Simulation(mesh, constants, skyrmion(mesh, (30 * NM, 18 * NM), 7 * NM), demag=False)
    sim.minimize()
    sim.terms = [gs.terms.ZhangLi((-2e12, 0, 0), 1, 0.3)]
    drift = 9.274e-24 * 2e12 / (1.602e-19 * 6e5 * (1 + 0.3**2))
    observers = ["skyrmion_position", "skyrmion_velocity"]
    table = pd.concat([sim.run(2e-10, observers=observers) for _ in range(2)])
    way = (table.skyrmion_x_m - table.skyrmion_x_m.iloc[0]).to_numpy()
    assert way / NM == pytest.approx(drift * table.t_s.to_numpy() / NM, rel=0.03)
    assert way[-1] > 1.5 * mesh.size[0]
    assert table.skyrmion_vx_m_per_s.iloc[-1] == pytest.approx(way[-1] / sim.t, rel=0.02)
    sim.m = skyrmion(mesh, (3 * NM, 3 * NM), 7 * NM)
    assert sim.run(0, observers="skyrmion_x").skyrmion_x_m[0] / NM == pytest.approx(3, abs=0.05)


def test_a_skyrmion_that_collapses_leaves_blanks_and_one_warning():
    mesh = gs.Mesh((12, 12, 1), (3 * NM,) * 3)
    constants = gs.Material(6e5, 1e-11, 0.5, 4e5, (0, 0, 1))
    sim = gs.Simulation(mesh, constants, skyrmion(mesh, (18 * NM,) * 2, 6 * NM), demag=False)
    with pytest.warns(gs.InputWarning, match="no skyrmion.*skyrmion_x_m is blank") as told:
        table = sim.run(1e-10, 5 * PS, observers=["skyrmion_position", "skyrmion_radius"])
    assert len(told) == 1
    assert table.skyrmion_x_m.isna().equals(table.skyrmion_radius_m == 0)
    assert table.skyrmion_radius_m.iloc[0] > 0 == table.skyrmion_radius_m.iloc[-1]


@pytest.mark.parametrize("scheme", ["multirate", "b"])
def test_observers_survive_a_stop_and_a_resume(scheme, tmp_path):
    def run(folder, stop=None):
        kept = Snapshots("torque_total", 0.7 * PS)
        observers = [Column("max_angle", 1.5 * PS), kept, Snapshots(to=folder), stopping_at(stop)]
        options = {"observers": observers, "checkpoint": gs.Checkpoint(folder / "run.npz")}
        table = magnet().run(9 * PS, PS, **step_for(scheme), **options, until="t > 5.2 ps")
        files = [file.read_bytes() for file in sorted(folder.glob("*.ovf"))]
        return table.to_csv(), table.attrs, kept.times.tobytes(), kept.values.tobytes(), files

    with pytest.raises(KeyboardInterrupt):
        run(tmp_path / "broken", stop=3.2 * PS)
    resumed, finished = run(tmp_path / "broken"), run(tmp_path / "broken")
    assert resumed == finished == run(tmp_path / "whole")
    with pytest.raises(gs.InputError, match="different problem"):
        magnet().run(9 * PS, PS, checkpoint=gs.Checkpoint(tmp_path / "whole" / "run.npz"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (lambda: {"until": "__import__('os').getcwd() > 0"}, "is not a name, one of"),
        (lambda: {"until": "mz == 0"}, "is not a name, one of"),
        (lambda: {"until": "m_z < 0"}, "no column 'm_z'.*Did you mean mz"),
        (lambda: {"until": "m < 0"}, "is a vector. Take mx, my, mz"),
        (lambda: {"until": "t > 3 nm"}, "t is in s, not nm"),
        (lambda: {"until": lambda sim: sim.m > 0}, "True or False"),
        (lambda: {"until": 1e-9}, "must be a text"),
        (lambda: {"observers": [lambda sim: 0]}, "needs a name"),
        (lambda: {"observers": [Column]}, "such as Column"),
        (lambda: {"observers": "E_dmi_bulk"}, "no quantity"),
        (lambda: {"observers": {"mx": "my"}}, "has a column 'mx' already"),
        (lambda: {"observers": {"a": lambda sim: None}}, "a must return real numbers"),
        (lambda: {"observers": {"a": lambda sim: np.eye(2)}}, "not the shape"),
        (lambda: {"observers": Column("mx", region=np.ones((6, 5, 2)))}, "needs a name"),
        (lambda: {"observers": Column("mx", every=1e-20)}, "the limit is"),
        (lambda: {"observers": Snapshots("mx")}, "needs a field"),
        (lambda: {"observers": [Snapshots(to="a"), Snapshots(to="a")]}, "would both write"),
    ],
)
def test_a_bad_observer_is_named_before_any_step(options, words):
    sim = magnet()
    with pytest.raises((ValueError, TypeError), match=words):
        sim.run(PS, **options())
    assert sim.t == 0


def two_materials(**options):
    mesh = gs.Mesh((3, 2, 2), (4 * NM,) * 3)
    Ms = np.where(mesh.centres()[2] < 4 * NM, 1.4e6, 4e5)
    return gs.Simulation(mesh, material(Ms=Ms), smooth(mesh), **options), Ms


def test_several_Ms_add_the_moment_after_the_other_columns():
    sim, Ms = two_materials(terms=[gs.terms.Field((0, 0, 0.1))])
    for make in (lambda: sim.run(PS), lambda: sim.hysteresis([(0, 0.1, 0)])):
        table = make()
        assert list(table.columns[-4:]) == ["E_field_J", *MOMENT]
        moment = np.average(sim.m.reshape(-1, 3), 0, Ms.ravel())
        assert table[list(MOMENT)].iloc[-1].to_numpy() == pytest.approx(moment)
    assert "moment_x" not in magnet().run(0)


def test_the_moment_follows_an_Ms_that_changes_in_time():
    sim, Ms = two_materials()
    sim.material = material(Ms=gs.Varying(4e5, (Ms - 4e5, lambda t: max(t / PS - 1.5, 0))))
    table = sim.run(2 * PS, PS)
    assert table[list(MOMENT)][:2].to_numpy() == pytest.approx(table[MEAN][:2].to_numpy())
    assert table.moment_z[2] == pytest.approx(np.average(sim.m[..., 2], weights=Ms + 4e5))
