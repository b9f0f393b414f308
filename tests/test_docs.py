import re
import shlex
from pathlib import Path

import jupytext
import matplotlib.pyplot as plt
import nbclient
import pandas as pd
import pytest
from common import ROOT, gspmag
from pages import examples

import gspmag as gs
from gspmag.problem.reading import schema
from gspmag.problem.reading.schema.constants import VariedAxis, VariedNumber
from gspmag.problem.reading.schema.observers import Watched, WindowTable
from gspmag.problem.reading.schema.terms import Bond, Grains

PAGES = {page.stem: page.read_text("utf-8") for page in sorted(ROOT.glob("docs/*.md"))}
TESTED_ELSEWHERE = ("extending", "sweeps", "cluster", "workflow", "speed", "gallery", "mumax3")


@pytest.mark.parametrize("page", [page for page in PAGES if page not in TESTED_ELSEWHERE])
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, found = {}, list(examples(f"docs/{page}.md"))
    assert found
    for language, file, code in found:
        if file:
            Path(file).write_text(code, "utf-8")
        elif language == "python":
            exec(code, names)
        else:
            program, *arguments = shlex.split(code)
            ending = gspmag(*arguments)
            assert (program, ending.returncode) == ("gspmag", 0), ending.stderr
    plt.close("all")


@pytest.mark.parametrize("name", ["convergence_and_cost", "loops_and_profiles", "first_simulation"])
def test_a_notebook_runs_and_draws(name):
    notebook = jupytext.read(ROOT / "notebooks" / f"{name}.py")
    nbclient.execute(notebook, cwd=ROOT / "notebooks")
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) >= 2


def test_the_references_name_the_whole_interface():
    references = ("python", "terms", "shapes", "analysis", "modes", "observers")
    python = "".join(PAGES.get(page, "") for page in references)
    files = "".join(text for page, text in PAGES.items() if page.startswith("problem-"))
    names = [*gs.__all__, *gs.shapes.__all__, *gs.states.__all__, *gs.plot.__all__]
    names += [*gs.analysis.__all__, *gs.signals.__all__]
    names += [name for name in dir(gs.Simulation) if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", python)] == []
    tables = [schema.MeshTable, schema.MaterialTable, schema.SolverTable]
    tables += [*schema.SHAPES.values(), *schema.STATES.values(), *schema.STAGES.values()]
    tables += [*schema.TERMS.values(), *schema.SIGNALS.values(), schema.Role, schema.OutputTable]
    tables += [Bond, Grains, VariedAxis, VariedNumber, Watched, WindowTable]
    assert [key for table in tables for key in table.model_fields if f"`{key}" not in files] == []


def test_links_lead_to_files():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_readme_and_the_report_give_the_shipped_verdicts():
    shipped = pd.read_csv(ROOT / "paper" / "results" / "verdicts.csv")
    readme = (ROOT / "README.md").read_text("utf-8")
    rows = re.findall(r"^\| (.+) \| \*\*(.*confirmed.*)\*\* \| (.+) \|$", readme, re.M)
    assert rows == list(shipped[["claim", "verdict", "evidence"]].itertuples(False, None))
    # The report's description is made from the rows of its table, and is not compressed.
    described = " ".join(f"{claim}: {verdict}." for claim, verdict, _ in rows)
    assert described.encode() in (ROOT / "paper" / "report.pdf").read_bytes()
