"""Saved fields and snapshots, read back byte by byte as other people's tools do."""

import struct

import numpy as np
import pytest
from PIL import Image
from scripts import MAGNET, numbers, run_text

from gspmag.errors import InputError
from gspmag.mumax.output.formats import crc_64

# Each cell's m points along (ix, iy, iz + 1).
NUMBERED = (
    MAGNET + "m.SetArray(Add(CustomQuantity(CellIndices()), ConstVector(0, 0, 1)).HostCopy())\n"
)
M = np.indices((6, 5, 2)).T + np.array([0, 0, 1.0])
M /= np.linalg.norm(M, axis=-1, keepdims=True)


@pytest.mark.parametrize(
    ("form", "first_line", "kind"),
    [
        ("OVF2_BINARY", "# OOMMF OVF 2.0", "<f4"),
        ("OVF2_TEXT", "# OOMMF OVF 2.0", None),
        ("OVF1_BINARY", "# OOMMF: rectangular mesh v1.0", ">f4"),
        ("OVF1_TEXT", "# OOMMF: rectangular mesh v1.0", None),
    ],
)
def test_an_ovf_file_has_x_running_fastest(form, first_line, kind, tmp_path):
    run_text(tmp_path, f"{NUMBERED}OutputFormat = {form}; Save(m)")
    header, rest = (tmp_path / "script.out" / "m000000.ovf").read_bytes().split(b"# Begin: Data ")
    data = rest.split(b"\n", 1)[1].split(b"# End: Data")[0]
    values = np.frombuffer(data, kind) if kind else np.array([1234567, *data.split()], float)
    assert values == pytest.approx([1234567, *M.flat], rel=1e-7)
    assert {first_line, "# xnodes: 6", "# ystepsize: 5e-09"} <= set(header.decode().split("\n"))


def test_ovf_2_has_the_28_lines_of_header_that_people_skip(tmp_path):
    run_text(tmp_path, f"{MAGNET}t = 2e-9; OutputFormat = OVF2_TEXT; Save(m_full); Save(m.Comp(1))")
    lines = (tmp_path / "script.out" / "m_full000000.ovf").read_text().splitlines()
    assert (lines[27], len(lines)) == ("# Begin: Data Text", 28 + 60 + 2)
    assert lines[15:17] == ["# valueunits: A/m A/m A/m", "# Desc: Total simulation time:  2e-09  s"]
    assert "# valuedim: 1\n" in (tmp_path / "script.out" / "m_y000000.ovf").read_text()


def test_a_dump_holds_one_component_after_another_and_a_checksum(tmp_path):
    run_text(tmp_path, f"{NUMBERED}OutputFormat = DUMP; Save(m)")
    data = (tmp_path / "script.out" / "m000000.dump").read_bytes()
    assert struct.unpack_from("<8s4Q", data) == (b"#dump002", 3, 2, 5, 6)
    assert np.frombuffer(data[-8 - 4 * M.size : -8], "<f4") == pytest.approx(
        np.moveaxis(M, 3, 0).ravel()
    )
    assert int.from_bytes(data[-8:], "little") == crc_64(data[:-8])
    assert crc_64(b"123456789") == 0xB90956C775A41001  # the check value of CRC-64/GO-ISO


@pytest.mark.parametrize("form", ["OVF1_TEXT", "OVF1_BINARY", "OVF2_TEXT", "OVF2_BINARY", "DUMP"])
def test_a_script_loads_what_it_has_saved_onto_a_finer_mesh(form, tmp_path):
    text = f"""OutputFormat = {form}; SaveAs(m, "a.b"); SetGridSize(12, 10, 2)
    m = Uniform(1, 0, 0); m.LoadFile("script.out/a.b"); Print(m.GetCell(9, 4, 1))"""
    assert numbers(tmp_path, NUMBERED + text) == pytest.approx(M[1, 2, 4])


@pytest.mark.parametrize("form", ["OVF2_TEXT", "OVF2_BINARY", "DUMP"])
def test_a_file_that_is_cut_short_is_named(form, tmp_path):
    run_text(tmp_path, f'{MAGNET}OutputFormat = {form}; SaveAs(m, "a.b")', name="first")
    (tmp_path / "short").write_bytes((tmp_path / "first.out" / "a.b").read_bytes()[:-200])
    with pytest.raises(InputError, match=r"line 7.*short"):
        run_text(tmp_path, MAGNET + 'm.LoadFile("short")')


def test_a_snapshot_has_a_pixel_for_each_cell_with_y_upwards(tmp_path):
    text = """SetGridSize(3, 2, 1); m = Uniform(1, 0, 0)
    m.SetCell(0, 0, 0, Vector(0, 0, 1)); m.SetCell(1, 0, 0, Vector(0, 0, -1))
    m.SetCell(2, 0, 0, Vector(-1, 0, 0))
    Snapshot(m); SnapshotFormat = "png"; Snapshot(m); Snapshot(m.Comp(2))"""
    run_text(tmp_path, MAGNET + text)
    out, white, black, red = tmp_path / "script.out", [255] * 3, [0] * 3, [255, 0, 0]
    colours, shades = (np.array(Image.open(out / f"{n}.png")) for n in ("m000001", "m_z000000"))
    assert colours.tolist() == [[red] * 3, [white, black, [0, 255, 255]]]
    assert shades[1, :, 0].tolist() == [255, 0, 128]
    assert (out / "m000000.jpg").read_bytes().startswith(b"\xff\xd8")
