import subprocess
import sys
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from common import PROBLEM
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import gspmag as gs
from gspmag.io import pictures
from gspmag.io.quoting import as_cell, as_label

MESH = gs.Mesh((12, 6, 1), (5e-9,) * 3)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_with_several_Ms_a_loop_shows_the_moment_beside_the_mean():
    """1 nm at 1400 kA/m against 2 nm at 400 kA/m."""
    Ms, sense = (
        np.reshape([1.4e6, 0, 4e5, 4e5], (1, 1, 4)),
        np.reshape([1, 0, -1, -1], (1, 1, 4, 1)),
    )
    mesh, stack = gs.Mesh((1, 1, 4), (2e-9, 2e-9, 1e-9)), gs.Material(Ms, 1.3e-11, 0.5, Ku=1e5)
    sim = gs.Simulation(mesh, stack, sense * [1, 0, 0], demag=False)
    ax = gs.plot.loop(sim.hysteresis([(0, 0, 0), (0.01, 0, 0)]))
    shown = {line.get_label().split(",")[0]: line.get_ydata()[-1] for line in ax.lines}
    assert shown == pytest.approx({"mean m": -1 / 3, "moment": 3 / 11})
    assert "M" not in ax.get_ylabel()


def test_a_sheet_has_each_mode_under_its_frequency():
    x = MESH.centres()[0] / MESH.size[0]
    shapes = [np.cos(n * np.pi * x)[..., None] * [0, 1, 1j] for n in range(4)]
    figure = gs.plot.modes(MESH, shapes, [1e9, 2.5e9, 4e9, 16e9])
    assert [ax.get_title()[:8] for ax in figure.axes[:2]] == ["1.00 GHz", "2.50 GHz"]
    drawn = np.asarray(figure.axes[3].images[0].get_array())
    assert drawn == pytest.approx(np.sqrt(2) * np.abs(np.cos(3 * np.pi * x[..., 0].T)))
    with pytest.raises(ValueError, match="as many frequencies"):
        gs.plot.modes(MESH, shapes, [1e9])


def test_by_default_a_slice_is_no_empty_spacer():
    stack = gs.Mesh((2, 2, 5), (1e-9,) * 3)
    m = gs.states.uniform(stack, (1, 0, 0)) * np.reshape([1, 1, 0, 0, 1], (5, 1))
    assert gs.plot.state(stack, m).get_title() == "z = 1.5 nm"
    assert gs.plot.mode(stack, 0 * m).get_title() == "z = 2.5 nm"


def test_a_path_is_drawn_above_its_start_in_joules_and_in_kT():
    ax = gs.plot.path(np.array([5, 6, 8, 4]) * 1e-19)
    ax.figure.canvas.draw()
    curve, top = (line.get_xydata() for line in ax.lines)
    assert [*curve[:, 1], *top[0]] == pytest.approx([0, 0.1, 0.3, -0.1, 2, 0.3])
    assert ax.child_axes[0].get_ylim()[1] == pytest.approx(ax.get_ylim()[1] * 241.4, rel=1e-3)


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t1"])
def test_text_is_no_formula_in_a_table(text):
    assert as_cell(text) == f"'{text}"


@given(number=st.floats(allow_nan=False, allow_infinity=False))
def test_negative_numbers_stay_numbers(number):
    assert (as_cell(number), as_cell(repr(number))) == (number, repr(number))


@pytest.mark.parametrize("text", ["run_$a_b_c$", "$5 or $6", r"\$x$", "_first"])
def test_text_is_drawn_as_it_is(tmp_path, text):
    def panel(ax):
        ax.plot([0, 1], label=as_label(text))
        ax.legend()

    with plt.rc_context({"svg.fonttype": "none"}):
        pictures.save(tmp_path / "a.svg", panel)
    assert f"{text}</text>" in (tmp_path / "a.svg").read_text("utf-8")


def test_the_names_of_files_and_columns_are_no_mathtext(call):
    name, rows = "$a_b_c$", "".join(f"{n}e-11,{n % 3},0,0,{n % 3},1\n" for n in range(16))
    Path(f"{name}.csv").write_text(f"t_s,mx,my,mz,E_{name}_J,E_total_J\n{rows}")
    Path("states").mkdir()
    gs.write_ovf(f"states/{name}.ovf", MESH, gs.states.vortex(MESH))
    assert call("plot", f"{name}.csv", "--compare", f"{name}.csv").status == 0
    assert call("spectrum", f"{name}.csv", "--column", f"E_{name}_J").status == 0
    assert call("plot", "states").status == 0


@pytest.mark.parametrize("label", ["short", "a label that needs much room beside the axes"])
def test_no_picture_is_cut_off(tmp_path, label):
    def panel(ax):
        ax.plot([0, 1], label=label)
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))

    for each in panel, partial(gs.plot.state, MESH, gs.states.vortex(MESH)):
        pictures.save(tmp_path / "a.png", each)
        with Image.open(tmp_path / "a.png") as image:
            ink = np.asarray(image.convert("L")) < 255
        assert ink[20:-20, 20:-20].any()
        assert not (ink[[0, -1]].any() or ink[:, [0, -1]].any())


def test_a_short_run_loads_no_slow_library_that_it_can_do_without(tmp_path):
    """Each of them would add a tenth or more to problem 4."""
    (tmp_path / "a.toml").write_text(PROBLEM, "utf-8")
    program = """if True:
        import sys
        from gspmag.cli import app
        for options in ["--no-pictures"], []:
            app(["run", "a.toml", "--out", "out", "--force", *options], standalone_mode=False)
            print(*sys.modules)
    """
    run = partial(subprocess.check_output, [sys.executable, "-c", program], cwd=tmp_path, text=True)
    plain, drawing = (set(line.split()) for line in run().splitlines()[-2:])
    assert not drawing & {"pandas", "matplotlib.pyplot", "scipy.sparse", "scipy.special", "lark"}
    assert "matplotlib" in drawing - plain
