"""Files and folders as instruments, spreadsheets, OOMMF and mumax3 write them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import PROBLEM
from PIL import Image

import gspmag as gs
from gspmag.io.tables import read_table

pytestmark = pytest.mark.filterwarnings("error::gspmag.InputWarning")

TRACES = {
    "notes above": "Model,Scope 200\nTime,12:30\nSaved,2026-03-02\n\nTime,CH1\nns,V\n0,1\n1.5,-0.5",
    "numbers in the notes": "Points,2\n1.0,2.5\nTime (ps),U\n0,1\n1500,-0.5\n",
    "unit in a note": "Horizontal Units,ns\nVertical Units,V\n0,1\n1.5,-0.5\n",
    "units in brackets": "Time;Ampl\n(us);(V)\n0;1\n0,0015;-0,5\n",
    "sep": "sep=;\r\nZeit / ns;U\r\n0;1\r\n1,5;-0,5\r\n",
    "quoted decimal commas": '"t (ns)","U"\n"0","1"\n"1,5","-0,5"\n',
    "thousands": "t (ps);U\n0;1\n1.500,0;-0,5\n",
    "empty columns": ",,t_ns,,U,\n,,0,,1,\n,,1.5,,-0.5,\n,,,,,\n",
    "closing remark": "t [s]\tU\n0\t1\n1.5E-09\t-5E-01\nEnd of data\n",
    "time second": "U,time (ns)\n1,0\n-0.5,1.5\n",
}


def trace(tmp_path, content, **options):
    (tmp_path / "a.csv").write_text(content, "utf-8", newline="")
    samples = gs.signals.Samples.from_csv(tmp_path / "a.csv", **options)
    return [*samples.times * 1e9, *samples.values]


@pytest.mark.parametrize("name", TRACES)
def test_a_trace_is_read_as_it_was_saved(tmp_path, name):
    assert trace(tmp_path, TRACES[name]) == pytest.approx([0, 1.5, 1, -0.5])


def test_one_of_several_channels_must_be_chosen(tmp_path):
    content = "t (ns),CH1,CH2\n0,1,3\n1,2,4\n"
    with pytest.raises(gs.InputError, match=r"column.* 2 \(ch1\), 3 \(ch2\)"):
        trace(tmp_path, content)
    for column in "CH2", 3:
        assert trace(tmp_path, content, column=column) == pytest.approx([0, 1, 3, 4])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("t (ps)\tU\n0\t1\n1,500\t2\n", "line 3, 1,500 may be a decimal"),
        ("t (ns),U\nps,V\n0,1\n1,2\n", "two different units"),
        ("t (ns),U\n0,1\n1,overflow\n2,3\n", "line 3"),
        ("t (ns),U\n0,\n1,2\n2,3\n", "line 2"),
    ],
)
def test_a_doubtful_trace_is_refused(tmp_path, content, words):
    with pytest.raises(gs.InputError, match=words):
        trace(tmp_path, content)


def test_whole_seconds_with_no_unit_warn(tmp_path):
    with pytest.warns(gs.InputWarning, match="no unit of time"):
        trace(tmp_path, "0,1\n1.5,2\n")


@pytest.mark.parametrize("form", ["text", "binary4"])
@pytest.mark.parametrize("repetition", [("",), ("xy",), ("z",), ("xz", (2, 0, 1))])
def test_a_mesh_comes_back_from_an_ovf_file_as_periodic_as_it_was(tmp_path, form, repetition):
    mesh = gs.Mesh((3, 2, 1), (2e-9,) * 3, *repetition)
    gs.write_ovf(tmp_path / "m.ovf", mesh, gs.states.vortex(mesh), "periodic = y", "1", form)
    assert gs.read_ovf(tmp_path / "m.ovf")[0] == mesh


ODT_IN_A_PER_M = """\
# ODT 1.0
# Columns: Oxs_TimeDriver::Mx Oxs_TimeDriver::My \\
#  Oxs_TimeDriver::Mz {Oxs_TimeDriver::Simulation time}
# Units: A/m A/m \\
#  A/m s
  8e5 0 \\
  0 0
  4.8e5 \\
  -6.4e5 0 1e-9
"""


def test_an_odt_may_continue_its_lines_and_its_Mx_is_no_mx(call, solve):
    Path("a.odt").write_text(ODT_IN_A_PER_M)
    table = read_table(Path("a.odt"))[0]
    assert table[["t_s", "My_A_per_m"]].to_numpy().tolist() == [[0, 0], [1e-9, -6.4e5]]
    assert "mx" not in table
    assert call("plot", "a.odt", "--out", "a.svg").status == 0
    assert "mean M (kA/m)" in Path("a.svg").read_text()
    solve(PROBLEM)
    assert "normalize_aveM_output" in call("plot", "out/table.csv", "--compare", "a.odt").message


TABLE_TXT = "# t (s)\tmx ()\tmy ()\tmz ()\n0\t1\t0\t0\n1e-09\t0.6\t0.8\t0\n"


@pytest.mark.parametrize(
    "content",
    [
        TABLE_TXT.replace("1e-09", "step 2 of 3\n1e-09"),
        TABLE_TXT.replace("\t", ","),
        TABLE_TXT.replace("\t", ";").replace(".", ","),
        "Run 7\n" + TABLE_TXT,
    ],
)
def test_the_table_of_mumax_may_hold_printed_lines_or_come_from_a_spreadsheet(tmp_path, content):
    (tmp_path / "table.txt").write_text(content)
    table = read_table(tmp_path / "table.txt")[0]
    assert table.to_numpy().tolist() == [[0, 1, 0, 0], [1e-9, 0.6, 0.8, 0]]


def test_the_fields_of_oommf_add_up_but_a_variable_of_a_script_is_no_field(tmp_path):
    (tmp_path / "a.odt").write_text("# Columns: A::Bz B::Bz\n# Units: mT mT\n100 50\n")
    assert read_table(tmp_path / "a.odt")[0].Bz_T[0] == pytest.approx(0.15)
    (tmp_path / "table.txt").write_text("# t (s)\tBz (T)\tB_extz (T)\tB_extz (T)\n0\t7\t2\t2\n")
    assert read_table(tmp_path / "table.txt")[0].iloc[0].to_dict() == {"t_s": 0, "Bz": 7, "Bz_T": 2}


@pytest.mark.parametrize("cell", ["#DIV/0!", "n/a", "about 1"])
def test_a_damaged_row_is_not_skipped(call, cell):
    Path("table.txt").write_text(TABLE_TXT.replace("\t1\t", f"\t{cell}\t"))
    assert "table.txt: line 2 must hold 4 numbers" in call("plot", "table.txt").message


@pytest.fixture
def mumax_folder(tmp_path):
    """A standing wave at 7 GHz. Rows come up to a step late, and two were saved at rest before."""
    folder, mesh = tmp_path / "script.out", gs.Mesh((16, 2, 1), (5e-9,) * 3)
    folder.mkdir()
    times = np.arange(120) * 1e-11 + np.random.default_rng(0).uniform(0, 1e-12, 120)
    profile = 0.01 + 0.02 * np.cos(2 * np.pi * 3 * mesh.centres()[0] / mesh.size[0])
    rows = [[times[0], 0.6, 0, 0.8]] * 2
    for number, t in enumerate(times):
        turn = profile * np.exp(-t / 1e-9 + 2j * np.pi * 7e9 * t)
        m = np.stack([turn.real, turn.imag, np.sqrt(1 - np.abs(turn) ** 2)], -1)
        rows.append([t, *m.mean(axis=(0, 1, 2))])
        if number < 40 and number % 4 == 0:
            file = folder / f"m{number // 4:06d}.ovf"
            gs.write_ovf(file, mesh, m, representation="binary4")
            when = f"# Desc: Total simulation time:  {t}  s\n# End: Header".encode()
            file.write_bytes(file.read_bytes().replace(b"# End: Header", when))
    gs.write_ovf(folder / "B_demag000000.ovf", mesh, m)
    np.savetxt(folder / "table.txt", rows, "%.9g", "\t", header="t (s)\tmx ()\tmy ()\tmz ()")
    return folder


def test_the_commands_take_a_folder_of_mumax(call, mumax_folder):
    assert call("plot", mumax_folder).status == 0
    with Image.open(mumax_folder / "m.gif") as gif:
        assert gif.n_frames == 10
    status, message = call("spectrum", mumax_folder)
    assert (status, "warning" in message) == (0, False)
    peaks = pd.read_csv(mumax_folder / "spectrum.csv").dropna()
    assert [*peaks.peak, *peaks.width_Hz] == pytest.approx([7e9, 1e9 / np.pi], rel=5e-3)
    assert call("dispersion", mumax_folder).status == 0
    waves = pd.read_csv(mumax_folder / "dispersion.csv").nlargest(3, "power")
    assert sorted(waves.k_rad_per_m * 80e-9 / (2 * np.pi)) == pytest.approx([-3, 0, 3])
    assert waves.f_Hz.tolist() == pytest.approx([7e9] * 3, rel=0.01)
    pictures = {path.stem for path in mumax_folder.glob("*.png")}
    assert pictures == {"table", "spectrum", "modes", "dispersion"}


@pytest.mark.parametrize(("fields", "is_loop"), [([0.1] + [0] * 11, False), (range(12), True)])
def test_a_step_of_the_field_is_not_drawn_as_a_loop(call, fields, is_loop):
    header = "t (s)\tmx ()\tmy ()\tmz ()\tB_extx (T)\tB_exty (T)\tB_extz (T)"
    rows = [[n * 1e-11, 1, 0, 0, B, 0, 0] for n, B in enumerate(fields)]
    np.savetxt("table.txt", rows, delimiter="\t", header=header)
    assert call("plot", "table.txt", "--out", "a.svg").status == 0
    assert ("B along" in Path("a.svg").read_text()) == is_loop


def test_a_folder_with_only_a_table_is_drawn_and_an_empty_one_is_named(call):
    Path("out").mkdir()
    assert "holds no" in call("plot", "out").message
    assert "holds no table" in call("spectrum", "out").message
    Path("out/table.txt").write_text(TABLE_TXT)
    assert call("plot", "out") == (0, "Wrote out/table.png\n")
    assert "8 times or more" in call("spectrum", "out").message
