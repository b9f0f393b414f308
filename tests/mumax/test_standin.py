"""gspmag-mumax3, as other tools call mumax3."""

import pytest
from scripts import MAGNET, table

from gspmag.mumax import standin


@pytest.fixture
def mumax3(tmp_path, monkeypatch, capsys):
    def call(*arguments):
        monkeypatch.setattr("sys.argv", ["gspmag-mumax3", *arguments])
        with pytest.raises(SystemExit) as end:
            standin.main()
        return end.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.mx3").write_text(MAGNET + 'Run(1e-12); TableSave(); Print("done")')
    (tmp_path / "bad.mx3").write_text('Expect("one", 1, 2, 0.5)')
    return call


def test_it_runs_a_script_again_and_again_and_shows_its_statements(mumax3, tmp_path):
    for _ in range(2):
        status, shown, _ = mumax3("a.mx3")
        assert (status, shown.splitlines()[-2:]) == (0, ['Print("done")', "//done"])
        assert table(tmp_path, "a")["# t (s)"].tolist() == [1e-12]


@pytest.mark.parametrize(
    "flags",
    [
        "-s -f -o b.out",
        "--s=true -f=false -o=b.out/",
        "-gpu 0 -cache /none -http= -i=false -s --o b.out",
    ],
)
def test_it_takes_flags_as_go_writes_them(flags, mumax3, tmp_path):
    assert mumax3(*flags.split(), "a.mx3")[:2] == (0, "//done\n")
    assert len(table(tmp_path, "b")) == 1


def test_a_script_that_fails_gives_a_status_and_the_others_still_run(mumax3, tmp_path):
    assert mumax3("-failfast", "bad.mx3", "a.mx3")[0] == 1
    assert not (tmp_path / "a.out").exists()
    status, _, said = mumax3("bad.mx3", "missing.mx3", "a.mx3")
    assert (status, len(table(tmp_path, "a"))) == (1, 1)
    assert "Expect failed" in said
    assert "missing.mx3" in said


def test_vet_test_and_version_write_nothing(mumax3, tmp_path):
    (tmp_path / "slip.mx3").write_text("Rnu(1)")
    assert mumax3("-vet", "a.mx3")[:2] == (0, "a.mx3 : OK\n")
    assert mumax3("-vet", "slip.mx3")[0] == 1
    for flag in ("-v", "-test"):
        status, shown, _ = mumax3(flag)
        assert (status, shown[:8]) == (0, "//gspmag")
    assert not list(tmp_path.glob("*.out"))
