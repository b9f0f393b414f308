"""Means, fields and energies as mumax3 defines them, against sums over the saved arrays."""

import numpy as np
import pytest
from scripts import MAGNET, numbers, run_text, table

import gspmag as gs

CELL = np.array([4e-9, 5e-9, 3e-9])
VOLUME = CELL.prod()


def saved(folder, text, *names):
    """Its printed numbers, and then those quantities by cell."""
    saves = "".join(f'\nSaveAs({name}, "q{i}")' for i, name in enumerate(names))
    printed = numbers(folder, text + saves)
    return printed, *(gs.read_ovf(folder / f"script.out/q{i}.ovf")[1] for i in range(len(names)))


def test_the_means_are_over_the_magnet_the_box_and_the_region(tmp_path):
    text = """SetGeom(XRange(0, inf)); m = Uniform(0, 0, 1); DefRegion(1, XRange(-4e-9, inf))
    Print(m.Average().Z(), m.Comp(2).Average(), m_full.Average().Z()/8e5, Msat.Average()/8e5)
    Print(m.Region(1).Average().Z(), CropX(m, 2, 4).Average()[2], Dot(m, m).Average()[0])"""
    assert numbers(tmp_path, MAGNET + text) == pytest.approx([1, 1, 0.5, 1, 0.75, 0.5, 1])


def test_defaults_and_an_assignment_to_all_regions(tmp_path):
    text = """SetMesh(30, 30, 1, 1e-9, 1e-9, 1e-9, 0, 0, 0); Print(alpha, Pol, Lambda, GammaLL)
    Print(m.Average().Len(), m.GetCell(3, 4, 0).Len())
    Ku1.SetRegion(7, 2); Print(Ku1.GetRegion(7), Ku1.GetRegion(0))
    Ku1 = 3; Print(Ku1.GetRegion(7))"""
    *defaults, mean, length, a, b, c = numbers(tmp_path, text)
    assert defaults == [0, 1, 1, 1.7595e11] and (a, b, c) == (2, 0, 3)
    assert mean < 0.1 and length == pytest.approx(1)


@pytest.mark.parametrize("smooth", [0, 4])
@pytest.mark.parametrize("dmi", ["Dind = 2e-3", "Dbulk = 1e-3; OpenBC = true"])
def test_each_energy_is_the_sum_of_its_field_times_the_moments(smooth, dmi, tmp_path):
    text = f"""EdgeSmooth = {smooth}; SetGeom(Ellipse(23e-9, 21e-9)); m = RandomMagSeed(3); {dmi}
    DefRegion(1, YRange(0, inf)); Msat.SetRegion(1, 5e5); Ku1 = -2e5; Ku1.SetRegion(1, 3e5)
    anisU = Vector(1, 2, 2); B_ext = Vector(0.1, 0, 0); B_ext.SetRegion(1, Vector(0, 0.2, 0))
    Print(E_exch, E_demag, E_anis, E_Zeeman, E_total)"""
    names = "B_exch", "B_demag", "B_anis", "B_ext"
    energies, M, total, density, *fields = saved(
        tmp_path, MAGNET + text, "m_full", "B_eff", "Edens_total", *names
    )
    shares = [-s * (M * B).sum(axis=-1) for s, B in zip((0.5, 0.5, 0.5, 1), fields, strict=True)]
    wanted = [share.sum() * VOLUME for share in shares]
    np.testing.assert_allclose(energies, [*wanted, sum(wanted)], rtol=2e-5)
    np.testing.assert_allclose(density[..., 0], sum(shares), atol=1e-5 * abs(density).max())
    np.testing.assert_allclose(total, sum(fields), atol=1e-5)


@pytest.mark.parametrize(
    ("coupling", "A"),
    [
        ("", 1.5e-11),
        ("ext_ScaleExchange(0, 1, 0.5)", 0.75e-11),
        ("ext_InterExchange(1, 0, -2e-12)", -2e-12),
    ],
)
def test_the_exchange_between_regions_ignores_the_fill(coupling, A, tmp_path):
    text = f"""SetMesh(2, 1, 1, 2e-9, 2e-9, 2e-9, 0, 0, 0); EdgeSmooth = 4
    SetGeom(XRange(-inf, 1e-9)); DefRegionCell(1, 1, 0, 0); Msat = 1e6; Aex = 1e-11
    Aex.SetRegion(1, 3e-11); m = Uniform(1, 0, 0); m.SetCell(1, 0, 0, Vector(0, 3, 0)); {coupling}
    B := B_exch.HostCopy(); Print(B.Get(1, 0, 0, 0), B.Get(0, 1, 0, 0), m)"""
    B = 2 * A / (1e6 * 4e-18)
    assert numbers(tmp_path, text) == pytest.approx([B, B, 2 / 3, 1 / 3, 0])


def test_the_stray_field_reaches_beyond_the_magnet(tmp_path):
    text = """SetMesh(11, 1, 1, 2e-9, 2e-9, 2e-9, 0, 0, 0); SetGeom(Cell(0, 0, 0)); Msat = 1e6
    m = Uniform(1, 0, 0); Print(B_demag.HostCopy().Get(0, 10, 0, 0))"""
    assert numbers(tmp_path, text)[0] == pytest.approx(gs.MU0 * 1e6 / (2 * np.pi * 1e3), rel=1e-3)


def test_the_torque_is_the_rate_of_m(tmp_path):
    text = """m = Vortex(1, 1); J = Vector(5e12, 0, 0); frozenspins.SetRegion(1, 1)
    DefRegion(1, Layer(1)); Print(maxTorque); SaveAs(m, "before"); SaveAs(torque, "torque")
    SaveAs(LLtorque, "LL"); SaveAs(STTorque, "ST"); Run(1e-15)"""
    (largest,), after = saved(tmp_path, MAGNET + text, "m")
    before, torque, of_field, of_current = (
        gs.read_ovf(tmp_path / f"script.out/{name}.ovf")[1]
        for name in ("before", "torque", "LL", "ST")
    )
    np.testing.assert_allclose((after - before) / 1.7595e-4, torque, atol=2e-3)
    np.testing.assert_allclose((of_field + of_current)[:, :, 0], torque[:, :, 0], atol=1e-6)
    assert largest == pytest.approx(np.linalg.norm(torque, axis=-1).max())
    assert abs(of_current).max() > 0.01 and not torque[:, :, 1].any()


def test_the_thermal_field_has_browns_variance(tmp_path):
    text = "SetGridSize(40, 40, 1); Temp = 300; FixDt = 1e-13"
    variance = 2 * 0.1 * 1.380649e-23 * 300 / (1.7595e11 * 8e5 * VOLUME * 1e-13)
    assert saved(tmp_path, MAGNET + text, "B_therm")[1].var() == pytest.approx(variance, rel=0.07)


def test_the_algebra_of_quantities(tmp_path):
    names = [
        "Cross(m, ConstVector(1, 2, 3))",
        "Normalized(Madd(m, ConstVector(0, 0, 1), 2, -1))",
        "MulMV(ConstVector(0, 1, 0), ConstVector(2, 0, 0), m, m)",
        "Div(m, Masked(Const(4), XRange(0, inf)))",
        "Shifted(m, 1, -2, 0)",
        "CropRegion(m, 1)",
    ]
    text = "m = RandomMagSeed(5); DefRegion(1, Cell(1, 1, 1).Add(Cell(3, 2, 1)))"
    _, m, *found = saved(tmp_path, MAGNET + text, "m", *names)
    tilted, shifted = 2 * m - (0, 0, 1), np.zeros_like(m)
    shifted[1:, :-2] = m[:-1, 2:]
    wanted = [
        np.cross(m, (1, 2, 3)),
        tilted / np.linalg.norm(tilted, axis=-1, keepdims=True),
        np.stack([m[..., 1], 2 * m[..., 0], np.ones(m.shape[:3])], axis=-1),
        m / 4 * (np.arange(6) >= 3).reshape(-1, 1, 1, 1),
        shifted,
        m[1:4, 1:3, 1:],
    ]
    for got, right in zip(found, wanted, strict=True):
        np.testing.assert_allclose(got, right, atol=1e-6)


def test_a_running_average_weighs_by_the_time(tmp_path):
    text = """mean := RunningAverage(B_ext); B_ext = Vector(0.1, 0, 0); Run(3e-12)
    B_ext = Vector(0, 0.2, 0); Run(1e-12); ClearPostSteps(); Run(1e-12); Print(mean)"""
    assert numbers(tmp_path, MAGNET + text) == pytest.approx([0.075, 0.05, 0])


def test_a_new_mesh_keeps_the_state_the_shape_and_the_regions(tmp_path):
    text = """SetGeom(XRange(-8e-9, inf)); DefRegion(2, XRange(4e-9, inf)); RedefRegion(2, 5)
    m = Uniform(0, 1, 0); m.SetRegion(5, Uniform(0, 0, 1)); E_total.Get()
    SetMesh(12, 5, 2, 2e-9, 5e-9, 3e-9, 0, 0, 0); Print(m, geom, regions, MaxAngle)"""
    assert numbers(tmp_path, MAGNET + text) == pytest.approx([0, 0.6, 0.4, 5 / 6, 5 / 3, np.pi / 2])


def test_columns_have_mumax3s_names(tmp_path):
    text = """n := 2; TableAdd(m.Comp(0).Region(0)); TableAdd(CropLayer(Msat, 1)); TableAdd(B_ext)
    TableAddVar(n*n, "square", "Hz"); n = 3; TableSave()"""
    run_text(tmp_path, MAGNET + text)
    row = table(tmp_path).iloc[0, 4:]
    assert list(row.index) == [
        *("m_x.region0 ()", "Msat_zrange1_ (A/m)", "B_extx (T)", "B_exty (T)", "B_extz (T)"),
        "square (Hz)",
    ]
    assert list(row) == pytest.approx([1.05**-0.5, 8e5, 0, 0, 0, 9])
