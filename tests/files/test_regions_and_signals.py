"""Regions, terms and signals of a problem file, where they meet."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gspmag as gs
from gspmag.problem.building import doubts
from gspmag.problem.building.load import load


def block(cells, **material):
    constants = {"Ms": 8e5, "A": 1.3e-11, "alpha": 0.5} | material
    lines = [
        f"mesh = {{ cells = {cells}, cell_size = [2e-9, 2e-9, 1e-9] }}",
        "solver.demag = false",
    ]
    lines += [f"material.{key} = {value}" for key, value in constants.items()]
    return "\n".join([*lines, "initial.m = [1, 0, 0]\n"])


REST = 'stage = [{ do = "minimize" }]\n'


@pytest.fixture
def table(solve):
    def quietly_solved(content, *options):
        status, message = solve(content, "--force", *options)
        assert (status, "warning" in message) == (0, False), message
        return pd.read_csv("out/table.csv")

    return quietly_solved


@pytest.fixture
def loaded(call):
    def of(content):
        Path("a.toml").write_text(content, "utf-8")
        return load(Path("a.toml"))

    return of


def test_a_coupling_stays_within_its_two_regions(table):
    pillars = """
        region.gap = { x = [2e-9, 4e-9], empty = true }
        region.spacer = { z = [1e-9, 2e-9], empty = true }
        region.low1 = { x = [0, 2e-9], z = [0, 1e-9] }
        region.top1 = { x = [0, 2e-9], z = [2e-9, 3e-9], initial = { m = [0, 1, 0] } }
        region.low2 = { x = [4e-9, 6e-9], z = [0, 1e-9] }
        region.top2 = { x = [4e-9, 6e-9], z = [2e-9, 3e-9], initial = { m = [0, 1, 0] } }
        term.first = { kind = "interlayer", J = "-1 mJ/m^2", between = ["low1", "top1"] }
        term.second = { kind = "interlayer", J = "0.4 mJ/m^2", between = ["top2", "low2"] }
    """
    row = table(block([3, 1, 3]) + pillars + REST).iloc[-1]
    dots = [sum(row[f"m{i}_low{n}"] * row[f"m{i}_top{n}"] for i in "xyz") for n in (1, 2)]
    assert dots == pytest.approx([-1, 1])
    assert row.E_interlayer_J == pytest.approx(2 * -1e-3 * 4e-18, rel=1e-6, abs=0)


def test_a_later_region_thaws_cells_only_if_it_says_so(table):
    regions = """
        region.held = { x = [0, 4e-9], frozen = true }
        region.window = { x = [2e-9, 4e-9], frozen = false }
        region.probe = { x = [0, 2e-9] }
        stage = [{ do = "minimize", B = [0, 0.1, 0] }]
    """
    row = table(block([3, 1, 1], A=0) + regions).iloc[-1]
    assert [row.my_probe, row.my_window, row.my] == pytest.approx([0, 1, 2 / 3], abs=1e-6)


@pytest.mark.parametrize(
    ("later", "magnetic"),
    [
        ("x = [0, 4e-9], empty = false", [1, 1, 0, 1]),
        ('x = [0, 4e-9], material = "own"', [1, 1, 0, 1]),
        ("x = [4e-9, 6e-9], initial = { m = [0, 0, 1] }", [1, 0, 1, 1]),
        ("x = [0, 4e-9]", [1, 0, 0, 1]),
    ],
)
def test_a_later_region_fills_a_hole_unless_it_only_reaches_over_it(loaded, later, magnetic):
    regions = f"region.hole = {{ x = [2e-9, 6e-9], empty = true }}\nregion.later = {{ {later} }}\n"
    problem = loaded(block([4, 1, 1]) + "material.own.Ms = 1e6\n" + regions + REST)
    assert problem.layout.magnetic.ravel().tolist() == magnetic


@pytest.mark.parametrize("first_is_on", [(True, False), (False, True), (False, False)])
def test_a_term_keeps_its_energy_column(table, first_is_on):
    early, late = (str(on).lower() for on in first_is_on)
    terms = f"""
        term.first = {{ kind = "field", B = ["10 mT", 0, 0], on = {early} }}
        term.second = {{ kind = "field", B = ["30 mT", 0, 0] }}
        stage = [{{ do = "minimize" }}, {{ do = "minimize", term.first.on = {late} }}]
    """
    rows = table(block([1, 1, 1]) + terms).reindex(columns=["E_field_J", "E_field_2_J"])
    in_mT = rows.fillna(0).to_numpy() / (-8e5 * 4e-27 * 1e-3)
    assert in_mT == pytest.approx(np.array([[10 * on, 30] for on in first_is_on]))


def test_each_region_has_its_own_topological_charge(table):
    stack = """
        output.topological_charge = true
        region.low = { z = [0, 1e-9], initial = { state = "skyrmion" } }
        region.spacer = { z = [1e-9, 2e-9], empty = true }
        region.top = { z = [2e-9, 3e-9] }
        stage = [{ do = "run", duration = 0 }]
    """
    row = table(block([32, 32, 3]) + stack, "--set", "mesh.periodic=xy").iloc[0]
    charges = row.topological_charge_low, row.topological_charge_top, row.topological_charge
    assert charges == pytest.approx((-1, 0, -0.5), abs=1e-6)


def test_a_region_takes_its_own_temperature_from_a_later_stage_on(table):
    """Free spins in a field have the mean of Langevin's function."""
    heated = """
        region.left = { x = [0, 32e-9] }
        region.right = { x = [32e-9, 64e-9] }
        term.bath = { kind = "temperature", T = "30 K" }
        [[stage]]
        do = "run"
        B = [1, 0, 0]
        duration = "0.3 ns"
        every = "5 ps"
        [[stage]]
        do = "run"
        duration = "0.3 ns"
        every = "5 ps"
        term.spot = { kind = "temperature", T = "120 K", region = "right" }
    """
    rows = table(block([32, 8, 1], A=0, alpha=1) + heated)
    means = [rows[rows.stage == n][15:][["mx_left", "mx_right"]].mean() for n in (1, 2)]
    x = 8e5 * 4e-27 / (1.380649e-23 * np.array([[30, 30], [30, 120]]))
    assert np.array(means) == pytest.approx(1 / np.tanh(x) - 1 / x, abs=0.03)


def kick(signal, first="", second=""):
    """It is added in the second of two runs of 1 ns."""
    run = '[[stage]]\ndo = "run"\nduration = "1 ns"\nevery = "10 ps"\n'
    term = f'term.kick = {{ kind = "field", B = [0, "1 mT", 0], signal = {{ {signal} }} }}\n'
    return block([1, 1, 1]) + run + first + run + term + second


SINC = 'kind = "sinc", frequency = "20 GHz", centre = "0.2 ns"'
PULSE = 'kind = "pulse", duration = "0.5 ns"'
RAMP = 'kind = "ramp", duration = "0.5 ns"'
AGAIN = 't = 0\n[[stage]]\ndo = "run"\nduration = "1 ns"\nterm.kick.B = [0, "2 mT", 0]\n'
GATE = f"material.Ku = {{ value = 0, amplitude = 1e4, signal = {{ {SINC} }} }}"
LAYERS = """
    region.low = { z = [0, 1e-9] }
    region.top = { z = [1e-9, 2e-9] }
    term.one = { kind = "interlayer", J = "-1 mJ/m^2", between = ["low", "top"] }
"""
TORQUE = """
    shape = { kind = "layer", z = [0, 1e-9] }
    region.all = {}
    term.drive = { kind = "spin_orbit", J = 1e12, p = [0, 1, 0], damping_like = 0.1 }
    stage = [{ do = "run", duration = 1e-12 }]
"""


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (kick(SINC), ["term.kick", "stage[2]", "centre", "t = 0"]),
        (kick(SINC.replace("0.2 ns", "2 ns"), second="t = 0"), ["term.kick", "after the end"]),
        (kick(PULSE), ["term.kick", "0 all the time", "t = 0"]),
        (kick(PULSE.replace("0.5", "1.5")), ["term.kick", "starts at t = 0 ns"]),
        (kick(RAMP), ["term.kick", "is over"]),
        (kick(PULSE, second=AGAIN), ["term.kick", "stage[3]", "is over"]),
        (kick('kind = "constant"', second=GATE), ["material.Ku", "centre"]),
        (kick(SINC.replace("20 G", "0.1 T"), second="t = 0"), ["term.kick", "alias", "5 ps"]),
        (block([1, 1, 1], Ms='"800 G"') + REST, ["material.Ms", "63.66 kA/m", "800 emu/cm^3"]),
        (block([1, 1, 1], Ms='{ value = "10 kG" }') + REST, ["material.Ms", "ambiguous"]),
        (kick('kind = "constant"', second='material.Ms = "9 kOe"'), ["stage[2].material.Ms"]),
        (block([1, 1, 2]) + LAYERS + REST, ["term.one", "touch"]),
        (block([1, 1, 3]) + TORQUE, ["term.drive", "thickness"]),
        (block([4, 4, 1]) + 'grains.size = "4 nm"\n' + REST, ["grains", "change nothing"]),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_likely_mistake_is_named_once(loaded, content, words):
    (doubt,) = set(doubts.before_running(loaded(content)))
    assert [word for word in words if word not in doubt] == []


@pytest.mark.parametrize(
    "content",
    [
        kick(SINC, second="t = 0"),
        kick(SINC.replace("0.2 ns", "1.2 ns")),
        kick(SINC.replace("20 GHz", "50 GHz"), second="t = 0"),
        kick(PULSE + ', start = "1 ns"'),
        kick(PULSE.replace("0.5", "5")),
        kick(RAMP, second=AGAIN),
        kick(PULSE, second=AGAIN + "t = 0"),
        kick('kind = "sine", frequency = "1 THz"'),
        kick(PULSE + ', start = "0.3 ns"', first='until = "my > 0.5"\n'),
        block([1, 1, 1], Ms='"800 emu/cm^3"') + 'stage = [{ do = "minimize", B = ["8 G", 0, 0] }]',
        block([1, 1, 1], Ms='"1 T"') + REST,
        block([1, 1, 2]) + LAYERS + 'bond.cut = { between = ["low", "top"], A = 0 }\n' + REST,
        block([1, 1, 3]) + TORQUE.replace("0.1 }", '0.1, region = "all" }'),
        block([1, 1, 3]) + TORQUE.replace("0.1 }", '0.1, thickness = "1 nm" }'),
    ],
    ids=lambda _: "",
)
def test_right_input_stays_quiet(loaded, content):
    assert list(doubts.before_running(loaded(content))) == []


def test_a_shape_in_a_file_is_the_one_in_python(loaded):
    keys = 'diameters = ["14 nm", "8 nm", "3 nm"], angle = "20 deg", axis = "y", smooth = true'
    problem = loaded(block([8, 6, 6]) + f'shape = {{ kind = "ellipsoid", {keys} }}\n' + REST)
    volume = problem.layout.fill.sum() * problem.mesh.cell_volume
    assert volume == pytest.approx(np.pi / 6 * 14 * 8 * 3e-27, rel=5e-3, abs=0)
    size, angle = (14e-9, 8e-9, 3e-9), np.radians(20)
    expected = gs.shapes.ellipsoid(problem.mesh, size, angle=angle, axis="y", smooth=True)
    assert problem.layout.fill == pytest.approx(np.asarray(expected)[..., 0])
