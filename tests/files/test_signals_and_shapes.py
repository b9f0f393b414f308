import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import gspmag as gs

MESH = gs.Mesh((40, 40, 1), (1e-9,) * 3)


@pytest.mark.parametrize(
    ("signal", "values"),
    [
        (gs.signals.Pulse(2, 1), {0.9: 0, 1: 1, 2.9: 1, 3: 0}),
        (gs.signals.Pulse(2, 1, rise=1), {1: 0, 1.5: 0.5, 3: 1, 3.75: 0.25, 5: 0}),
        (gs.signals.Ramp(2, 1), {0: 0, 2: 0.5, 9: 1}),
        (gs.signals.Sine(0.25, np.pi / 2, 1), {0.9: 0, 1: 1, 3: -1}),
        (gs.signals.Sinc(0.25, 1), {1: 1, 2: 2 / np.pi, 3: 0}),
        (gs.signals.Samples([0, 1, 3], [2, 4, 0]), {-1: 2, 0.5: 3, 1: 4, 2: 2, 7: 0}),
    ],
)
def test_a_signal_has_its_shape_after_pickling(signal, values):
    twin = pickle.loads(pickle.dumps(signal))
    assert [twin(t) for t in values] == pytest.approx(list(values.values()))


@pytest.mark.parametrize(
    "content",
    [
        "0,1\n1.5e-9,-0.5\n",
        "t_ns,value\r\n0,1\r\n\r\n1.5,-0.5",
        '\ufeff"Time (ns)";"I"\n0;1\n1,5;−0,5\n;\n',
        "# from a scope\n# t [ps]\tV\n0\t1\n1500\t-0.5\n",
        "t (ns) value\n0 1\n1.5 -0.5\n",
    ],
)
def test_samples_are_read_as_programs_and_spreadsheets_save_them(tmp_path, content):
    (tmp_path / "a.csv").write_bytes(content.encode())
    assert gs.signals.Samples.from_csv(tmp_path / "a.csv")(0.5e-9) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0,1\n1,2,3", "line 2"),
        ("1e-9,1\n0,1", "must rise"),
        ("t (min),v\n0,1", "min"),
        ("#DIV/0!,1\n1,1\n2,1", "line 1"),
        ("", "two"),
    ],
)
def test_bad_samples_are_refused(tmp_path, content, words):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(gs.InputError, match=words):
        gs.signals.Samples.from_csv(tmp_path / "a.csv")


@given(half_cells=st.integers(1, 79))
def test_boxes_that_meet_share_out_the_cells(half_cells):
    border = float(f"{half_cells / 2}e-9")
    left, right = (gs.shapes.box(MESH, x=ends) for ends in ((0, border), (border, 1)))
    assert (left ^ right).all()
    assert left.sum() == half_cells // 2 * 40


def test_an_offset_moves_a_shape():
    moved = gs.shapes.ring(MESH, 6e-9, 16e-9, offset=(5e-9, -3e-9))
    assert np.array_equal(moved, np.roll(gs.shapes.ring(MESH, 6e-9, 16e-9), (5, -3), (0, 1)))


@pytest.mark.parametrize(
    ("pixels", "label"),
    [([[0, 7], [3, 3]], 7), ([[(0, 0, 0), (255, 0, 0)], [(9, 9, 9)] * 2], "red")],
)
def test_a_label_of_an_image_is_a_mask(tmp_path, pixels, label):
    Image.fromarray(np.array(pixels, np.uint8)).save(tmp_path / "a.png")
    top_right = gs.shapes.box(MESH, x=(2e-8, 1), y=(2e-8, 1))
    assert np.array_equal(gs.shapes.from_image(MESH, tmp_path / "a.png", label), top_right)
    with pytest.raises(gs.InputError, match="no pixel is blue"):
        gs.shapes.from_image(MESH, tmp_path / "a.png", "blue")


@pytest.mark.parametrize("polarity", [1, -1])
@pytest.mark.parametrize("kind", ["neel", "bloch"])
def test_a_skyrmion_has_its_charge_its_radius_and_the_sense_that_a_positive_d_favours(
    kind, polarity
):
    m = gs.states.skyrmion(MESH, 7.5e-9, kind, polarity, offset=(0.5e-9, 0.5e-9))
    assert gs.analysis.topological_charge(MESH, m) == pytest.approx(polarity, abs=1e-3)
    assert polarity * m[27, 20, 0, 2] > 0 > polarity * m[28, 20, 0, 2]
    mx, my, mz = m[:, :, 0].transpose(2, 0, 1)
    (xx, xy), (yx, yy), (zx, zy) = (np.gradient(part) for part in (mx, my, mz))
    interfacial = mz * (xx + yy) - mx * zx - my * zy
    bulk = mx * zy - my * zx + mz * (yx - xy)
    assert (interfacial if kind == "neel" else bulk).sum() < -100


def test_a_wall_has_the_profile_of_the_closed_form():
    m = gs.states.wall(MESH, 4e-9, (0, 0, 2), axis="y", offset=5e-9)[0, :, 0]
    theta = 2 * np.arctan(np.exp((np.arange(40) + 0.5 - 25) / 4))
    assert m == pytest.approx(np.stack([0 * theta, np.sin(theta), np.cos(theta)], -1))
