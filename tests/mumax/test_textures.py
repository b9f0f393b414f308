"""The ext_ quantities of walls, bubbles and vortices, against states that are set by hand."""

from math import atan, pi

import numpy as np
import pytest
from scripts import numbers, run_text

import gspmag as gs
from gspmag.errors import InputError

FILM = "SetMesh(64, 48, 1, 1e-9, 1e-9, 1e-9, 0, 0, 0); Msat = 8e5\n"


def test_the_angles_of_m(tmp_path):
    text = "m = Uniform(-1, 1, -sqrt(2)); Print(ext_phi, ext_theta)"
    assert numbers(tmp_path, FILM + text) == pytest.approx([0.75 * pi, 0.75 * pi])


def test_a_vortex_core_is_found_between_cells(tmp_path):
    text = "m = Vortex(1, -1).Scale(3, 3, 1).Transl(7.2e-9, -3.9e-9, 0); Print(ext_corepos)"
    assert numbers(tmp_path, FILM + text) * (1e9, 1e9, 1) == pytest.approx([7.2, -3.9, -0.83], 0.02)


def test_a_bubble_has_its_place_its_path_and_its_speed(tmp_path):
    """mumax3 counts its place from the cell with half the count, which is half a cell off."""
    text = """ext_BubbleMz = -1
    for i := 0; i < 3; i++ {
        t = i * 1e-9
        m = NeelSkyrmion(1, -1).Transl(3e-9 * i, -4e-9 * i, 0)
        Print(ext_bubblepos.Get().Mul(1e9), ext_bubbledist * 1e9, ext_bubblespeed)
    }"""
    expected = [[3 * i - 0.5, -4 * i - 0.5, 0, 5 * i, 5 * (i > 0)] for i in range(3)]
    assert numbers(tmp_path, FILM + text) == pytest.approx(np.ravel(expected), abs=1e-4)


def test_a_wall_has_its_place_and_its_tilt(tmp_path):
    text = """m = TwoDomain(1, 0, 0, 0, 1, 0, -1, 0, 0).Transl(5e-9, 0, 0); Print(ext_dwxpos * 1e9)
    m = TwoDomain(0, 0, 1, 0, 1, 0, 0, 0, -1).RotZ(-atan(1 / 3)).Transl(3e-10, 0, 0)
    Print(ext_dwtilt)"""
    assert numbers(tmp_path, FILM + text) == pytest.approx([5, atan(1 / 3)], rel=0.01)


@pytest.mark.parametrize(("kind", "within"), [("", 0.01), ("lattice", 1e-6)])
def test_a_skyrmion_has_its_charge_and_4_pi_times_that_as_its_density(kind, within, tmp_path):
    text = f"""m = BlochSkyrmion(1, -1)
    Print(ext_topologicalcharge{kind})
    Print(Sum(ext_topologicalchargedensity{kind}) * 1e-18 / (4 * pi))"""
    assert numbers(tmp_path, FILM + text) == pytest.approx([-1, -1], abs=within)


def test_a_hopfion_has_the_index_1(tmp_path):
    text = """SetMesh(40, 40, 20, 1, 1, 1, 0, 0, 0); m = HopfionCompactSupport(10, 9)
    Print(ext_hopfindex_fivepointstencil, -Sum(ext_hopfindexdensity_solidangle))"""
    assert numbers(tmp_path, text) == pytest.approx([1, 1], abs=0.1)


def test_the_microscope_sees_one_cell_as_a_dipole(tmp_path):
    """On its axis dHz/dz = -6 M V / (4 pi z^4). mumax3 shows twice that."""
    text = 'SetGeom(Cell(9, 7, 0)); m = Uniform(0, 0, 1); MFMLift = 30e-9; SaveAs(MFM, "a")'
    run_text(tmp_path, FILM + text)
    image = gs.read_ovf(tmp_path / "script.out" / "a.ovf")[1].squeeze()
    expected = -12 * 8e5 * 1e-27 / (4 * pi * 30e-9**4)
    assert image[9, 7] == image.min() == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ext_BubbleMz = 0", "must be 1 or -1"),
        ("MFMLift = 1e-10; Save(MFM)", "the tip is in the magnet"),
        ("SetGridSize(8, 2, 1); Print(ext_corepos)", "needs 3 cells"),
        ("SetGridSize(8, 8, 1); Print(ext_dwtilt)", "needs 10 cells"),
    ],
)
def test_what_cannot_be_measured_is_named(text, words, tmp_path):
    with pytest.raises(InputError, match=words):
        run_text(tmp_path, FILM + text)
