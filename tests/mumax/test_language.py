"""The language: its arithmetic, scopes and texts, its messages, and files as people save them."""

import math

import pytest
from scripts import MAGNET, numbers, run_text

from gspmag.errors import InputError, InputWarning
from gspmag.mumax import command


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("1/2, 7 - 2 - 1, 8/4/2, 1 + 2*3, -2*-3, (1 + 2)*3", "0.5 4 1 7 6 9"),
        ("1., .5, 1.e-3, 1E+2, 010, 1_000", "1 0.5 0.001 100 10 1000"),
        ("1e-4, 1e-5, 1/3, 1000000, 1e21", "0.0001 1e-05 0.3333333333333333 1000000 1e+21"),
        ("1/0, -1/0, 0/0, sqrt(-1), log(0), exp(1000)", "+Inf -Inf NaN NaN -Inf +Inf"),
        ("1 < 2 && !(2 <= 1) || false, 1 == 1.0, 0/0 == 0/0", "true true false"),
        ("mod(-7, 3), remainder(5, 3), trunc(-1.5), sinc(0), heaviside(0)", "-1 -1 -1 1 0.5"),
        ("SQRT(4), Pow(2, 10), MAX(1, 2), ilogb(8), ldexp(3, 2), pow10(3)", "2 1024 2 3 12 1000"),
        (
            "Vector(1, 0, 0).Cross(Vector(0, 2, 0)), Vector(3, 4, 0).Div(5)[0] > 0.59",
            "[0 0 2] true",
        ),
        ('sprintf("m%03d_%.2f_%e_%v%%", 7, pi, 1e-9, "a")', "m007_3.14_1.000000e-09_a%"),
        ('sprintf("%d|%5.1f|%-3d|%s", 1 + 1, 2.25, 4)', "%!d(float64=2)|  2.2|4  |%!s(MISSING)"),
        ('sprint("B", 1, 2, "mT"), "C:\\temp // kept"', "B1 2mT C:\\temp // kept"),
    ],
)
def test_values_are_worked_out_and_printed_as_in_go(expression, shown, tmp_path):
    assert run_text(tmp_path, f"Print({expression})") == [shown]


def test_special_functions_meet_their_identities(tmp_path):
    text = (
        "Print(gamma(0.5), j1(2)*y0(2) - j0(2)*y1(2), jn(2, 2) + j0(2) - j1(2), erf(1) + erfc(1))"
    )
    assert numbers(tmp_path, text) == pytest.approx([math.sqrt(math.pi), 1 / math.pi, 0, 1])


def test_loops_branches_and_scopes(tmp_path):
    text = """
    total := 0.; x := 5
    for i := 0; i < 4; i++ {
        x := 10 * i
        if i == 0 { total += 1 } else if i < 3 { total += x } else { total -= 0.5 }
    }
    for X > 2 { x-- }
    for alpha := 0.5; alpha < 1; alpha *= 4 { Print(alpha) }
    Print(total, x, alpha.Average(), 1 +
        2, // a comment
        4,
    )
    for { Exit() }
    """
    assert numbers(tmp_path, MAGNET + text) == pytest.approx([0.5, 30.5, 2, 0.1, 3, 4])


def test_an_older_script_may_use_a_newer_name_for_its_own_variable(tmp_path):
    assert numbers(tmp_path, "b1 := 2; sum := 3; line := 4; Print(B1 * sum * line)") == [24]


def test_a_last_bracket_that_has_only_one_place_is_added_with_a_warning(tmp_path):
    with pytest.warns(InputWarning, match=r"line 1: a \) is missing"):
        assert numbers(tmp_path, "Print(1, sqrt(4)\nPrint(3)").tolist() == [1, 2, 3]


def test_source_includes_a_file_from_beside_the_script(tmp_path):
    (tmp_path / "part.mx3").write_text("x := 2\nMsat = 5")
    assert numbers(tmp_path, MAGNET + 'source("part.mx3")\nPrint(x * Msat.Average())') == [10]


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ("Tabelsave()", "column 1: Tabelsave is not defined. Did you mean TableSave?"),
        ("speed := 1; x := sped", "column 18: sped is not defined. Did you mean speed?"),
        ("Msat.SetRegoin(1, 2)", "column 6: .* no method SetRegoin. Did you mean SetRegion?"),
        ("Run()", r"column 1: Run\(duration\) takes 1 argument, not 0"),
        ("B_ext = 0.1", "column 9: B_ext must be a vector, but this is a number"),
        ("m = Circle(1)", "column 5: m must be a state.*, but this is a shape"),
        ("x := m.Comp(0) * 2", r"column 6: .* Its mean is .Average\(\)"),
        ("x := 1; x = 0.5", r"column 13: 0.5 is not a whole number.* x := 1\.0"),
        ("x := 1; X := 2", "column 9: X is defined already"),
        ("Ku1 := 1e5", "column 1: Ku1 is built in. To set it, write ="),
        ("B1 := 1e5", "column 1: B1 is built in. To set it, write ="),
        ("pi = 3", "column 1: pi cannot be assigned"),
        ("x := Relax()", "column 6: this call gives no value"),
        ("Relax", r"column 1: Relax is a function, and needs \( \)"),
        ("if 1 { }", "column 4: a condition must be true or false"),
        ("x := 2^3", r"column 7: .* a power is pow\(x, y\)"),
        ("# a comment", "column 1: .* a comment starts with //"),
        ("Run((1e-9 + t)\nSave(m)", r"column 4: this \( is not closed"),
        ("for { ", "column 5: this { is never closed"),
        ("for { break }", "column 7: break is no part of mumax3's language"),
        ("RunInteractive()", "column 1: RunInteractive is a name of mumax3 that gspmag lacks"),
        ("m.Mesh()", "column 3: Mesh is a method of mumax3 that gspmag lacks"),
    ],
)
def test_a_slip_on_the_last_line_is_found_before_anything_runs(slip, message, tmp_path):
    with pytest.raises(InputError, match=f"script.mx3: line 8, {message}"):
        run_text(tmp_path, MAGNET + "Run(1e-12)\n" + slip)
    assert [path.name for path in tmp_path.iterdir()] == ["script.mx3"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_script_as_people_save_it(encoding, line_end, tmp_path):
    text = "// 5 µm – “wide”\nx := 1\u00a0\n\tPRINT(X + 1) /* Néel */".replace("\n", line_end)
    (path := tmp_path / "my script.mx3").write_bytes(text.encode(encoding))
    command.run(path, tmp_path / "out", show=(shown := []).append)
    assert shown == ["//2"]


def test_a_comment_in_another_code_page_is_skipped(tmp_path):
    for encoding, word in (("gbk", "磁化强度"), ("shift_jis", "磁化表"), ("cp1251", "Скирмион")):
        (path := tmp_path / f"{encoding}.mx3").write_bytes(f"// {word}\nPrint(2)".encode(encoding))
        command.run(path, tmp_path / encoding, show=(shown := []).append)
        assert shown == ["//2"]
