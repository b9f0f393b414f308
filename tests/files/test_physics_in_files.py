import dataclasses
import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import MEAN, PROBLEM
from PIL import Image

import gspmag as gs
from gspmag.problem.building.load import load
from gspmag.problem.solving import solve as solving

STACK = """
[mesh]
cells = [6, 4, 4]
cell_size = ["2 nm", "2 nm", "1 nm"]
periodic = "x"
[material]
Ms = 8e5
A = 1.3e-11
alpha = 0.5
[material.hard]
Ms = "1 MA/m"
D_interface = "1 mJ/m^2"
[region.bottom]
kind = "layer"
z = [0, "1 nm"]
material = "hard"
[region.spacer]
z = ["1 nm", "2 nm"]
empty = true
[region.top]
z = ["2 nm", "4 nm"]
initial = { m = [1, 0.5, 0] }
[region.pin]
x = [0, "2 nm"]
z = [0, "1 nm"]
frozen = true
[initial]
m = [1, 0, 0.2]
[output]
topological_charge = true

[[stage]]
do = "run"
duration = "2 ps"
every = "1 ps"

[[stage]]
do = "run"
duration = "3 ps"
every = "1 ps"
t = 0
material.alpha = 0.1
term.coupling = { kind = "interlayer", J = "-0.5 erg/cm^2", between = ["top", "bottom"] }
[stage.term.drive]
kind = "spin_orbit"
J = "50 MA/cm^2"
p = [0, 1, 0]
damping_like = 0.3
region = "top"
signal = { kind = "sine", frequency = "100 GHz", phase = "90°" }

[[stage]]
do = "run"
duration = "2 ps"
every = "1 ps"
term.drive.J = "-20 MA/cm^2"
term.heat = { kind = "temperature", T = "300 K", seed = 4 }
"""
SPIN = """
[mesh]
cells = [1, 1, 1]
cell_size = ["5 nm", "5 nm", "5 nm"]
[material]
Ms = 8e5
A = 1.3e-11
alpha = 0
[initial]
m = [1, 0, 0]
[[stage]]
do = "run"
duration = "1 ns"
[term.kick]
kind = "field"
B = [0, 0, "2 T"]
"""


def table():
    return pd.read_csv("out/table.csv")


def test_a_file_with_regions_and_changing_stages_matches_the_python_interface(solve):
    status, message = solve(STACK)
    assert status == 0, message
    mesh = gs.Mesh((6, 4, 4), (2e-9, 2e-9, 1e-9), "x")
    x, _, z = np.indices(mesh.cells)
    material = gs.Material(np.where(z == 0, 1e6, 8e5), 1.3e-11, 0.5, D_interface=1e-3 * (z == 0))
    m = np.where(z[..., None] > 1, (1, 0.5, 0), (1, 0, 0.2))
    sim = gs.Simulation(mesh, material, m, shape=z != 1, frozen=(x == 0) & (z == 0))
    tables = [sim.run(2e-12, 1e-12)]
    sim.material, sim.t = dataclasses.replace(material, alpha=0.1), 0
    wave = gs.signals.Sine(1e11, np.pi / 2)
    for J, duration, heat in ((5e11, 3e-12, []), (-2e11, 2e-12, [gs.terms.Temperature(300, 4)])):
        drive = gs.terms.SpinOrbit(J * (z > 1), (0, 1, 0), 0.3, thickness=2e-9, signal=wave)
        sim.terms = [gs.terms.Interlayer(-5e-4, (0, 2)), drive, *heat]
        tables.append(sim.run(duration, 1e-12))
    ours, expected = table(), pd.concat(tables)
    for columns, scale in ((MEAN, 1), (["t_s"], 1e-12), (["E_total_J", "E_interlayer_J"], 1e-19)):
        wanted = pytest.approx(expected[columns].to_numpy(), abs=1e-9 * scale, nan_ok=True)
        assert ours[columns].to_numpy() == wanted
    last = ours.iloc[-1]
    assert last.my_top == pytest.approx(sim.m[:, :, 2:, 1].mean())
    assert last.mz_pin == pytest.approx(0.2 / np.hypot(1, 0.2))
    assert last.topological_charge == pytest.approx(gs.analysis.topological_charge(mesh, sim.m))
    assert last.signal_drive == pytest.approx(-1)
    assert list(ours).index("converged") == 14  # as before there were further columns


@pytest.mark.parametrize("row", [2, 4, 6, 8])
def test_a_run_stopped_in_a_stage_that_changes_the_magnet_gives_the_same_bytes(
    solve, monkeypatch, row
):
    solve(STACK)
    unbroken = [Path("out", name).read_bytes() for name in ("table.csv", "m_final.ovf")]
    columns, rows = solving.further_columns, iter(range(100))

    def stop_at_the_row(*arguments):
        if next(rows) == row:
            signal.raise_signal(signal.SIGTERM)
        return columns(*arguments)

    monkeypatch.setattr(solving, "further_columns", stop_at_the_row)
    assert solve(STACK, "--force").status == 128 + signal.SIGTERM
    assert "Resuming" in solve(STACK).message
    assert [Path("out", name).read_bytes() for name in ("table.csv", "m_final.ovf")] == unbroken


@pytest.mark.parametrize(
    "shape",
    [
        '"pulse", start = "0.7 ns", duration = "10 fs"',
        '"pulse", start = "0.7 ns", duration = "10 fs", rise = "3 fs"',
        '"samples", file = "kick.csv"',
    ],
)
def test_the_shortest_pulse_turns_a_spin_by_its_area(solve, shape):
    Path("kick.csv").write_text("t (ps),value\n700,0\n700.01,1\n700.02,0\n")
    assert solve(SPIN + f"signal = {{ kind = {shape} }}").status == 0
    assert table().my.iloc[-1] == pytest.approx(2.211e5 / gs.MU0 * 2 * 1e-14, rel=1e-3)


def changed(old, new):
    assert old in STACK
    return STACK.replace(old, new, 1)


def key_of(content):
    Path("a.toml").write_text(content, "utf-8")
    return load(Path("a.toml")).key()


def test_each_change_makes_another_problem(call):
    edits = [
        ('periodic = "x"', ""),
        ("1 mJ", "2 mJ"),
        ("frozen = true", ""),
        ("region.pin", "region.edge"),
        ("charge = true", "charge = false"),
        ("t = 0\n", ""),
        ("alpha = 0.1", "alpha = 0.2"),
        ("100 GHz", "99 GHz"),
        ("-20 MA", "-21 MA"),
        ("seed = 4", "seed = 4, on = false"),
    ]
    assert len({key_of(STACK), *(key_of(changed(*edit)) for edit in edits)}) == len(edits) + 1
    assert key_of(changed("50 MA/cm^2", "5e11 A/m²")) == key_of(STACK)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (changed('= "hard"', '= "herd"'), ["region.bottom.material", "'hard'"]),
        (changed("D_interface", "D_interfacial"), ["material.hard.D_interfacial", "'D_interface'"]),
        (changed("1 mJ/m^2", "1 mJ/m^3"), ["material.hard.D_interface", "wrong kind"]),
        (changed("Ms = 8e5", ""), ["material.Ms", "48 cells", "empty = true"]),
        (changed('["2 nm", "4 nm"]', "[2, 4]"), ["region.top", "no magnetic cell"]),
        (changed('["2 nm", "4 nm"]', '["4 nm", "2 nm"]'), ["region.top.z", "lower first"]),
        (PROBLEM + '[[region]]\nz = [0, "1 nm"]', ["region", "needs a name"]),
        (changed('"top", "bottom"', '"pin", "bottom"'), ["stage[2].term.coupling", "above"]),
        (changed('between = ["top", "bottom"]', "layers = [0, 1]"), ["coupling", "with a magnet"]),
        (changed("term.drive.J", "term.driver.J"), ["stage[3].term.driver", "kind"]),
        (changed("material.alpha", "material.soft.alpha"), ["stage[2].material", "soft"]),
        (changed('"x"', '"xq"'), ["mesh", "periodic"]),
        (STACK + '[[stage]]\ndo = "minimize"', ["stage[4]", "term.drive.on = false"]),
        (STACK + 'scheme = "b"\ndt = "1 fs"', ["stage[3]", "noise", "multirate"]),
        (SPIN + 'signal = { kind = "samples", file = "no.csv" }', ["term.kick", "no.csv"]),
        (SPIN + 'signal = "sin(t)"', ["term.kick.signal", "table"]),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_mistake_is_named_before_anything_is_written(solve, content, words):
    status, message = solve(content)
    assert status == 1
    assert [word for word in ["problem.toml", *words] if word not in message] == []
    assert not Path("out").exists()


def test_check_prints_the_lengths_and_the_doubts_and_draws_without_solving(call):
    late = '[stage.term.late]\nkind = "field"\nB = [1, 0, 0]\nsignal.kind = "pulse"\n'
    late += 'signal.duration = "1 ps"'
    Path("a.toml").write_text(changed('"50 MA/cm^2"', "50") + late + "\n[material.spare]", "utf-8")
    status, message = call("check", "a.toml", "--set", "material.hard.D_interface=13 mJ/m^2")
    expected = ["5.69 nm", "2 A / D is 2 nm", "region.pin: 4 cells, frozen", "MB", "spare: no cell"]
    expected += ["term.drive.J: 50 A/m^2 looks like a slip", "term.late: its signal is 0"]
    assert (status, [words for words in expected if words not in message]) == (0, [])
    assert sorted(path.name for path in Path().iterdir()) == ["a.toml", "a_check.png"]
    assert np.asarray(Image.open("a_check.png")).std() > 10


def test_the_example_of_problem_5_ends_at_the_published_values(call):
    call("example", "sp5")
    assert call("run", "sp5.toml", "--out", "out", "--no-pictures").status == 0
    published = [-0.234637, -0.094509, 0.022943]  # uMagNUS, with Newell's tensor
    assert table()[MEAN].iloc[-1].tolist() == pytest.approx(published, abs=1e-4)
