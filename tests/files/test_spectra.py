"""Windows, widths and dispersions, against motions whose lines are known."""

import csv
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import gspmag
from hypothesis import given
from hypothesis import strategies as st

import gspmag as gs

pytestmark = pytest.mark.filterwarnings("error::gspmag.InputWarning")

T = np.arange(2000) * 5e-12  # so the bins are 0.1 GHz wide
HZ_PER_T = 2.211e5 / gs.MU0 / (2 * np.pi)
SPIN = """
mesh = { cells = [1, 1, 1], cell_size = [2e-9, 2e-9, 2e-9] }
material = { Ms = 8e5, A = 1.3e-11, alpha = 0.01 }
solver.demag = false
initial.m = [0.01, 0, 1]
[[stage]]
do = "run"
B = [0, 0, 0.3]
duration = "2 ns"
every = "10 ps"
"""


def line(amplitude, f, tau=np.inf, t=T):
    """It is 1 / (pi tau) wide at half its power."""
    return amplitude * np.exp(-t / tau + 2j * np.pi * f * t)


def spectrum(turn, t=T, **options):
    return gs.analysis.spectrum({"t_s": t, "mx": turn.real, "my": turn.imag, "mz": t**0}, **options)


@given(f=st.floats(5e9, 80e9), tau=st.floats(-9.7, -7).map(lambda power: 10**power))
def test_a_ring_down_has_its_width_however_much_of_it_is_recorded(f, tau):
    found = spectrum(line(0.01, f, tau))
    assert found.peaks == pytest.approx([f], abs=2e6)
    assert found.widths == pytest.approx([1 / (np.pi * tau)], rel=0.01)


def test_the_curve_of_a_ring_down_is_its_lorentzian_unless_a_window_is_asked_for():
    turn = line(0.01, 10e9, 5e-10)
    found, near = spectrum(turn), slice(85, 116)
    lorentzian = 1 / (1 + (2 * np.pi * 5e-10 * (found.frequency[near] - 10e9)) ** 2)
    assert found.window == "rectangular"
    assert found.power[near] / found.power[100] == pytest.approx(lorentzian, rel=0.01)
    for window in "hann", "blackman":
        windowed = spectrum(turn, window=window)
        assert windowed.window == window
        assert windowed.power[103] / windowed.power[100] < 0.5 * lorentzian[18]
    with pytest.raises(ValueError, match=r"window must be .* not 'han ning'"):
        spectrum(turn, window="han ning")


@pytest.mark.parametrize(
    "lines",
    [
        [(0.01, 6e9, 1.5e-9), (0.003, 18e9, 2.5e-10)],
        [(0.01, 10.03e9, np.inf), (1e-4, 10.91e9, np.inf)],
        [(0.01, 10.03e9, 1e-9), (2e-5, 12.31e9, np.inf)],
        [(0.01, 10.03e9, np.inf), (0.01, 22.31e9, 2e-10)],
        [(0.01, 10e9, 1e-9), (0.005, 11e9, 1e-9)],
    ],
    ids=["short-lived", "weak tone", "tone on a flank", "ring-down beside a tone", "close"],
)
def test_neither_of_two_lines_hides_the_other(lines):
    found, (_, f, tau) = spectrum(sum(line(*each) for each in lines)), np.transpose(lines)
    assert found.peaks == pytest.approx(f, rel=1e-3)
    assert found.widths == pytest.approx(1 / (np.pi * tau), rel=0.03, abs=1e6)


def test_a_narrow_line_on_a_broad_one_leaves_that_a_peak():
    found = spectrum(line(0.01, 10e9, 2e-10) + line(3e-4, 11e9, 5e-9))
    assert sorted(found.peaks) == pytest.approx([10e9, 11e9], rel=5e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_ring_down_that_sinks_into_noise_is_still_the_first_peak(seed):
    noise = np.random.default_rng(seed).standard_normal((len(T), 2)) @ (1e-3, 1e-3j)
    found = spectrum(line(0.01, 10e9, 5e-10) + noise)
    assert found.peaks[0] == pytest.approx(10e9, rel=0.01)


@pytest.mark.parametrize("kind", ["late", "drifting", "uneven"])
def test_a_late_pulse_a_drift_or_rows_after_the_step_leave_a_line_as_it_is(kind):
    t = T + (kind == "uneven") * np.random.default_rng(0).uniform(0, 1e-12, len(T))
    turn = line(0.01, 10e9, 1e-9, t) + (kind == "drifting") * line(0.05, 0, 2e-9)
    found = spectrum(np.append(np.zeros(600), turn)[:2000] if kind == "late" else turn, t)
    assert found.peaks == pytest.approx([10e9], rel=1e-4)
    assert found.widths == pytest.approx([1e9 / np.pi], rel=0.01)


def test_the_command_gives_the_width_that_the_damping_sets(call, solve):
    assert solve(SPIN).status == 0
    status, message = call("spectrum", "out")
    f = HZ_PER_T * 0.3 / 1.0001
    (printed,) = re.findall(r"peak at +([\d.]+) GHz.* width ([\d.]+) MHz", message)
    assert (status, np.array(printed, float)) == (0, pytest.approx([f / 1e9, 0.02 * f / 1e6], 1e-3))
    table = pd.read_csv("out/spectrum.csv").dropna()
    assert [*table.peak, *table.width_Hz] == pytest.approx([f, 0.02 * f], rel=1e-3)
    assert "hann window" in call("spectrum", "out", "--window", "Hann").message
    assert "window must be" in call("spectrum", "out", "--window", "nice").message


@pytest.mark.parametrize(("frequency", "warns"), [(50e9, False), (60e9, True)])
def test_a_signal_too_fast_for_the_rows_is_named(call, solve, frequency, warns):
    signal = f'{{ kind = "sinc", frequency = {frequency}, centre = 5e-10 }}'
    solve(f'{SPIN}term.kick = {{ kind = "field", B = [1e-3, 0, 0], signal = {signal} }}')
    assert bool(re.search("term.kick .* aliased", call("spectrum", "out").message)) == warns
    table = pd.read_csv("out/table.csv")
    table.attrs["frequencies"] = {"kick": frequency}
    if warns:
        with pytest.warns(gs.InputWarning, match=r"set every to 8\.333 ps"):
            gs.analysis.spectrum(table)


def test_a_sweep_has_the_peaks_of_all_its_points(call):
    Path("spin.toml").write_text(SPIN)
    varied = "--vary", "stage.1.B.z=0.3,0.5", "--vary", "title==$a_b_c$"
    assert gspmag("sweep", "spin.toml", *varied, "--out", "out", "--cores", "1").returncode == 0
    assert call("spectrum", "out").status == 0
    with Path("out/spectra.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [float(row["f_Hz"]) for row in rows] == pytest.approx(
        [HZ_PER_T * 0.3, HZ_PER_T * 0.5], rel=1e-3
    )
    assert {row["title"] for row in rows} == {"'=$a_b_c$"}
    assert Path("out/spectra.png").exists()
    for command in "plot", "dispersion":
        assert f"gspmag {command} out/{rows[0]['folder']}" in call(command, "out").message
    Path("out", rows[0]["folder"], "table.csv").unlink()
    assert "1 of 2 points have no spectrum" in call("spectrum", "out").message


@pytest.mark.parametrize("periodic", [True, False])
@pytest.mark.parametrize("axis", "xyz")
def test_a_wave_shows_at_its_frequency_and_on_the_side_to_which_it_travels(axis, periodic):
    along = "xyz".index(axis)
    mesh = gs.Mesh(tuple(np.roll((32, 2, 1), along)), (2e-9, 3e-9, 4e-9), axis * periodic)
    s, k = mesh.centres()[along], 2 * np.pi * 5 / mesh.size[along]
    odd = np.sign(mesh.centres()[along - 2] - mesh.cell_size[along - 2])  # across the width
    states = (0.5 + 0.01 * odd * np.cos(k * s - 2 * np.pi * 12e9 * t) for t in T[:200])
    found = gs.analysis.dispersion(mesh, states, T[:200], axis)
    i, j = np.unravel_index(found.power.argmax(), found.power.shape)
    assert (found.k[j], found.frequency[i], found.ridge[j]) == pytest.approx((k, 12e9, 12e9))
    assert found.power[i, j] == pytest.approx(1e-4, rel=1e-4)
    assert np.isnan(found.ridge[found.k < 0]).all()


def test_the_command_finds_the_dispersion_of_a_chain_with_dmi(call, solve):
    """Along m, bulk DMI makes the waves to the left and to the right differ."""
    mesh = gs.Mesh((16, 1, 1), (1e-8,) * 3, "x")
    kicked = gs.states.uniform(mesh, (1, 0, 0))
    kicked[3, 0, 0, 1] = 0.01
    gs.write_ovf("start.ovf", mesh, kicked)
    chain = """
        mesh = { cells = [16, 1, 1], cell_size = [1e-8, 1e-8, 1e-8], periodic = "x" }
        material = { Ms = 8e5, A = 1e-11, alpha = 0.001, D_bulk = 2e-4 }
        solver.demag = false
        initial.file = "start.ovf"
        [[stage]]
        do = "run"
        B = [0.2, 0, 0]
        duration = "1 ns"
        every = "10 ps"
        snapshot_every = "10 ps"
    """
    assert solve(chain).status == 0
    assert call("dispersion", "out") == (0, "Wrote out/dispersion.csv, out/dispersion.png\n")
    found = pd.read_csv("out/dispersion.csv")
    phase = found.k_rad_per_m.to_numpy() * 1e-8
    B = 0.2 + (4e-11 * (1 - np.cos(phase)) / 1e-16 + 4e-4 * np.sin(phase) / 1e-8) / 8e5
    assert len(found) == 16
    assert found.f_Hz.to_numpy() == pytest.approx(HZ_PER_T * B, abs=3e7)
    assert "8 cells or more along y" in call("dispersion", "out", "--along", "y").message
    solve(SPIN, "--force")
    assert "snapshot_every" in call("dispersion", "out").message
