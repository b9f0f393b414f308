"""The output folder: what is written, what is kept, and what is refused before the run."""

import json
import re

import pytest
from common import gspmag
from scripts import MAGNET, run_text

import gspmag as gs
from gspmag.mumax import command


def names(folder):
    return sorted(path.name for path in folder.glob("[!.]*"))


def test_the_command_runs_a_script_into_a_folder_that_can_be_plotted(tmp_path):
    text = "AutoSave(m, 1e-11); TableAutoSave(1e-12); Run(2e-11); Snapshot(m); Print(t)"
    (tmp_path / "a.mx3").write_text(MAGNET + text)
    ending = gspmag("run", "a.mx3", cwd=tmp_path)
    assert (ending.returncode, ending.stdout) == (0, "//2e-11\n"), ending.stderr
    saved = ["m000000.ovf", "m000001.ovf", "m000002.ovf", "m000003.jpg", "m_final.png"]
    assert names(tmp_path / "a.out") == ["log.txt", *saved, "run.json", "table.png", "table.txt"]
    assert gspmag("plot", "a.out", "--out", "a.png", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ("Msatt = 1", "Did you mean Msat"),
        ("DefRegion(300, Universe())", "0 to 255"),
        ("TableAdd(E_total)", "before the table's first row"),
        ("n := 1; n = n/2", "not a whole number"),
        ('m.LoadFile("absent.ovf")', "no such file"),
        ("Msat = -1; SetGridSize(4, 4, 1); Run(1e-12)", "Ms"),
    ],
)
def test_a_slip_on_the_last_line_is_found_before_anything_is_solved(slip, words, tmp_path):
    with pytest.raises(gs.InputError, match=f"line 8, column .*{words}"):
        run_text(tmp_path, f"{MAGNET}TableAutoSave(1e-9); Run(1e-11)\n{slip}")
    assert names(tmp_path) == ["script.mx3"]


def test_what_follows_from_a_result_is_left_to_the_run(tmp_path):
    text = """m = Uniform(1, 1, 1); B_ext = Vector(0, 0, 5); Minimize()
    if m.Average().Z() < 0.9 { DefRegion(300, Universe()) }
    SaveAs(m, "up"); Print(LoadFile("script.out/up.ovf").NComp())"""
    assert run_text(tmp_path, MAGNET + text) == ["3"]


def test_check_tells_the_cost_and_writes_nothing(tmp_path):
    text = (
        "SetGridSize(512, 512, 1); AutoSave(m, 1e-9); for i := 0; i < 4; i++ { Run(5e-9); Relax() }"
    )
    (tmp_path / "a.mx3").write_text(MAGNET + text)
    told = "\n".join(command.check(tmp_path / "a.mx3"))
    assert "512 x 512 x 1 cells of 4 x 5 x 3 nm: 20 ns of runs, 4 Relax" in told
    assert "21, of 67 MB" in told and re.search(r"memory +about \d+ MB\n.*\ntime +roughly", told)
    assert names(tmp_path) == ["a.mx3"]


def test_results_are_kept_from_another_script_unless_forced(tmp_path):
    out = tmp_path / "script.out"
    assert run_text(tmp_path, 'Fprintln("a.txt", 1); Fprintln("b.txt", 1); Print(1)') == ["1"]
    (out / "notes.txt").write_text("mine")
    assert run_text(tmp_path, 'Fprintln("a.txt",1)\nFprintln("b.txt",1) // done\nPrint(1)') == []
    with pytest.raises(gs.InputError, match="different script"):
        run_text(tmp_path, 'Fprintln("a.txt", 2)')
    run_text(tmp_path, 'Fprintln("a.txt", 2)', force=True)
    assert names(out) == ["a.txt", "log.txt", "notes.txt", "run.json"]
    assert (out / "a.txt").read_text() == "2\n"


@pytest.mark.parametrize("name", ['"data.csv"', 'sprint("data", ".csv")'])
def test_results_from_before_an_input_changed_are_not_passed_off_as_new(name, tmp_path):
    text = f'f := FunctionFromDatafile({name}, 0, 1, "linear"); Print(f(1))'
    (tmp_path / "data.csv").write_text("0,0\n2,4\n")
    assert run_text(tmp_path, text) == ["2"]
    (tmp_path / "data.csv").write_text("0,0\n2,6\n")
    with pytest.raises(gs.InputError, match="--force"):
        run_text(tmp_path, text)


def test_files_that_mumax3_or_a_person_left_are_not_replaced(tmp_path):
    (out := tmp_path / "script.out").mkdir()
    (out / "start.ovf").write_text("mine")
    with pytest.raises(gs.InputError, match="not from this run"):
        run_text(tmp_path, MAGNET + 'SaveAs(m, "start")')
    (out / "run.json").unlink()
    with pytest.raises(gs.InputError, match="holds results"):
        run_text(tmp_path, MAGNET)
    assert (out / "start.ovf").read_text() == "mine"


@pytest.mark.parametrize("call", ["SaveAs(m, {})", "SnapshotAs(m, {})", "Fprintln({}, 1)"])
@pytest.mark.parametrize(
    "name", ["../x.png", "a/../../x.png", "link/x.png", "RUN.json", ".gspmag/x"]
)
def test_a_script_writes_only_its_own_files(call, name, tmp_path):
    (out := tmp_path / "script.out").mkdir()
    (out / "link").symlink_to(tmp_path)
    hidden = f"if step == 0 {{ {call.format(f'sprint(`{name}`)')} }}"  # from all but the run itself
    for text in (call.format(f'"{name}"'), hidden):
        with pytest.raises(gs.InputError, match=r"outside the output folder|cannot be written"):
            run_text(tmp_path, MAGNET + text, force=True)
    assert names(tmp_path) == ["script.mx3", "script.out"]


def test_a_flag_allows_one_more_folder(tmp_path):
    (shared := tmp_path / "shared").mkdir()
    (shared / "all.txt").write_text("0\n")
    text = f'Fprintln("{shared}/all.txt", 1, "a")'
    with pytest.raises(gs.InputError, match="--allow-writes"):
        run_text(tmp_path, text)
    run_text(tmp_path, text, allow_writes=shared)
    with (shared / "all.txt").open("a") as file:
        file.write("from another run\n")
    run_text(tmp_path, text, allow_writes=shared, force=True)
    assert (shared / "all.txt").read_text() == "0\n1 a\nfrom another run\n1 a\n"


def test_a_journal_that_came_with_a_script_removes_nothing_elsewhere(tmp_path):
    (own := tmp_path / "script.out" / ".gspmag").mkdir(parents=True)
    (tmp_path / "thesis.txt").write_text("mine")
    (own / "journal").write_text(json.dumps([0, "../thesis.txt", None]) + "\n")
    run_text(tmp_path, "Print(1)")
    assert (tmp_path / "thesis.txt").read_text() == "mine"


def test_a_setting_replaces_a_variable(tmp_path):
    assert run_text(tmp_path, "B := 1.0; Print(2*B)", overrides=["b=0.25"]) == ["0.5"]
