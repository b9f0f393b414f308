import sys
from typing import NamedTuple

import pytest

from gspmag import cli


class Ending(NamedTuple):
    status: int
    message: str


@pytest.fixture
def call(monkeypatch, capsys, tmp_path):
    """The command line, in this process and in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["gspmag", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            cli.main()
        code, said = ending.value.code, capsys.readouterr()
        if isinstance(code, str):
            return Ending(1, said.err + code)
        return Ending(code or 0, said.out + said.err)

    return run


@pytest.fixture
def solve(call, tmp_path):
    def run(content, *options):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "problem.toml").write_bytes(data)
        return call("run", "problem.toml", "--out", "out", "--no-pictures", *options)

    return run
