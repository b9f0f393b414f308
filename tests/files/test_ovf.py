import codecs

import numpy as np
import pytest
from common import ROOT
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import gspmag as gs

SAMPLES = ROOT.parent / "shared" / "reference" / "ovf"
MESH = gs.Mesh((3, 2, 2), (1e-9, 2e-9, 3e-9))
VALUES = np.arange(36.0).reshape(3, 2, 2, 3) - 7.5
FORMS = ["text", "binary4", "binary8"]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("ovf") / "état 1.ovf"


def written(path, form, title="m"):
    gs.write_ovf(path, MESH, VALUES, title, representation=form)
    return path.read_bytes()


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="other people's files, which are kept elsewhere")
@pytest.mark.parametrize(
    ("name", "cells", "mean"),
    [
        *((f"oommf-ovf2-{f}.omf", (5, 5, 5), (7954232.1, 0, 0)) for f in ("txt", "bin4", "bin8")),
        ("oommf-ovf2-bin8.oef", (1, 1, 1), (-888576.5876,)),
        ("mumax-bin4-linux.ovf", (128, 32, 1), (0.9950371, 0.0995037, 0)),
        ("mumax-bin4-windows.ovf", (128, 32, 1), (0.9950371, 0.0995037, 0)),
        ("mumax-txt-linux.ovf", (24, 12, 4), (0.9950372, 0.0995037, 0)),
        ("stdprob4-cs2.50x2.50x3.00-start.omf", (200, 50, 1), (0.9667160, 0.1257490, 0)),
        ("ellipsoid-wrap.omf", (24, 8, 4), (0, 0, 0)),
        ("pillar-start.omf", (8, 8, 48), (0.1874531, 0.0037491, 0.8135529)),
    ],
)
def test_reads_the_files_of_oommf_and_mumax(name, cells, mean):
    mesh, values = gs.read_ovf(SAMPLES / name)
    assert mesh.cells == cells
    assert values.mean(axis=(0, 1, 2)) == pytest.approx(mean, abs=2e-7 * np.abs(values).max())


@given(
    values=arrays.arrays(
        float,
        st.tuples(*[st.integers(1, 4)] * 3, st.sampled_from([1, 3])),
        elements=st.floats(allow_nan=False, allow_infinity=False, width=32),
    ),
    cell_size=st.tuples(*[st.floats(1e-12, 1e-3)] * 3),
    title=st.text(),
    form=st.sampled_from(FORMS),
)
def test_round_trip(path, values, cell_size, title, form):
    mesh = gs.Mesh(values.shape[:3], cell_size)
    gs.write_ovf(path, mesh, values, title, representation=form)
    read_mesh, read = gs.read_ovf(path)
    assert read_mesh == mesh
    assert np.array_equal(read, values)


def test_reads_version_1_with_x_running_fastest(path):
    sizes = [f"# {a}nodes: {n}\n# {a}stepsize: 2\n" for a, n in zip("xyz", "321", strict=True)]
    header = "# OOMMF: rectangular mesh v1.0\n# meshunit: nm\n# valuemultiplier: 10\n"
    header += "".join(sizes) + "# Begin: Data Binary 4\n"
    numbers = np.array([1234567, *range(18)], ">f4").tobytes()
    path.write_bytes(header.encode() + numbers + b"\n# End: Data Binary 4\n")
    mesh, values = gs.read_ovf(path)
    assert mesh == gs.Mesh((3, 2, 1), (2e-9,) * 3)
    assert values[1, 0, 0].tolist() == [30, 40, 50]
    assert values[0, 1, 0].tolist() == [90, 100, 110]


@pytest.mark.parametrize(
    "edit",
    [
        lambda b: b.replace(b"\n", b"\r\n"),
        lambda b: b.replace(b"\n", b"\r"),
        lambda b: b.replace(b"\n", b" \t\n"),
        lambda b: b.replace(b"\n", b" ## a comment: 1\n"),
        lambda b: codecs.BOM_UTF8 + b,
        lambda b: b.decode().encode("utf-16"),
        lambda b: b.decode().encode("cp1252"),
        bytes.upper,
        bytes.lower,
        bytes.rstrip,
    ],
)
def test_reads_text_after_a_trip_through_an_editor(path, edit):
    path.write_bytes(edit(written(path, "text", "5 µm à Noël")))
    mesh, values = gs.read_ovf(path)
    assert mesh == MESH
    assert np.array_equal(values, VALUES)


def test_a_title_stays_in_its_line(path):
    plain, sly = (written(path, "text", title) for title in ("a b", "a\n# xnodes: 9\r#\u2028"))
    assert len(sly.decode().splitlines()) == len(plain.splitlines())


@pytest.mark.parametrize("form", FORMS)
def test_refuses_a_file_cut_off_anywhere(path, form):
    whole = written(path, form)
    for length in range(whole.rindex(b"# End: Data") + 5):
        path.write_bytes(whole[:length])
        with pytest.raises(gs.InputError, match=r"état 1\.ovf: .*(truncated|no OVF file)"):
            gs.read_ovf(path)


@pytest.mark.parametrize("form", FORMS)
def test_refuses_a_header_that_promises_too_much(path, form):
    path.write_bytes(written(path, form).replace(b"xnodes: 3", b"xnodes: 3000000000000"))
    with pytest.raises(gs.InputError, match="promises"):
        gs.read_ovf(path)


@given(form=st.sampled_from(FORMS), at=st.integers(0, 900), cut=st.integers(0, 9), new=st.binary())
def test_damage_gives_finite_values_or_a_clear_refusal(path, form, at, cut, new):
    whole = written(path, form)
    path.write_bytes(whole[:at] + new + whole[at + cut :])
    try:
        mesh, values = gs.read_ovf(path)
    except gs.InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert values.shape[:3] == mesh.cells
        assert np.isfinite(values).all()
