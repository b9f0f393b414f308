"""Shapes that are smooth, turned, or lie across a periodic edge."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import gspmag as gs
from benchmarks import smooth_edges
from gspmag import shapes

NM = 1e-9
FILM = gs.Mesh((24, 20, 1), (2 * NM, 2.5 * NM, NM))
TORUS = gs.Mesh(FILM.cells, FILM.cell_size, "xy")
TRIANGLE = np.array([(10, 10), (38, 14), (20, 40)]) * NM  # of 400 nm^2
OVAL = (21 * NM, 13 * NM, NM)


def area(shape):
    """In nm^2."""
    return shape.sum() * 5


@given(diameter=st.floats(8, 40), x=st.floats(-4, 4), y=st.floats(-4, 4))
def test_a_smooth_disk_has_its_volume_wherever_it_lies(diameter, x, y):
    disk = shapes.disk(FILM, diameter * NM, (x * NM, y * NM), smooth=True)
    assert area(disk) == pytest.approx(np.pi * diameter**2 / 4, rel=1e-3)


def test_each_cell_holds_its_share():
    finer = gs.Mesh((24 * 50, 20 * 50, 1), (NM / 25, NM / 20, NM))
    counted = shapes.ellipse(finer, (40 * NM, 17 * NM), angle=0.5).reshape(24, 50, 20, 50)
    shares = shapes.ellipse(FILM, (40 * NM, 17 * NM), angle=0.5, smooth=True)
    assert shares[..., 0, 0] == pytest.approx(counted.mean(axis=(1, 3)), abs=5e-3)


@given(angle=st.floats(-4, 4))
def test_a_turned_shape_keeps_its_area(angle):
    turned = {"angle": angle, "smooth": True}
    box = shapes.box(FILM, (10.3 * NM, 40.3 * NM), (20.1 * NM, 31.1 * NM), **turned)
    ellipse = shapes.ellipse(FILM, (40 * NM, 10 * NM), **turned)
    found = [area(shape) for shape in (box, ellipse, shapes.polygon(FILM, TRIANGLE, **turned))]
    assert found == pytest.approx([330, 100 * np.pi, 400], rel=1e-3)


def test_an_angle_turns_anticlockwise_and_a_long_box_is_not_cut_first():
    x, y, _ = (s - edge / 2 for s, edge in zip(FILM.centres(), FILM.size, strict=True))
    stripe = shapes.box(FILM, (-76 * NM, 124 * NM), (20 * NM, 30 * NM), angle=0.7)
    assert np.array_equal(stripe[..., 0], np.abs(y * np.cos(0.7) - x * np.sin(0.7)) < 5 * NM)


@pytest.mark.parametrize("axis", "xyz")
def test_a_smooth_ellipsoid_has_its_volume(axis):
    mesh = gs.Mesh((12, 12, 10), (2 * NM, 2 * NM, 2.5 * NM))
    shape = shapes.ellipsoid(mesh, (20 * NM, 12 * NM, 9 * NM), angle=0.6, axis=axis, smooth=True)
    assert shape.sum() * 10 == pytest.approx(np.pi / 6 * 20 * 12 * 9, rel=1e-3)


def test_a_polygon_may_be_concave_closed_and_in_either_sense():
    corners = np.array([(4, 5), (44, 5), (44, 15), (14, 15), (14, 45), (4, 45), (4, 5)]) * NM
    bars = shapes.box(FILM, (4 * NM, 44 * NM), (5 * NM, 15 * NM))
    bars |= shapes.box(FILM, (4 * NM, 14 * NM), (5 * NM, 45 * NM))
    for points in corners, corners[::-1]:
        assert np.array_equal(shapes.polygon(FILM, points), bars)


def test_smooth_shapes_combine_within_a_cell():
    thin = shapes.ring(FILM, 39 * NM, 40 * NM, smooth=True)
    assert area(thin) == pytest.approx(np.pi / 4 * (40**2 - 39**2), rel=5e-3)
    left, right = (shapes.disk(FILM, 20 * NM, (x * NM, 0), smooth=True) for x in (-5, 5))
    lens = 100 * (2 * np.pi / 3 - np.sqrt(3) / 2)
    assert area(left & right) == pytest.approx(lens, rel=1e-3)
    assert area(left | right) == pytest.approx(200 * np.pi - lens, rel=1e-3)
    assert area(shapes.box(FILM, x=(0, 14 * NM)) | ~left) == pytest.approx(
        2400 - area(left & shapes.box(FILM, x=(14 * NM, 1)))
    )


def test_a_smooth_image_gives_each_cell_its_share_of_dark_pixels(tmp_path):
    Image.fromarray(np.tile(np.arange(96) >= 9, (80, 1))).save(tmp_path / "a.png")
    shares = shapes.from_image(FILM, tmp_path / "a.png", smooth=True)
    assert shares[:4, 0, 0, 0] == pytest.approx([1, 1, 0.25, 0], abs=0.01)


def box_at(mesh, x, y, **options):
    return shapes.box(mesh, (x + 10.5 * NM, x + 31.5 * NM), (y + 9 * NM, y + 22 * NM), **options)


MOVABLE = {
    "box": box_at,
    "turned box": lambda mesh, x, y, **o: box_at(mesh, x, y, angle=0.4, **o),
    "ring": lambda mesh, x, y, **o: shapes.ring(mesh, 11 * NM, 31 * NM, (x, y), **o),
    "ellipse": lambda mesh, x, y, **o: shapes.ellipse(mesh, (43 * NM, 13 * NM), (x, y), 1, **o),
    "ellipsoid": lambda mesh, x, y, **o: shapes.ellipsoid(mesh, OVAL, (x, y, 0), **o),
    "polygon": lambda mesh, x, y, **o: shapes.polygon(mesh, TRIANGLE, (x, y), 0.1, **o),
}


@given(name=st.sampled_from(list(MOVABLE)), cells=st.tuples(*[st.integers(-40, 40)] * 2))
@pytest.mark.parametrize("smooth", [False, True])
def test_a_shape_moved_across_periodic_edges_is_the_same_shape_rolled(name, cells, smooth):
    moved = MOVABLE[name](TORUS, cells[0] * 2 * NM, cells[1] * 2.5 * NM, smooth=smooth)
    rolled = np.roll(MOVABLE[name](FILM, 0, 0, smooth=smooth), cells, (0, 1))
    assert np.allclose(moved, rolled, atol=1e-6)


def test_only_the_periodic_axis_wraps():
    strip = gs.Mesh(FILM.cells, FILM.cell_size, "x")
    corner = shapes.disk(strip, 20 * NM, (24 * NM, 25 * NM), smooth=True)
    assert area(corner) == pytest.approx(50 * np.pi, rel=1e-3)
    assert shapes.box(strip, x=(40 * NM, 1))[:, 0].ravel().tolist() == [False] * 20 + [True] * 4


@given(cells=st.tuples(*[st.integers(-40, 40)] * 2))
def test_start_states_wrap_too(cells):
    x, y = cells[0] * 2 * NM, cells[1] * 2.5 * NM
    skyrmion = gs.states.skyrmion(TORUS, 8 * NM, offset=(x, y))
    assert np.allclose(skyrmion, np.roll(gs.states.skyrmion(FILM, 8 * NM), cells, (0, 1)))
    assert gs.analysis.topological_charge(TORUS, skyrmion) == pytest.approx(-1)
    assert np.allclose(gs.states.wall(TORUS, offset=x), np.roll(gs.states.wall(FILM), cells[0], 0))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: shapes.polygon(FILM, TRIANGLE / NM), "metres"),
        (lambda: shapes.polygon(FILM, [(0, 0), (NM, NM), (2 * NM, 2 * NM)]), "one line"),
        (lambda: shapes.box(TORUS, (0, 1), angle=0.1), "periodic"),
        (lambda: shapes.disk(FILM, 60 * NM), "does not fit"),
    ],
)
def test_a_slip_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("axis", [0, 2])
def test_the_stray_field_of_a_smooth_ellipsoid_extrapolates_to_the_closed_form(axis):
    coarse, fine = (smooth_edges.energy_error(axis, edge, True) for edge in (4e-9, 2e-9))
    assert -0.05 < fine < -0.02
    assert abs(2 * fine - coarse) < 2e-3


def test_a_standing_wave_in_a_smooth_disk_is_nearer_to_bessels_than_in_a_staircase():
    staircase, smooth = (smooth_edges.exchange_error(5e-9, each) for each in (False, True))
    assert abs(smooth) < 0.025 < abs(staircase)
