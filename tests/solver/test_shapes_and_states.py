import numpy as np
import pytest
from common import material
from PIL import Image

import gspmag as gs

MESH = gs.Mesh((100, 60, 2), (1e-9, 1e-9, 2e-9))


@pytest.mark.parametrize(
    ("mask", "area"),
    [
        (gs.shapes.disk(MESH), np.pi * 30**2),
        (gs.shapes.ellipse(MESH), np.pi * 50 * 30),
        (gs.shapes.ring(MESH, 20e-9, 50e-9), np.pi * (25**2 - 10**2)),
    ],
)
def test_area_of_a_shape(mask, area):
    assert mask[:, :, 0].sum() == pytest.approx(area, rel=0.01)


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA"])
def test_a_picture_is_read_upright(tmp_path, mode):
    picture = Image.new("RGBA", (50, 30), (0, 0, 0, 0) if mode == "RGBA" else "white")
    picture.paste("black", (0, 0, 25, 10))
    picture.convert(mode).save(tmp_path / "mask.png")
    expected = np.zeros((100, 60, 2, 1), bool)
    expected[:50, 40:] = True
    assert np.array_equal(gs.shapes.from_image(MESH, tmp_path / "mask.png"), expected)


def test_means_count_only_magnetic_cells_and_empty_ones_stay_empty():
    mesh = gs.Mesh((12, 12, 1), (4e-9,) * 3)
    mask = gs.shapes.ring(mesh, 16e-9)
    sim = gs.Simulation(mesh, material(), mask * np.array([1, 0, 0]))
    assert sim.run(1e-12).mx[0] == 1
    sim.minimize()
    assert np.linalg.norm(sim.m, axis=-1, keepdims=True) == pytest.approx(1.0 * mask)


@pytest.mark.parametrize(("polarity", "circulation"), [(1, 1), (-1, 1), (1, -1)])
def test_vortex(polarity, circulation):
    m = gs.states.vortex(MESH, polarity, circulation)
    assert m[50, 30, 0, 2] * polarity > 0.9
    assert m[99, 30, 0, 1] * circulation > 0.99


def test_random_state_follows_its_seed():
    assert np.array_equal(gs.states.random(MESH, 3), gs.states.random(MESH, 3))
    assert not np.array_equal(gs.states.random(MESH, 3), gs.states.random(MESH, 4))


def test_a_file_with_other_cells_is_resampled_with_a_notice(tmp_path):
    coarse = gs.Mesh((50, 30, 1), (2e-9, 2e-9, 4e-9))
    m = gs.states.random(coarse)
    gs.write_ovf(tmp_path / "m.ovf", coarse, 8e5 * m)
    with pytest.warns(UserWarning, match="resampled"):
        fine = gs.states.from_file(MESH, tmp_path / "m.ovf")
    assert fine == pytest.approx(m.repeat(2, 0).repeat(2, 1).repeat(2, 2))
