"""What a newcomer sees while the kernels compile."""

import os

from common import PROBLEM, gspmag

from gspmag.kernels.waiting import NOTICE, WAITING
from gspmag.stages import progress


def test_only_the_first_run_says_that_it_compiles_and_only_once(tmp_path):
    (tmp_path / "p.toml").write_text(PROBLEM, "utf-8")
    cold = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    first, second = (
        gspmag("run", "p.toml", "--no-pictures", "--out", out, cwd=tmp_path, env=cold)
        for out in ("first", "second")
    )
    assert (first.returncode, second.returncode) == (0, 0)
    assert (first.stderr.count(NOTICE), second.stderr.count(NOTICE)) == (1, 0)
    assert "?" not in first.stderr


def test_compiling_does_not_count_towards_the_bar(monkeypatch):
    bar = progress.Progress("run", 0, enabled=True)
    later = progress.time.monotonic() + 60
    monkeypatch.setattr(progress.time, "monotonic", lambda: later)
    assert bar.is_due()
    monkeypatch.setattr(WAITING, "seconds", WAITING.seconds + 60)
    assert not bar.is_due()


def test_the_bar_gives_a_time_left_only_once_it_has_moved(capsys):
    bar = progress.Progress("run", 0, enabled=True)
    bar.show(0)
    assert "left" not in capsys.readouterr().err
    bar.close(0.5)
    assert "left" in capsys.readouterr().err
