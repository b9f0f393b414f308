import codecs
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import MAGNET, MEAN, PROBLEM, RUN, contents, problem4_reference
from PIL import Image

import gspmag as gs
from gspmag.cli.solving import EXAMPLES
from gspmag.problem.building.load import load


def test_solves_problem_4_at_default_settings(call):
    call("example", "sp4")
    assert call("run", "sp4.toml", "--out", "résultats 1").status == 0
    out = Path("résultats 1")
    means = pd.read_csv(out / "table.csv").query("do == 'run'")[MEAN].to_numpy()
    assert np.abs(means - problem4_reference(1)[MEAN].to_numpy()).max() < 1e-4
    assert gs.read_ovf(out / "m_final.ovf")[1].mean(axis=(0, 1, 2)) == pytest.approx(means[-1])
    record = json.loads((out / "run.json").read_text())
    assert record["stages"][0]["stopped"] == "converged"
    assert record["problem"]["material"]["Ms"] == 8e5
    assert sorted(p.stem for p in out.glob("*.png")) == ["energies", "m_final", "mean_m"]

    for name in ("table.csv", "m_final.ovf"):
        assert call("plot", out / name, "--out", "picture.png").status == 0
        assert np.asarray(Image.open("picture.png")).std() > 10


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_a_valid_problem_and_overwrites_nothing(call, name):
    assert call("example", name).status == 0
    assert load(Path(f"{name}.toml")).stages
    Path(f"{name}.toml").write_text("mine")
    assert call("example", name).status == 1
    assert Path(f"{name}.toml").read_text() == "mine"


@pytest.mark.parametrize(
    "saved",
    [
        PROBLEM.replace("\n", "\r\n").encode(),
        codecs.BOM_UTF8 + PROBLEM.encode(),
        PROBLEM.encode("utf-16"),
        PROBLEM.encode("utf-16-be"),
        PROBLEM.replace("−", "-").encode("cp1252"),
        PROBLEM.encode() + "# café".encode("cp1252"),
        PROBLEM.replace('"800 kA/m"', "8e5").replace('"4.3 mT"', '"43 G"').encode(),
    ],
    ids=["crlf", "mark", "utf-16", "utf-16-be", "cp1252", "mixed", "other units"],
)
def test_the_same_problem_saved_another_way_is_the_same_problem(solve, saved):
    solve(PROBLEM)
    before = contents(Path("out"))
    status, message = solve(saved)
    assert (status, contents(Path("out"))) == (0, before)
    assert "finished results already" in message


def test_stages_in_any_order_match_the_python_interface(solve):
    loop = '[[stage]]\ndo = "hysteresis"\nfields = [[0.1, 0.01, 0], [-0.1, 0.01, 0]]\nstep = 0.1\n'
    rest = 'snapshot_every = "10 ps"\n[[stage]]\ndo = "minimize"'
    assert solve(MAGNET + loop + RUN + rest).status == 0
    mesh = gs.Mesh((8, 4, 1), (5e-9, 5e-9, 3e-9))
    sim = gs.Simulation(mesh, gs.Material(8e5, 1.3e-11, 0.1), (1, 0.25, 0.1))
    tables = [sim.hysteresis([(B, 0.01, 0) for B in (0.1, 0, -0.1)])]
    sim.B = (-24.6e-3, 4.3e-3, 0)
    tables.append(sim.run(1e-11, 5e-12))
    assert gs.read_ovf("out/snapshots/stage2_row0000002.ovf")[1] == pytest.approx(sim.m, abs=1e-8)
    sim.minimize()
    expected = [*pd.concat(tables).my, sim.m[..., 1].mean()]
    assert pd.read_csv("out/table.csv").my.to_list() == pytest.approx(expected, abs=1e-7)


def test_starts_from_a_file_with_other_cells_inside_a_pictured_shape(solve):
    gs.write_ovf("start.omf", gs.Mesh((2, 1, 1), (2e-8,) * 3), [[[[8e5, 0, 0]]], [[[0, 8e5, 0]]]])
    picture = Image.new("L", (80, 40), 0)
    picture.paste(255, (0, 0, 10, 10))
    picture.save("mask.png")
    content = PROBLEM.replace("m = [1, 0.25, 0.1]", 'file = "start.omf"').replace('"10 ps"', "0")
    assert "resampled" in solve(content + '[shape]\nkind = "image"\nfile = "mask.png"').message
    m = gs.read_ovf("out/m_final.ovf")[1][:, :, 0]
    assert m[[0, 7, 0], [0, 0, 3]].tolist() == [[1, 0, 0], [0, 1, 0], [0, 0, 0]]


def test_import_and_help_load_nothing_heavy():
    code = "import gspmag.cli, sys; print({'numpy', 'numba', 'pandas', 'pint'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
