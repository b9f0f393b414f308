"""OVF as other programs write it, and files that only look like it."""

import gzip
import tracemalloc
import warnings

import numpy as np
import pytest
from common import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

import gspmag as gs

SAMPLES = ROOT.parent / "shared" / "reference" / "ovf"
MESH = gs.Mesh((3, 2, 2), (1e-9, 2e-9, 3e-9))
VALUES = np.arange(36.0).reshape(3, 2, 2, 3) - 7.5
ROWS = VALUES.transpose(2, 1, 0, 3).reshape(-1, 3)
POINTS = np.concatenate([np.stack(MESH.centres(), axis=-1), VALUES], axis=-1).reshape(-1, 6)
NODES = {"xnodes": 3, "ynodes": 2, "znodes": 2}
STEPS = {"xstepsize": 1e-9, "ystepsize": 2e-9, "zstepsize": 3e-9}
BOUNDS = {"xmin": 0, "ymin": 0, "zmin": 0, "xmax": 3e-9, "ymax": 4e-9, "zmax": 6e-9}


def lines(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows).encode()


def ovf(rows=ROWS, form="Text", first="OOMMF: rectangular mesh v1.0", **keys):
    header = [first, *(f"{key}: {value}" for key, value in (NODES | STEPS | keys).items())]
    body = lines(rows, ", " if form == "CSV" else " ")
    if form == "Binary 4":
        body = np.array([1234567, *np.ravel(rows)], ">f4").tobytes() + b"\n"
    start = "".join(f"# {line}\n" for line in [*header, f"Begin: Data {form}"])
    return start.encode() + body + f"# End: Data {form}\n# End: Segment\n".encode()


def irregular(rows, form="Text", **keys):
    return ovf(rows, form, "OOMMF: irregular mesh v1.0", pointcount=len(rows), **keys)


DIALECTS = {
    "0.99": ovf(first="OOMMF: rectangular mesh v0.99"),
    "csv": ovf(form="CSV"),
    "gzip": gzip.compress(ovf(form="Binary 4"), mtime=0),
    "steps of 0 within bounds": ovf(**dict.fromkeys(STEPS, 0), **BOUNDS),
    "irregular": irregular(POINTS),
    "irregular, binary, backwards": irregular(POINTS[::-1], "Binary 4"),
}
UNSCALED = {
    "unknown unit": ovf(meshunit="unknown"),
    "blank unit": ovf(meshunit=""),
    "steps of 0": ovf(**dict.fromkeys(STEPS, 0)),
    "0.0": b"# OOMMF: irregular mesh v0.0\n## Grid step: 1 1 1\n" + lines(POINTS),
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    def read(content, *arguments):
        read.path.write_bytes(content)
        return gs.read_ovf(read.path, *arguments)

    read.path = tmp_path_factory.mktemp("ovf") / "m.ovf"
    return read


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", DIALECTS)
def test_reads_a_dialect(read, name):
    mesh, values = read(DIALECTS[name])
    assert mesh.cell_size == pytest.approx(MESH.cell_size, rel=1e-12, abs=0)
    assert np.array_equal(values, VALUES)


@pytest.mark.parametrize("name", UNSCALED)
def test_a_file_with_no_scale_says_so_and_takes_the_users_mesh(read, name):
    with pytest.warns(UserWarning, match="gives no scale"):
        assert np.array_equal(read(UNSCALED[name])[1], VALUES)
    with pytest.warns(UserWarning, match="no scale.*laid over 3 x 2 x 2 cells of 5 x 5 x 5 nm"):
        m = gs.states.from_file(gs.Mesh(MESH.cells, (5e-9,) * 3), read.path)
    assert m == pytest.approx(VALUES / np.linalg.norm(VALUES, axis=-1, keepdims=True))


@pytest.mark.parametrize("form", ["Text", "Binary 4"])
def test_reads_a_scalar_of_version_1(read, form):
    assert np.array_equal(read(ovf(ROWS[:, :1], form))[1], VALUES[..., :1])


@given(order=st.permutations(range(12)))
def test_points_come_in_any_order_and_missing_ones_are_empty(read, order):
    kept = [n for n in order if n >= 4]  # not the first plane across x
    values = read(irregular(POINTS[kept], valuemultiplier=2, **BOUNDS))[1]
    assert np.array_equal(values, 2 * VALUES * np.reshape([0, 1, 1], (3, 1, 1, 1)))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_segment_can_be_chosen(read, pack):
    content = pack(
        ovf(form="Binary 4", **{"Segment count": 2}) + ovf(-ROWS, first="Begin: Segment")
    )
    with pytest.warns(UserWarning, match="several segments"):
        assert np.array_equal(read(content)[1], VALUES)
    assert np.array_equal(read(content, 1)[1], -VALUES)
    with pytest.raises(gs.InputError, match="has 2 segment"):
        read(content, 2)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (irregular(np.random.default_rng(0).random((12, 6))), "scattered"),
        (irregular(POINTS[[0, 1, 1]]), "same position"),
        (ovf(ROWS[:-1]), "promises 36 numbers, but there are 33"),
        (ovf(ROWS[:-1], "Binary 4"), "header is wrong"),
        (ovf(form="Base64"), "base64"),
        (ovf(meshtype="tetrahedral"), "tetrahedral"),
        (ovf().replace(b"Begin", b"Start"), "Begin: Data' is missing"),
        (b"# MIF 2.1\n# OOMMF's problem 4\n", "MIF"),
        (b"PK\x03\x04", "zip"),
        (DIALECTS["gzip"][:-8] + bytes(8), "gzip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_called_what_it_is(read, content, words):
    with pytest.raises(gs.InputError, match=words) as refusal:
        read(content)
    assert "truncated" not in str(refusal.value)


def peak_while_reading(read, content):
    tracemalloc.start()
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            mesh, values = read(content)
        assert values.shape[:3] == mesh.cells
        assert np.isfinite(values).all()
    except gs.InputError as error:
        assert str(error).startswith(str(read.path))
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return peak


@pytest.mark.parametrize("start", [b"", ovf().partition(b"-7.5")[0], ovf()], ids=len)
def test_an_archive_is_unpacked_no_further_than_its_header_promises(read, start):
    assert peak_while_reading(read, gzip.compress(start) + gzip.compress(b"0 " * 2**20) * 50) < 2e7


WORDS = [b"0", b"-1", b"1e308", b"1e-320", b"99999999999", b"nan", b"\n", b"#", b"irregular", b""]


@pytest.mark.filterwarnings("error")
@settings(max_examples=300)
@given(st.sampled_from([*DIALECTS.values(), *UNSCALED.values()]), st.booleans(), st.data())
def test_any_damage_raises_only_input_error_and_takes_little_memory(read, whole, pack, data):
    words = whole.replace(b"\n", b" \n").split(b" ")
    for _ in range(data.draw(st.integers(1, 4))):
        new = data.draw(st.sampled_from(WORDS) | st.binary(max_size=8))
        words[data.draw(st.integers(0, len(words) - 1))] = new
    content = b" ".join(words).replace(b" \n", b"\n")
    assert peak_while_reading(read, gzip.compress(content) if pack else content) < 1e7


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="other people's files, which are kept elsewhere")
@pytest.mark.filterwarnings("ignore:.*no scale")
@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("unit-unknown.omf", (1, 1, 1)),
        ("unit-blank.omf", (1, 1, 13)),
        ("irregular-on-a-grid.omf", (15, 15, 15)),
        ("version-0.ovf", (4, 1, 1)),
    ],
)
def test_reads_the_older_files_of_oommf(name, cells):
    assert gs.read_ovf(SAMPLES / name)[0].cells == cells
