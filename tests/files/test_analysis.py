from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import PROBLEM
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import gspmag as gs

T = np.arange(400) * 5e-12  # so the bins are 0.5 GHz wide
CHAIN = """
[mesh]
cells = [12, 1, 1]
cell_size = ["5 nm", "5 nm", "5 nm"]
[material]
Ms = 8e5
A = 1.3e-11
alpha = 0.002
[solver]
demag = false
[initial]
file = "start.ovf"
[[stage]]
do = "run"
B = [0, 0, 0.2]
duration = "1 ns"
every = "5 ps"
snapshot_every = "20 ps"
"""


@given(f=st.floats(3e9, 40e9), phase=st.floats(0, 6.3))
def test_finds_a_strong_peak_and_a_weak_one_between_the_bins(f, phase):
    my = 0.6 + 0.1 * np.cos(2 * np.pi * f * T + phase) + 1e-3 * np.sin(2 * np.pi * (f + 3e10) * T)
    found = gs.analysis.spectrum({"t_s": T + 1e-9, "my": my}, "my")
    assert found.peaks == pytest.approx([f, f + 3e10], abs=1e7)
    assert 0.84 < np.sqrt(found.power.max()) / 0.1 < 1.01


def test_a_magnet_at_rest_has_no_peak_and_uneven_times_are_refused():
    rest = 0.7 + 1e-16 * np.random.default_rng(0).standard_normal(len(T))
    assert len(gs.analysis.spectrum({"t_s": T, "mx": rest}, ["mx"]).peaks) == 0
    with pytest.raises(ValueError, match="equal steps"):
        gs.analysis.spectrum({"t_s": T**2, "mx": rest}, ["mx"])


def test_a_mode_has_the_amplitude_and_the_phase_of_its_own_frequency():
    own, other = np.array([0.1, -0.2j, 0]), np.array([0.3, 0.3, 0.1])
    states = 1 + (own * np.exp(2j * np.pi * 7.3e9 * T[:, None])).real
    states += other * np.cos(2 * np.pi * 21e9 * T[:, None])
    assert gs.analysis.mode(iter(states), T, 7.3e9) == pytest.approx(own, abs=1e-4)
    with pytest.raises(ValueError, match="nothing above 100 GHz"):
        gs.analysis.mode(states, T, 2e11)


def test_the_command_finds_larmors_frequency_and_the_first_standing_wave(call, solve):
    mesh = gs.Mesh((12, 1, 1), (5e-9,) * 3)
    wave = np.cos(np.pi * mesh.centres()[0] / mesh.size[0])
    gs.write_ovf("start.ovf", mesh, np.stack([0.01 + 0.02 * wave, 0 * wave, 1 + 0 * wave], -1))
    assert solve(CHAIN).status == 0
    status, message = call("spectrum", "out")
    larmor = 2.211e5 / gs.MU0 / (2 * np.pi)
    assert status == 0, message
    assert pd.read_csv("out/spectrum.csv").peak.dropna().tolist() == pytest.approx(
        [larmor * 0.2], rel=5e-3
    )
    assert Path("out/modes.png").exists()

    exchange = 2 * 1.3e-11 / 8e5 * (2 / 5e-9 * np.sin(np.pi / 24)) ** 2
    states = [gs.read_ovf(file)[1] for file in sorted(Path("out/snapshots").iterdir())]
    states = [m - m.mean(axis=0) for m in states]
    mode = gs.analysis.mode(states, np.arange(51) * 2e-11, larmor * (0.2 + exchange))
    assert mode[..., 0].real == pytest.approx(0.02 * wave, abs=2e-3)
    assert "no column mq" in call("spectrum", "out", "--column", "mq").message


@pytest.mark.parametrize("polarity", [1, -1])
def test_a_vortex_has_half_its_polarity_whatever_its_shape(polarity):
    mesh = gs.Mesh((24, 24, 2), (2e-9, 2e-9, 5e-9))
    m = gs.states.vortex(mesh, polarity, -1) * gs.shapes.disk(mesh)
    assert gs.analysis.topological_charge(mesh, m) == pytest.approx(polarity / 2, abs=1e-6)


@given(shift=st.tuples(st.integers(0, 19), st.integers(0, 19)), winding=st.sampled_from([1, -1, 2]))
def test_the_charge_counts_the_windings_across_periodic_edges(shift, winding):
    mesh = gs.Mesh((20, 20, 1), (1e-9,) * 3, "xy")
    x, y = (s - 1e-8 for s in mesh.centres()[:2])
    theta, phi = np.pi * np.minimum(np.hypot(x, y) / 8e-9, 1), winding * np.arctan2(y, x)
    m = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)
    assert gs.analysis.topological_charge(mesh, np.roll(m, shift, (0, 1))) == pytest.approx(winding)


def test_a_folder_of_snapshots_becomes_a_gif_in_their_order(call, solve):
    Path("mine").mkdir()
    mesh = gs.Mesh((2, 2, 1), (5e-9,) * 3)
    for name, m in {"m9": (0, 0, 1), "m10": (0, 0, -1), "B_eff1": (1, 0, 0)}.items():
        gs.write_ovf(f"mine/{name}.ovf", mesh, gs.states.uniform(mesh, m))
    assert call("plot", "mine").status == 0
    with Image.open("mine/m.gif") as gif:
        light = [gif.seek(n) or np.asarray(gif.convert("L")).mean() for n in range(gif.n_frames)]
    assert len(light) == 2
    assert light[0] > light[1] + 50
    solve(PROBLEM)
    assert "snapshot_every" in call("plot", "out").message
