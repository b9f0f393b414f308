"""A script from a stranger starts nothing, writes only into its folder, and has limits."""

import os
import socket

import pytest
from scripts import MAGNET, numbers, run_text

from gspmag.errors import InputError
from gspmag.mumax.language import parsing

MANY = 50_000


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x := " + "(" * MANY + "1" + ")" * MANY, "column 206: .* nested at most 200 deep"),
        ("{" * MANY + "}" * MANY, "nested at most"),
        ("x := " + "sin(" * MANY, "nested at most"),
        ("x := " + "!" * 6000 + "true", "at most 5,000 levels"),
        ("x := 1" + "+1" * 6000, "at most 5,000 levels"),
        ("x := " + "9" * MANY, "too large"),
        ("x" * MANY, "is not defined"),
        ("/*" + " *" * MANY, "never ends"),
        ('source("script.mx3")', "go in a circle"),
        ('s := "ab"; for { s = sprint(s, s) }', "a text may have at most"),
        ("SetGridSize(1e5, 1e5, 1e5)", "memory"),
        ("SetMesh(4e18, 4e18, 4e18, 1, 1, 1, 0, 0, 0)", "memory"),
        ("x := NewVectorMask(1e5, 1e5, 1e5)", "memory"),
        ("x := NewSlice(1e12, 1, 1, 1)", "1 to 16 components"),
        ("EdgeSmooth = 1e6", "must be 0 to"),
        ("SetPBC(1e12, 0, 0)", "images must be"),
        (MAGNET + "ext_makegrains(1e-15, 10, 0)", "more than 4,000,000 grains"),
        (MAGNET + "ext_make3dgrains(1e-15, 0, 10, Universe(), 0)", "too few for grains"),
        (
            MAGNET + "s := Circle(1); for i := 0; i < 70000; i++ { s = s.Inverse() }; SetGeom(s)",
            "too many parts",
        ),
    ],
    ids=lambda value: value[-24:],
)
def test_what_is_too_large_is_refused_in_a_few_lines(text, words, tmp_path):
    with pytest.raises(InputError, match=words) as refused:
        run_text(tmp_path, text)
    assert len(str(refused.value)) < 700


def test_a_text_that_is_too_long_is_not_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(parsing, "MOST_CHARACTERS", 100)
    with pytest.raises(InputError, match="100 characters at most"):
        run_text(tmp_path, "x := 1\n" + "x++\n" * 30)


def test_scripts_far_larger_than_real_ones_run(tmp_path):
    deep = "(" * 190 + "x" + ")" * 190
    branches = "".join(f"if x == {n} {{ Print({n}) }} else " for n in range(1000))
    holes = "s := Rect(1, 1); for i := 0; i < 5000; i++ { s = s.Sub(Cell(0, 0, 0)) }; SetGeom(s)"
    text = f"x := 999; Print({deep}{' + x' * 4000})\n{branches}{{}}\n{holes}; Print(Sum(geom))"
    assert numbers(tmp_path, MAGNET + text).tolist() == [999 * 4001, 999, 59]


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ('RunShell("touch", "{}")', "RunShell is refused"),
        ('if false {{ runshell("touch", "{}") }}', "start no program"),
        ('__import__("os").mkdir("{}")', "is not defined"),
        ('m.__class__("{}")', "has no method"),
    ],
)
def test_it_starts_no_program_and_reaches_no_python(statement, words, tmp_path):
    with pytest.raises(InputError, match=words):
        run_text(tmp_path, MAGNET + "Save(m)\n" + statement.format(tmp_path / "mark"))
    assert [path.name for path in tmp_path.iterdir()] == ["script.mx3"]


WRITERS = [
    'SaveAs(m, "../elsewhere/m")',
    'SaveAs(m, sprint("a/../.", "./elsewhere/m"))',
    'SnapshotAs(m, "../elsewhere/m.png")',
    'Fprintln("../elsewhere/m.txt", 1)',
    'Fprintln("ELSEWHERE/m.txt", 1)',
    'FilenameFormat = "../elsewhere/%s%d"; Save(m)',
    'SaveAs(m, "link/m")',
]


@pytest.mark.parametrize("statement", WRITERS)
def test_it_writes_outside_its_folder_only_if_allowed(statement, tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    (tmp_path / "script.out").mkdir()
    (tmp_path / "script.out" / "link").symlink_to(elsewhere)
    text = MAGNET + statement.replace("ELSEWHERE", str(elsewhere))
    with pytest.raises(InputError, match=r"outside the output folder.*--allow-writes"):
        run_text(tmp_path, text)
    assert not any(elsewhere.iterdir())
    run_text(tmp_path, text, allow_writes=elsewhere)
    assert len(list(elsewhere.iterdir())) == 1


@pytest.mark.parametrize("name", ["run.json", "checkpoint.npz", ".gspmag/journal", "../script.mx3"])
def test_it_cannot_forge_its_own_records(name, tmp_path):
    with pytest.raises(InputError, match="cannot be written to"):
        run_text(tmp_path, f'Fprintln("{name}", 1)', allow_writes=tmp_path)


@pytest.mark.parametrize("name", ["table.txt", "log.txt", "m000000.ovf"])
def test_a_link_in_the_folder_leads_nowhere(name, tmp_path):
    (own := tmp_path / "own.txt").write_text("mine")
    (tmp_path / "script.out").mkdir()
    (tmp_path / "script.out" / name).symlink_to(own)
    with pytest.raises(InputError, match="outside the output folder"):
        run_text(tmp_path, MAGNET + "Save(m); TableSave()", force=True)
    assert own.read_text() == "mine"


@pytest.mark.parametrize(
    "statement",
    ['m.LoadFile("{}")', 'SetGeom(ImageShape("{}"))', 'source("{}")', 'Fprintln("{}", 1)'],
)
def test_it_uses_no_network(statement, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/m.ovf"
        with pytest.raises(InputError, match="may not use the network"):
            run_text(tmp_path, MAGNET + statement.format(address))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_it_waits_for_no_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="no such file"):
        run_text(tmp_path, MAGNET + 'm.LoadFile("pipe")')
