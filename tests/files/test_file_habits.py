"""The pictures, tables and ways of typing that people bring."""

import sys
import warnings
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from common import MAGNET, PROBLEM, RUN, contents, gspmag
from PIL import Image

import gspmag as gs
from gspmag.io import lock, pictures
from gspmag.io.tables import read_table

MESH = gs.Mesh((8, 6, 1), (5e-9,) * 3)
ODT = """\
# ODT 1.0
# Table Start
# Columns: {Oxs_RungeKuttaEvolve::Total energy} Oxs_UZeeman::Bx Oxs_UZeeman::By \\
#  Oxs_UZeeman::Bz Oxs_TimeDriver::mx Oxs_TimeDriver::my Oxs_TimeDriver::mz \\
#  {Oxs_TimeDriver::Simulation time} Oxs_TimeDriver::bx
# Units: J mT mT mT {} {} {} s {}
  2e-18  25 0 0  1.0 0.0 0  0      7
  1e-18 -25 0 0  0.6 0.8 0  1e-9   7
# Table End
"""
MUMAX = (
    "# t (s)\tmx ()\tmy ()\tmz ()\tE_total (J)\tB_extx (T)\tB_exty (T)\tB_extz (T)\n"
    "0\t1\t0\t0\t2e-18\t0.025\t0\t0\n1e-09\t0.6\t0.8\t0\t1e-18\t-0.025\t0\t0\n2e-09\t0.5"
)


def mask(tmp_path, levels, kind):
    Image.fromarray(np.tile(np.repeat(np.array(levels, kind), 4), (6, 1))).save(tmp_path / "a.tif")
    return gs.shapes.from_image(MESH, tmp_path / "a.tif")[:, 0, 0, 0].tolist()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("levels", "kind"),
    [
        ((0, 1), "u1"),
        ((100, 200), "u1"),
        ((0, 1), "?"),
        ((40, 4095), "u2"),
        ((30000, 65535), "u2"),
        ((-(2**31), 2**31 - 1), "i4"),
        ((0, 255), "i4"),
        ((0, 1), "f4"),
        ((300, 900), "f4"),
    ],
)
def test_the_darker_half_of_any_kind_of_image_is_magnetic(tmp_path, levels, kind):
    assert mask(tmp_path, levels, kind) == [True] * 4 + [False] * 4


@pytest.mark.parametrize(("level", "words"), [(0, "magnetic"), (255, "empty")])
def test_a_mask_of_all_cells_or_none_warns(tmp_path, level, words):
    with pytest.warns(UserWarning, match=f"every cell .* {words}"):
        assert mask(tmp_path, (level, level), "u1") == [level == 0] * 8


@pytest.mark.parametrize(("name", "content"), [("a.odt", ODT), ("table.txt", MUMAX)])
def test_the_tables_of_oommf_and_mumax_are_drawn_in_our_units(call, solve, name, content):
    Path(name).write_text(content)
    table = read_table(Path(name))[0]
    expected = [[0, 0, 2e-18, 0.025], [1e-9, 0.8, 1e-18, -0.025]]
    assert table[["t_s", "my", "E_total_J", "Bx_T"]].to_numpy().tolist() == expected
    solve(PROBLEM)
    for arguments in ([name], ["out/table.csv", "--compare", name]):
        assert call("plot", *arguments, "--out", "a.svg").status == 0
    assert name in Path("a.svg").read_text()


def test_a_broken_line_of_a_table_is_named(call):
    Path("a.odt").write_text(ODT.replace("1.0 0.0", "1.0"))
    assert "a.odt: line 7 must hold 9 numbers" in call("plot", "a.odt").message


def test_writes_states_in_binary_4(solve):
    assert solve(PROBLEM + 'snapshot_every = "10 ps"', "--ovf", "binary4").status == 0
    files = list(Path("out").rglob("*.ovf"))
    assert [b"Begin: Data Binary 4" in file.read_bytes() for file in files] == [True] * 3


@pytest.mark.parametrize("stage", ['"minimize"', '"hysteresis"\nfields = [[0, 0, 0]]'])
def test_without_the_nudge_a_state_stays_on_its_saddle(solve, stage):
    across = MAGNET.replace("[1, 0.25, 0.1]", "[0, 0, 1]") + "[solver]\ndemag = false\n"
    across = across.replace("alpha", "Ku = 1e5\nalpha") + f"[[stage]]\ndo = {stage}\n"
    for nudge, mz in (("true", 0), ("false", 1)):
        assert solve(across + f"nudge = {nudge}", "--force").status == 0
        assert read_table(Path("out/table.csv"))[0].mz[0] == pytest.approx(mz, abs=1e-6)


def test_letter_case_and_odd_blanks_do_not_change_a_problem(solve):
    words = "Disk", "SINGLE", "Minimize", "RK45"
    text = MAGNET + '[shape]\nkind = "{}"\n[solver]\nprecision = "{}"\n[[stage]]\ndo = "{}"\n'
    text += RUN + 'scheme = "{}"'
    assert solve(text.format(*map(str.lower, words))).status == 0
    assert "already" in solve(text.format(*words).replace(" ", "\u00a0")).message


@pytest.mark.parametrize("encoding", ["cp850", "shift_jis", "gbk", "cp500"])
def test_an_encoding_that_cannot_be_read_is_told_so(solve, encoding):
    micro = "µ" if encoding.startswith("cp") else "μ"
    status, message = solve(PROBLEM.replace("−", "-").replace("µ", micro).encode(encoding))
    assert status == 1
    assert "as UTF-8" in message


def test_the_warnings_of_a_library_are_not_blamed_on_the_problem(call, monkeypatch):
    def save(*_):
        warnings.warn("a glyph is missing", stacklevel=2)

    monkeypatch.setattr(pictures, "save", save)
    Path("a.toml").write_text(PROBLEM, "utf-8")
    with pytest.warns(UserWarning, match="glyph"):
        message = call("run", "a.toml", "--out", "out").message
    assert "glyph" not in message + Path("out/run.json").read_text()


def test_a_locked_file_keeps_a_second_run_out_and_leaves_no_trace(solve):
    solve(PROBLEM)
    before = contents(Path("out"))
    with lock.locked(Path("out")):
        assert Path("out/.lock").is_file()
        second = gspmag("run", "problem.toml", "--out", "out", "--force")
    assert "another run is at work" in second.stderr
    assert contents(Path("out")) == before


def test_on_windows_the_lock_is_asked_of_its_runtime(tmp_path, monkeypatch):
    free = [True]

    def locking(handle, mode, length):
        if not free:
            raise PermissionError(13, "Permission denied")
        free.pop()

    monkeypatch.setattr(lock, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    with lock.locked(tmp_path), pytest.raises(gs.InputError, match="another run"):
        lock.locked(tmp_path).__enter__()
    assert list(tmp_path.iterdir()) == []
