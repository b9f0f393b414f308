"""Constants that vary, observers, modes and barriers in problem files, against closed forms."""

import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import contents
from PIL import Image

import gspmag as gs
from gspmag.cli.solving import EXAMPLES
from gspmag.problem.building import doubts
from gspmag.problem.building.load import load
from gspmag.stages.barrier import Barrier

MS, KU, VOLUME, G = 8e5, 2e5, 125e-27, 2.211e5 / gs.MU0
B_K = 2 * KU / MS
GRAIN = f"""
mesh = {{ cells = [1, 1, 1], cell_size = ["5 nm", "5 nm", "5 nm"] }}
solver.demag = false
initial.m = [0, 0, 1]
[material]
Ms = {MS}
A = 0
alpha = 0.01
Ku = {KU}
easy_axis = [0, 0, 1]
"""
FILM = GRAIN.replace("[1, 1, 1]", "[40, 40, 1]")
BARRIER = """
[[stage]]
do = "minimize"
B = [0.2, 0, 0]
[[stage]]
do = "barrier"
end = { m = [0, 0, -1] }
"""
RUN = '[[stage]]\ndo = "run"\nduration = "20 ps"\nevery = "5 ps"\n'


@pytest.fixture
def results(call):
    """The table and what was printed."""

    def quietly_solved(content, *options):
        Path("a.toml").write_text(content, "utf-8")
        status, message = call("run", "a.toml", "--out", "out", *options or ["--no-pictures"])
        assert (status, "warning" in message) == (0, False), message
        return pd.read_csv("out/table.csv"), message

    return quietly_solved


def problem_of(content):
    Path("a.toml").write_text(content, "utf-8")
    return load(Path("a.toml"))


def is_drawn(name):
    return np.asarray(Image.open(f"out/{name}.png")).std() > 10


def test_a_grain_has_its_mode(results):
    stages = '[[stage]]\ndo = "relax"\nB = [0, 0, 0.1]\ncurvature = true\n'
    table, said = results(GRAIN + stages + '[[stage]]\ndo = "modes"\ncount = 1', "--pictures")
    (mode,) = pd.read_csv("out/stage2_modes.csv").itertuples()
    assert table.curvature_T.tolist() == pytest.approx([B_K + 0.1] * 2)
    assert mode.frequency_Hz == pytest.approx(G * (B_K + 0.1) / (2 * np.pi))
    assert mode.decay_rate_per_s == pytest.approx(0.01 * G * (B_K + 0.1), rel=1e-3)
    real, imag = (gs.read_ovf(f"out/stage2_modes/mode001_{p}.ovf")[1] for p in ("real", "imag"))
    assert abs(np.cross(real, imag).ravel()) == pytest.approx([0, 0, 0.5], abs=1e-6)  # a circle
    assert "16.802 GHz" in said
    assert is_drawn("stage2_modes")


def test_the_example_has_the_modes_of_the_dense_matrix(results):
    results(EXAMPLES["modes"].read_text("utf-8"))
    expected = [8.2678, 9.3994, 10.8358, 11.2296, 11.9887, 13.0408]
    found = pd.read_csv("out/stage2_modes.csv").frequency_Hz / 1e9
    assert found.tolist() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("name", ["barrier", "grains", "racetrack", "dispersion"])
def test_an_example_gives_no_cause_for_doubt(name):
    assert list(doubts.before_running(load(EXAMPLES[name]))) == []


def test_a_grain_has_its_barrier(results, call):
    table, said = results(GRAIN + BARRIER, "--pictures")
    height, path = KU * VOLUME * (1 - 0.2 / B_K) ** 2, pd.read_csv("out/stage2_barrier.csv")
    in_kT = height / (300 * 1.380649e-23)
    assert table.forward_J.iloc[-1] == pytest.approx(height, rel=1e-4, abs=0)
    assert path.E_above_start_kT_300K[path.saddle].item() == pytest.approx(in_kT, rel=1e-4)
    assert f"{in_kT:.4g} kT at 300 K" in said
    saddle = gs.read_ovf("out/stage2_barrier/saddle.ovf")[1]
    assert saddle.ravel() == pytest.approx([1, 0, 0], abs=1e-3)
    assert len(list(Path("out/stage2_barrier").glob("image*.ovf"))) == len(path)
    assert is_drawn("stage2_barrier")

    Path("out/stage2_barrier/mine.ovf").touch()
    results(GRAIN + RUN, "--force", "--no-pictures")
    assert [path.name for path in contents(Path("out")) if "stage" in str(path)] == ["mine.ovf"]


def test_a_barrier_can_reverse_one_region(results):
    two = GRAIN.replace("[1, 1, 1]", "[2, 1, 1]") + '[region.free]\nx = [0, "5 nm"]\n'
    results(two + BARRIER + 'region = "free"\nimages = 9')
    end = gs.read_ovf("out/stage2_barrier/image008.ovf")[1]
    assert np.sign(end[..., 2]).ravel().tolist() == [-1, 1]


def test_a_barrier_that_was_stopped_gives_the_same_files(solve, monkeypatch):
    solve(GRAIN + BARRIER + RUN)
    whole, advance = contents(Path("out")), Barrier.advance

    def advance_and_stop(stage):
        advance(stage)
        if stage.outcome:
            signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(Barrier, "advance", advance_and_stop)
    assert solve(GRAIN + BARRIER + RUN, "--force").status == 128 + signal.SIGTERM
    Path("out/stage2_barrier.csv").unlink()
    assert "Resuming" in solve(GRAIN + BARRIER + RUN).message
    differing = [path.name for path, data in whole.items() if path.read_bytes() != data]
    assert differing == ["run.json"]


def test_a_grain_vanishes_as_stoner_and_wohlfarth_say(results):
    stage = '[[stage]]\ndo = "vanishing_field"\ndirection = [1, 0, -1]'
    table, said = results(GRAIN + stage, "--pictures")
    assert table.vanishing_field_T[0] == pytest.approx(B_K / 2, rel=1e-4)
    assert "at a fold" in said
    assert is_drawn("stage1_vanishing_field")


def test_a_loop_that_relaxes_takes_a_current(results):
    current = '[term.drive]\nkind = "slonczewski"\nJ = 1e12\np = [0, 1, 0]\nP = 0.5\n'
    loop = '[[stage]]\ndo = "hysteresis"\nfields = [[0, 0.1, 0]]\nrelax = true'
    table, _ = results(GRAIN.replace(f"Ku = {KU}", "") + current + loop)
    assert table.my[0] == pytest.approx(1)


def test_a_saddle_is_not_mistaken_for_a_state(solve):
    stage = '[[stage]]\ndo = "minimize"\nB = [0, 0, -0.6]\nnudge = false\ncurvature = true'
    assert "stage[1]: the state is not stable" in solve(GRAIN + stage).message
    row = pd.read_csv("out/table.csv").iloc[0]
    assert (row.curvature_T, row.stable) == (pytest.approx(B_K - 0.6), False)


def test_a_gate_turns_a_spin_by_its_area_and_a_stage_changes_only_its_size(results):
    """With no damping mz stays, and m turns about z at the rate 2 g Ku mz / Ms."""
    gate = 'Ku = { value = 0, amplitude = 1e5, signal = { kind = "pulse", duration = "7 ps" } }'
    spin = GRAIN.replace(f"Ku = {KU}", gate).replace("alpha = 0.01", "alpha = 0")
    again = RUN + "t = 0\nmaterial.Ku.amplitude = 2e5"
    table, _ = results(spin.replace("m = [0, 0, 1]", "m = [0.8, 0, 0.6]") + RUN + again)
    angles = np.arctan2(table.my, table.mx)[[4, 9]].to_numpy()
    assert angles == pytest.approx(2 * G * np.array([1e5, 3e5]) * 0.6 / MS * 7e-12, rel=1e-4)
    assert table.signal_Ku[:3].tolist() == [1, 1, 0]


def test_a_signal_is_one_channel_of_a_file(results):
    Path("scope.csv").write_text("Time,CH1,CH2\nps,V,V\n0,0,1\n20,1,5\n")
    signal = 'signal = { kind = "samples", file = "scope.csv", column = "CH2" }\n'
    table, _ = results(GRAIN + '[term.kick]\nkind = "field"\nB = [0, 0, 0.01]\n' + signal + RUN)
    assert table.signal_kick.tolist() == pytest.approx([1, 2, 3, 4, 5])


def test_grains_draw_each_constant_on_its_own(call):
    spreads = FILM.replace(f"Ku = {KU}", f'Ku = {{ value = {KU}, spread = "10 %" }}')
    spreads = spreads.replace(f"Ms = {MS}", f'Ms = {{ value = {MS}, spread = "40 kA/m" }}')
    grains = '[grains]\nsize = "10 nm"\nregion = "left"\n[region.left]\nx = [0, "150 nm"]\n'
    problem = problem_of(spreads + grains + RUN)
    Ku, Ms = problem.material.Ku, problem.material.Ms
    assert (set(Ku[30:].flat), set(Ms[30:].flat)) == ({KU}, {MS})
    assert [Ku[:30].std() / KU, Ms[:30].std() / MS] == pytest.approx([0.1, 0.05], rel=0.15)
    assert abs(np.corrcoef(Ku[:30].ravel(), Ms[:30].ravel())[0, 1]) < 0.2
    assert f"grains: {len(np.unique(Ku[:30]))}\n" in call("check", "a.toml").message


def test_a_constant_comes_by_cell_from_a_file(results):
    mesh, exx = gs.Mesh((2, 1, 1), (5e-9, 5e-9, 5e-9)), np.reshape([1e-3, 3e-3], (2, 1, 1, 1))
    gs.write_ovf("strain.ovf", mesh, exx * [1, 0, 0])
    term = (
        '[term.strain]\nkind = "magnetoelastic"\nB1 = "5 MPa"\nB2 = 0\nnormal.file = "strain.ovf"\n'
    )
    pair = GRAIN.replace("[1, 1, 1]", "[2, 1, 1]").replace("m = [0, 0, 1]", "m = [1, 0, 0]")
    results(pair + term + RUN + 'save = "H_strain"')
    H = gs.read_ovf("out/stage1_H_magnetoelastic/H_magnetoelastic_0000000.ovf")[1]
    assert pytest.approx(-2 * 5e6 / MS * exx * [1, 0, 0]) == gs.MU0 * H


def test_a_run_stops_at_a_condition_on_a_region(results):
    """With no anisotropy, mz = tanh(alpha g B t / (1 + alpha^2))."""
    spin = (
        GRAIN.replace(f"Ku = {KU}", "")
        .replace("0.01", "1")
        .replace("m = [0, 0, 1]", "m = [1, 0, 0]")
    )
    watched = 'B = [0, 0, 1]\ndt = "10 fs"\nuntil = "mz_all > 0.5"\n'
    watched += 'columns = ["max_torque", "mz", { quantity = "m", region = "all" }]'
    table, _ = results(spin + "[region.all]\n" + RUN + watched, "--pictures")
    assert table.t_s.iloc[-1] == pytest.approx(np.arctanh(0.5) * 2 / G, abs=1e-14)
    assert gs.MU0 * table.max_torque_A_per_m.to_numpy() == pytest.approx(np.sqrt(1 - table.mz**2))
    assert is_drawn("columns")


def test_each_change_makes_another_problem(call):
    gated = (
        '[material.Ku2]\nvalue = 0\namplitude = 1e4\nsignal = { kind = "ramp", duration = 1e-9 }\n'
    )
    grains = '[grains]\nsize = "20 nm"\nA_scale = 0.5\n[shape]\nkind = "disk"\nsmooth = true\n'
    watched = 'columns = "max_angle"\nsave = "M"\nuntil = "mz < 0"\n'
    content = FILM + gated + grains + RUN + watched + BARRIER
    edits = [
        ("1e4", "2e4"),
        ("1e-9", "2e-9"),
        ("A_scale = 0.5", "A_scale = 0.4"),
        ("A_scale = 0.5", "A_scale = 0.5\nseed = 1"),
        ("smooth = true", ""),
        ("solver.demag", "solver.smooth_bonds = false\nsolver.demag"),
        ("mesh = {", 'mesh = { periodic = "x",'),
        ("mesh = {", 'mesh = { periodic = "x", images = [2, 0, 0],'),
        ("max_angle", "max_torque"),
        ('"M"', '"m"'),
        ("mz < 0", "mz < 0.1"),
        ('"minimize"', '"minimize"\ncurvature = true'),
        ('"minimize"', '"relax"'),
        ("[0, 0, -1]", "[0, 0.1, -1]"),
    ]
    keys = {problem_of(content.replace(*edit)).key() for edit in [("", ""), *edits]}
    assert len(keys) == len(edits) + 1


def with_Ku(table):
    return GRAIN.replace(f"Ku = {KU}", f"Ku = {{ {table} }}") + RUN


HEAT = '[term.heat]\nkind = "temperature"\nT = 300\n'
COOLING = GRAIN.replace(
    f"Ms = {MS}", 'Ms = { value = 8e5, amplitude = 1, signal = { kind = "ramp", duration = 1 } }'
)
APART = '[region.a]\nx = [0, "5 nm"]\n[region.b]\nx = ["10 nm", "15 nm"]\n'


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (with_Ku("value = 1e5, amplitude = 1e4"), ["material.Ku", "needs signal"]),
        (with_Ku("vaule = 1e5"), ["material.Ku.vaule", "'value'"]),
        (with_Ku('value = "1 nm"'), ["material.Ku.value", "wrong kind"]),
        (with_Ku('value = 1e5, spread = "5 %"'), ["material.Ku", "[grains]"]),
        (with_Ku("value = 1e5, spread = 2e4"), ["material.Ku.spread", "share"]),
        (with_Ku('file = "none.ovf"'), ["material.Ku", "none.ovf"]),
        (FILM + APART + '[bond.ab]\nbetween = ["a", "b"]\nA = 0\n' + RUN, ["bond.ab", "touch"]),
        (
            FILM + APART + "empty = true\n" + HEAT + 'region = "b"\n' + RUN,
            ["term.heat", "is empty"],
        ),
        (GRAIN + RUN + 'columns = ["wall_postion"]', ["stage[1]", "wall_position"]),
        (COOLING + RUN + 'scheme = "b"\ndt = "1 fs"', ["stage[1]", "Ms", "multirate"]),
        (GRAIN + RUN + 'save = "max_angle"', ["stage[1]", "max_angle", "field"]),
        (GRAIN + RUN + 'until = "mzz < 0"', ["stage[1]", "mzz"]),
        (GRAIN + RUN + 'until = "mz"', ["stage[1]", "mz"]),
        (GRAIN + RUN + '[output]\ncolumns = "E_dmi_bulk"', ["output", "dmi_bulk"]),
        (GRAIN + RUN + 'window = "vortex"', ["stage[1].window.follow", "wall"]),
        (GRAIN + HEAT + RUN + '[[stage]]\ndo = "modes"', ["stage[2]", "term.heat.on = false"]),
        (GRAIN + HEAT + HEAT.replace("heat", "more") + RUN, ["term.heat", "region"]),
        (GRAIN + '[[stage]]\ndo = "barrier"', ["stage[1].end", "required"]),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_mistake_is_named_before_anything_is_written(solve, content, words):
    status, message = solve(content)
    assert status == 1
    assert [word for word in ["problem.toml", *words] if word not in message] == [], message
    assert not Path("out").exists()
