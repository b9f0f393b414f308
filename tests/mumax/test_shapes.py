"""Shapes and arrays, against volumes and centroids from geometry."""

from math import pi

import numpy as np
import pytest
from PIL import Image
from scripts import numbers, run_text

import gspmag as gs

BOX = "SetMesh(48, 48, 48, 0.25, 0.25, 0.25, 0, 0, 0)\n"  # from -6 to 6
ROD = "Cuboid(4, 1, 1).Transl(2, 0, 0)"


def saved(folder, text):
    run_text(folder, text)
    return gs.read_ovf(folder / "script.out" / "a.ovf")[1].squeeze()


@pytest.mark.parametrize(
    ("shape", "volume", "centroid"),
    [
        ("Rect(4, 2)", 96, (0, 0, 0)),
        ("Ellipse(10, 6)", 180 * pi, (0, 0, 0)),
        ("Ellipsoid(10, 6, 8).Transl(1, 0, -2)", 80 * pi, (1, 0, -2)),
        ("Cylinder(8, 2).Scale(1, 0.5, 3)", 48 * pi, (0, 0, 0)),
        ("Cone(10, -4)", 100 * pi / 3, (0, 0, -1)),
        ("Superball(11.25, 0.5).Scale(1, 0.9, 0.7)", 0.63 * 11.25**3 / 6, (0, 0, 0)),
        ("Triangle(0, 0, 0, 3, 6, 0)", 108, (2, 1, 0)),
        ("XRange(1, inf).Intersect(YRange(-inf, 0)).Sub(ZRange(-6, 2))", 120, (3.5, -3, 4)),
        ("Layers(0, 4).Add(Layer(4)).Xor(Layer(0))", 144, (0, 0, -5.25)),
        ("Cell(0, 24, 47).Inverse().Inverse()", 1 / 64, (-5.875, 0.125, 5.875)),
        (f"{ROD}.RotZ(pi / 2)", 4, (0, 2, 0)),
        (f"{ROD}.RotY(pi / 2)", 4, (0, 0, -2)),
        (f"{ROD}.RotZ(pi / 2).RotX(pi / 2)", 4, (0, 0, 2)),
        ("Square(1).Repeat(4, 0, 0)", 36, (0, 0, 0)),
        ('Line(0, 0, 0, 1, 2, 2, 4, "flat")', 12 * pi, (0.5, 1, 1)),
        ('Line(0, 0, 0, 1, 2, 2, 4, "round")', (12 + 32 / 3) * pi, (0.5, 1, 1)),
        ('Line2D(0, 1, 1, 1, 2, "infinite")', 288, (0, 1, 0)),
    ],
)
def test_a_shape_has_its_volume_and_its_place(shape, volume, centroid, tmp_path):
    inside = saved(tmp_path, f'{BOX}DefRegion(1, {shape}); SaveAs(regions, "a")')
    assert inside.sum() / 64 == pytest.approx(volume, rel=0.025)
    assert (np.argwhere(inside).mean(axis=0) - 23.5) / 4 == pytest.approx(centroid, abs=0.03)


def test_a_layer_outside_the_mesh_is_named(tmp_path):
    with pytest.raises(gs.InputError, match="layers -1 to 0 are not within 0 to 48"):
        run_text(tmp_path, BOX + "SetGeom(Layer(-1))")


def test_a_circle_holds_its_boundary_and_a_square_does_not(tmp_path):
    counts = "".join(f"SetGeom({s}); Print(Sum(geom))\n" for s in ("Circle(4)", "Square(4)"))
    assert numbers(tmp_path, "SetMesh(5, 5, 1, 1, 1, 1, 0, 0, 0)\n" + counts).tolist() == [13, 9]


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA", "I;16"])
def test_the_dark_pixels_of_a_picture_are_a_shape_with_y_upwards(mode, tmp_path):
    shades = np.array([[20, 250, 250], [20, 20, 250]], np.uint8)
    deep = Image.fromarray(shades.astype(np.uint16) * 256)
    plain = Image.fromarray(shades).convert(mode, dither=Image.Dither.NONE)
    (deep if mode == "I;16" else plain).save(tmp_path / "mask.png")
    text = 'SetMesh(6, 2, 1, 1, 1, 1, 0, 0, 0); SetGeom(ImageShape("mask.png")); SaveAs(geom, "a")'
    assert saved(tmp_path, text).T.tolist() == [[1, 1, 1, 1, 0, 0], [1, 1, 0, 0, 0, 0]]


def test_an_array_is_set_by_cell_and_serves_as_a_quantity(tmp_path):
    text = """SetMesh(3, 2, 1, 1, 1, 1, 0, 0, 0)
    a := CellIndices()
    a.SetVector(0, 0, 0, Vector(7, 8, 9)); a.Comp(2).SetScalar(2, 1, 0, 5)
    q := CustomQuantity(a)
    a.Set(0, 1, 0, 0, 100)
    Print(SumVector(q), a.Get(0, 1, 0, 0), a.Size(), a.Index(1, 1, 0), Sum(DotProduct(q, q)))
    """
    assert numbers(tmp_path, text).tolist() == [13, 11, 14, 100, 3, 2, 1, 4, 232]


@pytest.mark.parametrize(
    ("method", "values"),
    [("linear", [2, 2.5, 3.5, 4]), ("nearest", [2, 2, 4, 4]), ("step", [0, 2, 2, 4])],
)
def test_a_function_through_the_points_of_a_file(method, values, tmp_path):
    (tmp_path / "f.csv").write_text("# t, other, B\r\n1, 9, 2\r\n2, 9, 4\r\n", "utf-8-sig")
    text = (
        f'f := FunctionFromDatafile("f.csv", 0, 2, "{method}"); Print(f(0), f(1.25), f(1.75), f(3))'
    )
    assert numbers(tmp_path, text).tolist() == values


def test_grains_have_their_size_and_go_on_in_a_larger_box(tmp_path):
    text = "SetMesh({0}, {0}, 1, 1e-9, 1e-9, 1e-9, 0, 0, 0); ext_makegrains(16e-9, 256, 3)\n"
    labels = []
    for cells in (160, 80):
        (folder := tmp_path / str(cells)).mkdir()
        labels.append(saved(folder, text.format(cells) + 'SaveAs(regions, "a")'))
    assert np.array_equal(labels[0][40:120, 40:120], labels[1])
    crossings = np.mean(np.diff(labels[0]) != 0)  # 4 / (pi size) for a Poisson-Voronoi pattern
    assert crossings == pytest.approx(4 / (pi * 16), rel=0.15)


@pytest.mark.parametrize("size", [1e-9, 3e-9, 5e-9, 7.3e-9])
def test_a_geometry_from_a_file_keeps_its_rows_on_a_mesh_half_a_cell_off(size, tmp_path):
    stripes = f"""SetMesh(31, 1, 1, {size}, 1e-9, 1e-9, 0, 0, 0)
    SetGeom(Rect({size}, 1).Repeat(2 * {size}, 0, 0)); SaveAs(geom, "a")"""
    run_text(tmp_path, stripes, "first")
    text = 'ext_InitGeomFromOVF("first.out/a.ovf"); SetGridSize(40, 1, 1); SaveAs(geom, "a")'
    assert saved(tmp_path, text).tolist() == [0] * 4 + [0, 1] * 15 + [0] * 6
