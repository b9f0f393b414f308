import errno
import os
from pathlib import Path

import numpy as np
import pytest
from common import MAGNET, PROBLEM, RUN, contents

import gspmag as gs

LOOP = '[[stage]]\ndo = "hysteresis"\nfields = [[1, 0, 0], [-1, 0, 0]]\n'
DISK = '[shape]\nkind = "disk"\n'
START = "m = [1, 0.25, 0.1]"


def changed(old, new):
    assert old in PROBLEM
    return PROBLEM.replace(old, new)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (changed("alpha", "alhpa"), ["material.alhpa", "unknown", "'alpha'"]),
        (changed("[material]", "[materials]"), ["materials", "'material'"]),
        (changed("every", "evry"), ["stage[1].evry", "'every'"]),
        (changed('"run"', '"minimise"'), ["stage[1]", "'minimize'"]),
        (changed("A = 1.3e-11", ""), ["material.A", "missing"]),
        (changed('"800 kA/m"', '"800 nm"'), ["material.Ms", "wrong kind"]),
        (changed('"800 kA/m"', "-1"), ["material.Ms", "greater than 0"]),
        (changed('"800 kA/m"', "1e200"), ["material", "far too large"]),
        (changed('"800 kA/m"', "nan"), ["material.Ms", "nan"]),
        (changed('"800 kA/m"', "800 kA/m"), ["line 6", "quotes"]),
        (changed('"800 kA/m"', "“800 kA/m”"), ["line 6", "straight quotes"]),
        (changed('"20 nm"', '"22 nm"'), ["mesh", "along y", "20 nm or 25 nm"]),
        (changed(START, "m = [0, 0, 0]"), ["initial", "empty"]),
        (changed(START, 'file = "no.omf"'), ["initial.file", "no.omf"]),
        (changed('"0.04 µm", "20 nm"', '"1 mm", "1 mm"'), ["mesh", "GB"]),
        (changed('"5 ps"', '"1e-9 ps"'), ["stage[1]", "limit"]),
        (changed("[[stage]]", "[stage]"), ["stage", "double brackets"]),
        (PROBLEM + 'scheme = "rk54"', ["stage[1]", "rk45"]),
        (PROBLEM + 'scheme = "b"', ["stage[1]", "dt"]),
        (MAGNET + DISK + 'diameter = "1 nm"' + RUN, ["shape", "empty"]),
        (MAGNET + LOOP + 'step = "1 nT"', ["stage[1]", "limit"]),
        ("version = 2\n" + PROBLEM, ["version", "Upgrade"]),
        ("", ["mesh", "missing"]),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_bad_problem_names_the_file_the_key_and_the_cause(solve, content, words):
    status, message = solve(content)
    assert status == 1
    assert [word for word in ["problem.toml", *words] if word not in message] == []
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (changed('"5 nm", "5 nm"', '"10 nm", "10 nm"'), "larger than the exchange length"),
        (changed(START, 'state = "random"'), "neighbouring spins differ"),
        (MAGNET + '[[stage]]\ndo = "minimize"\nB = [8000, 0, 0]', "8000 T looks like a slip"),
        (changed(' nm"', '"').replace('"0.04 µm"', "40"), "5 m looks like a slip"),
    ],
    ids=["cells", "angle", "field", "metres"],
)
def test_warns_of_a_likely_mistake(solve, content, words):
    status, message = solve(content)
    assert status == 0
    assert words in message
    assert words in Path("out/run.json").read_text()


def test_a_sound_problem_draws_no_warning(solve):
    assert solve(PROBLEM, "--no-progress") == (0, "The results are in out\n")


def test_a_truncated_start_state_is_named(solve):
    gs.write_ovf("start.omf", gs.Mesh((8, 4, 1), (5e-9,) * 3), np.ones((8, 4, 1, 3)))
    Path("start.omf").write_bytes(Path("start.omf").read_bytes()[:-200])
    status, message = solve(changed(START, 'file = "start.omf"'))
    assert status == 1
    assert "initial.file: start.omf: the file is truncated" in message


def test_another_problem_overwrites_only_with_force(solve):
    solve(PROBLEM)
    Path("out/notes.txt").write_text("mine")
    before, other = contents(Path("out")), changed("0.1\n", "0.2\n")
    status, message = solve(other)
    assert (status, contents(Path("out"))) == (1, before)
    assert "different problem" in message
    assert solve(other, "--force").status == 0
    assert Path("out/table.csv").read_bytes() != before[Path("out/table.csv")]
    assert Path("out/notes.txt").read_text() == "mine"


def test_force_neither_acts_on_a_bad_problem_nor_deletes_its_start(solve):
    solve(PROBLEM)
    before = contents(Path("out"))
    for content in (changed("alpha", "alfa"), changed(START, 'file = "out/m_final.ovf"')):
        assert solve(content, "--force").status == 1
        assert contents(Path("out")) == before


def test_a_full_disk_and_a_damaged_checkpoint_are_named_and_lose_nothing(solve, monkeypatch):
    solve(PROBLEM)
    unbroken, real, writes = Path("out/table.csv").read_bytes(), os.fsync, []

    def fills_up(handle):
        writes.append(real(handle))
        if len(writes) > 4:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fills_up)
        status, message = solve(PROBLEM, "--force", "--checkpoint-every", "0")
    assert status == 1
    assert "checkpoint.npz: No space left" in message
    assert sorted(path.name for path in Path("out").iterdir()) == ["checkpoint.npz", "run.json"]

    good = Path("out/checkpoint.npz").read_bytes()
    for damaged in (good[: len(good) // 2], good[:900] + bytes(50) + good[950:], b""):
        Path("out/checkpoint.npz").write_bytes(damaged)
        before = contents(Path("out"))
        status, message = solve(PROBLEM)
        assert (status, contents(Path("out"))) == (1, before)
        assert "checkpoint.npz: this checkpoint is damaged" in message

    Path("out/checkpoint.npz").write_bytes(good)
    assert "Resuming" in solve(PROBLEM).message
    assert Path("out/table.csv").read_bytes() == unbroken
