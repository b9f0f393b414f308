"""What Run, Relax and their like do, against closed forms and the Python interface."""

import numpy as np
import pytest
from scripts import MAGNET, numbers, run_text, table

import gspmag as gs

GAMMA = 1.7595e11
SPIN = "SetMesh(1, 1, 1, 5e-9, 5e-9, 5e-9, 0, 0, 0); Msat = 8e5; m = Uniform(1, 0, 0)\n"


def in_python(**options):
    mesh = gs.Mesh((6, 5, 2), (4e-9, 5e-9, 3e-9))
    constants = {"Ms": 8e5, "A": 1.3e-11, "alpha": 0.1, "gamma": GAMMA * gs.MU0}
    material = gs.Material(**constants | options.pop("material", {}))
    return gs.Simulation(mesh, material, (1, 0.2, 0.1), threads=1, **options)


def turned(angle):
    return pytest.approx([np.cos(angle), np.sin(angle), 0], abs=2e-5)


def test_by_default_a_spin_precesses_without_damping(tmp_path):
    m = numbers(tmp_path, SPIN + "B_ext = Vector(0, 0, 1/10); Run(2e-10); Print(m)")
    assert m == turned(GAMMA * 0.1 * 2e-10)


def test_a_script_gives_the_table_that_python_does(tmp_path):
    run_text(
        tmp_path,
        MAGNET + "Minimize(); B_ext = Vector(-0.05, 0.02, 0)\n"
        "TableAdd(E_total); TableAutoSave(1e-11); Run(1e-10)",
    )
    sim = in_python()
    sim.minimize(nudge=False)
    sim.B = -0.05, 0.02, 0
    wanted, rows = sim.run(1e-10, 1e-11), table(tmp_path)
    assert list(rows) == ["# t (s)", "mx ()", "my ()", "mz ()", "E_total (J)"]
    np.testing.assert_allclose(rows.iloc[:, 0], wanted.t_s, rtol=1e-12)
    np.testing.assert_allclose(rows.iloc[:, 1:4], wanted[["mx", "my", "mz"]], atol=1e-5)
    np.testing.assert_allclose(rows.iloc[:, 4], wanted.E_total_J, rtol=1e-4)


def test_an_assignment_freezes_its_variables_but_not_the_time(tmp_path):
    text = "rate := 1e9; B_ext = Vector(0, 0, rate*t); rate = 0; Run(1e-10); Print(m)"
    assert numbers(tmp_path, SPIN + text) == turned(GAMMA * 1e9 * 1e-20 / 2)


def test_a_mask_outlasts_an_assignment_and_keeps_its_variables_live(tmp_path):
    text = """
    mask := NewVectorMask(1, 1, 1); mask.SetVector(0, 0, 0, Vector(0, 0, 0.125))
    a := 1.0; B_ext.Add(mask, a + 0*t); B_ext = Vector(0, 0, 0.05)
    Run(1e-11); a = 3; Run(1e-11); B_ext.RemoveExtraTerms(); Run(1e-11); Print(m)"""
    assert numbers(tmp_path, SPIN + text) == turned(GAMMA * (4 * 0.125 + 3 * 0.05) * 1e-11)


def test_a_loop_over_steady_and_varying_fields_applies_each(tmp_path):
    text = """
    for i := 1; i <= 2; i++ { B_ext = Vector(0, 0, 0.1*i); Run(1e-11) }
    B_ext = Vector(0, 0, 0.4 + 0*t); Run(1e-11)
    B_ext = Vector(0, 0, 0.05); t = 0; Run(1e-11); Print(m, t)"""
    *m, t = numbers(tmp_path, SPIN + text)
    assert (m, t) == (turned(GAMMA * 0.75e-11), 1e-11)


def test_rows_fall_on_the_period_and_a_saved_one_replaces_the_next(tmp_path):
    text = "TableAutoSave(2e-12); Run(5e-12); TableSave(); Run(5e-12); TableAutoSave(0); Run(1e-11)"
    run_text(tmp_path, SPIN + text)
    np.testing.assert_allclose(table(tmp_path).iloc[:, 0] * 1e12, [0, 2, 4, 5, 8, 10])


def test_a_period_below_any_step_gives_a_row_for_each(tmp_path):
    text = "TableAutoSave(1e-20); Run(1e-11); Print(step)"
    (steps,) = numbers(tmp_path, MAGNET + text)
    assert len(table(tmp_path)) == steps + 1 < 100


def test_steering_names_are_logged_and_a_fixed_step_counts_the_time(tmp_path):
    text = """SetSolver(2); FixDt = 1e-13; B_ext = Vector(0, 0, 1)
    Steps(30); Run(2e-12); Print(m, t*1e12, step, dt)"""
    *m, t, step, dt = numbers(tmp_path, SPIN + text)
    assert (m, t, step, dt) == (turned(GAMMA * 5e-12), pytest.approx(5), 50, 1e-13)
    log = (tmp_path / "script.out" / "log.txt").read_text()
    assert "\n//SetSolver: " in log and "\n//FixDt: " in log and "\nSteps(30)\n" in log


def test_steps_are_counted_and_kept_short_on_request(tmp_path):
    t, step = numbers(tmp_path, MAGNET + "MaxDt = 1e-15; Steps(7); Print(t, step)")
    assert step == 7 and 6e-15 < t < 7.001e-15


def test_a_condition_ends_a_run_within_a_picosecond(tmp_path):
    text = "EnableDemag = false; B_ext = Vector(0, 0, 0.1); RunWhile(m.Average()[0] > 0); Print(t)"
    assert 0 <= numbers(tmp_path, SPIN + text)[0] - np.pi / 2 / (GAMMA * 0.1) < 1.1e-12


@pytest.mark.parametrize("call", ["Relax()", "Minimize()"])
def test_coming_to_rest_keeps_the_time_and_ignores_noise(call, tmp_path):
    text = f"""Ku1 = 1e5; anisU = Vector(2, 0, 0); B_ext = Vector(0, 0.1, 0)
    Temp = 300; alpha = 0.5; t = 1e-9; {call}; Print(m, t)"""
    *m, t = numbers(tmp_path, SPIN + text)
    assert t == 1e-9 and m == pytest.approx([0.84**0.5, 0.4, 0], abs=2e-6)  # Ms B / (2 Ku)


@pytest.mark.parametrize("call", ["Relax()", "Minimize()", "DoPrecess = false; Run(1e-9)"])
def test_without_precession_a_current_pulls_like_a_field(call, tmp_path):
    text = "FixedLayer = Vector(0, 1, 0); J = Vector(0, 0, 1e12); B_ext = Vector(0.2, 0, 0)"
    pull = 1.0545718e-34 * 1e12 / (2 * 1.6021766e-19 * 8e5 * 5e-9)
    assert numbers(tmp_path, f"{SPIN}{text}; {call}; Print(m)") == turned(np.arctan2(pull, 0.2))


def test_one_current_drives_both_torques(tmp_path):
    text = """J = Vector(3e12, 0, 2e11); Pol = 0.6; xi = 0.2; FixedLayer = Vector(0, 0, 2)
    Lambda = 2; FixedLayerPosition = FIXEDLAYER_BOTTOM; Run(3e-11); Print(m)"""
    terms = [
        gs.terms.ZhangLi((3e12, 0, 2e11), 0.6, 0.2),
        gs.terms.Slonczewski(-2e11, (0, 0, 1), 0.6, 2, 0, 6e-9),
    ]
    sim = in_python(terms=terms)
    sim.run(3e-11)
    assert numbers(tmp_path, MAGNET + text) == pytest.approx(sim.mean_m(), abs=1e-6)


def test_a_seed_repeats_the_noise(tmp_path):
    text = "Temp = 300\n" + "ThermSeed({}); m = Uniform(1, 0, 0); Run(2e-12); Print(m)\n" * 3
    first, other, again = numbers(tmp_path, MAGNET + text.format(1, 2, 1)).reshape(3, 3)
    assert first == pytest.approx(again, abs=1e-9) and abs(first - other).max() > 1e-4


def test_a_custom_field_moves_the_magnet_as_the_term_that_it_copies(tmp_path):
    text = """u := ConstVector(0, 0.6, 0.8); AddFieldTerm(Div(u, Mul(Const(0), Dot(m, u))))
    AddFieldTerm(Div(Mul(Const(6e5*1e-27), Mul(Dot(u, m), u)), Mul(Msat, Const(1e-27))))
    Run(2e-11); Print(m)"""
    sim = in_python(material={"Ku": 3e5, "easy_axis": (0, 0.6, 0.8)})
    sim.run(2e-11)
    assert numbers(tmp_path, MAGNET + text) == pytest.approx(sim.mean_m(), abs=1e-5)
    assert "not compiled" not in (tmp_path / "script.out" / "log.txt").read_text()


def test_a_custom_field_may_be_made_of_the_stray_field(tmp_path):
    text = "B_ext = Vector(0, 0, 0.1); AddFieldTerm(Mul(Const(-1), B_demag)); Run(1e-11); Print(m)"
    m = numbers(tmp_path, MAGNET + "alpha = 0; m = Uniform(1, 0, 0);" + text)
    assert m == turned(GAMMA * 1e-12)


def test_a_window_follows_a_wall_at_its_known_speed(tmp_path):
    text = """SetMesh(80, 1, 1, 1e-9, 2e-9, 1e-9, 0, 0, 0); EnableDemag = false
    Msat = 6e5; Aex = 1e-11; Ku1 = 4e5; anisU = Vector(0, 0, 1); alpha = 1
    DefRegion(1, XRange(45e-9, inf)); m = TwoDomain(0, 0, 1, 0, 1, 0, 0, 0, -1); Minimize()
    ext_centerWall(2); B_ext = Vector(0, 0, 0.05); Run(1e-9)
    Print(ext_dwpos*1e9, m.Comp(2).Average()*40, Sum(regions))"""
    window, within, entered = numbers(tmp_path, text)
    assert window + within == pytest.approx(GAMMA * 5e-9 * 0.05 / 2, rel=0.01)
    assert abs(within) <= 2 and entered == round(window) - 5


def test_a_failed_expectation_ends_the_run_and_exit_does_not(tmp_path):
    with pytest.raises(gs.InputError, match=r"line 2, column 1: Expect failed: one"):
        run_text(tmp_path, 'Expect("near", 1, 1.05, 0.1)\nExpect("one", 1, 2, 0.5)', "failing")
    assert run_text(tmp_path, "Print(1); Exit(); Print(2)") == ["1"]


def test_relax_rests_on_a_symmetric_saddle_unless_it_is_given_a_torque(tmp_path):
    plate = """SetMesh(14, 12, 1, 5e-9, 5e-9, 6e-9, 0, 0, 0); OpenBC = true
    Msat = 8e5; Aex = 1.3e-11; Dind = 1e-3; m = Uniform(1, 1e-9, 0); B_ext = Vector(-0.09, 0, 0)
    """
    with pytest.warns(gs.ConvergenceWarning, match="ended on a saddle"):
        assert numbers(tmp_path, plate + "Relax(); Print(m)")[0] > 0.9
    assert numbers(tmp_path, plate + "RelaxTorqueThreshold = 1e-7; Relax(); Print(m)")[0] < -0.9


@pytest.mark.parametrize("rest", ["Minimize", "Relax"])
def test_a_simple_case_comes_to_rest_in_round_off(rest, tmp_path):
    text = MAGNET + f"EnableDemag = false; Ku1 = 2e4; anisU = Vector(1, 0, 0); {rest}(); Print(m)"
    assert numbers(tmp_path, text) == pytest.approx([1, 0, 0], abs=1e-10)
