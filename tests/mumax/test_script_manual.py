import ast
import shlex

import pandas as pd
from common import MEAN, ROOT, gspmag, problem4_reference
from pages import examples

import gspmag as gs
from gspmag.mumax import manual
from gspmag.mumax.builtins import LIBRARY, TOPICS

PAGE = (ROOT / "docs" / "mumax3.md").read_text("utf-8")


def test_the_list_of_names_is_that_of_the_code():
    methods = [method for owned in LIBRARY.methods.values() for method in owned.values()]
    entries = [*LIBRARY.names.values(), *methods]
    assert [entry.name for entry in entries if not entry.doc or entry.topic not in TOPICS] == []
    assert PAGE.endswith(manual.listing()), "python -m gspmag.mumax.manual docs/mumax3.md"


def test_the_first_example_solves_problem_4(tmp_path):
    (_, _, script), (_, _, commands), *_ = examples("docs/mumax3.md")
    (tmp_path / "sp4.mx3").write_text(script)
    for line in commands.splitlines():
        ending = gspmag(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
        assert ending.returncode == 0, ending.stderr
    rows = pd.read_csv(tmp_path / "sp4.out" / "table.txt", sep="\t")
    reference = problem4_reference(1).set_index("t_s")
    for t, *m in rows.to_numpy()[:30, :4]:
        nearest = reference.iloc[abs(reference.index - t).argmin()]
        assert abs(nearest[MEAN] - m).max() < 2e-3


def test_the_front_end_reaches_the_solver_only_through_its_public_names():
    allowed = {*gs.__all__, "__version__", "mumax", "errors", "io", "cli"}
    for path in (ROOT / "src" / "gspmag" / "mumax").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("gspmag"):
                used = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                assert allowed.issuperset(used), path
