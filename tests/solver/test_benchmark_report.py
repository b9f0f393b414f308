import json
from pathlib import Path

import pandas as pd
import pytest

import gspmag
from benchmarks import headline, launch, mif, ours, plot, summary
from benchmarks.cases import CASES, MOTIONS, Magnet
from benchmarks.measures import DEFAULT, measures

SECONDS = {
    "gspmag": 1,
    "before": 1.4,
    "OOMMF": 6,
    "gspmag, double": 2,
    "film": 1,
    "ten films": 1.1,
}


def made_up(names, programs=SECONDS):
    others = dict.fromkeys(["mx", "my", "mz", "energy", "cells", "evaluations"], 1.0)
    return pd.DataFrame(
        {"measure": name, "repeat": repeat, "program": program, "cpu": "a CPU", "peak_MB": 300}
        | {"seconds": SECONDS[program] * (1 + repeat / 10 * (program == "OOMMF")), **others}
        for name in names
        for repeat in range(3)
        for program in programs
    )


def test_the_default_measures_fill_a_headline_of_twelve_rows():
    table = headline.table(summary.lines(made_up(DEFAULT)))
    assert len(table.splitlines()) == 2 + 12
    assert "–" not in table
    assert "| 1.4; 1.4; 1.4 | times as fast as before | ≥ 1.5 | no; no; no |" in table
    assert "| film: a run | 6.6 (6 to 7.2) | times as fast as OOMMF | ≥ 12 | no |" in table
    assert "| problem 5 | 6.6 (6 to 7.2) | times as fast as OOMMF | ≥ 5 | yes |" in table


def test_a_fast_run_that_disagrees_misses_its_target():
    rows = made_up(["skyrmion"])
    rows.loc[rows.program == "OOMMF", "mz"] = 0.99
    assert "no: mean m differs" in headline.table(summary.lines(rows))


def test_the_long_table_holds_numbers():
    frame = summary.frame(summary.lines(made_up(["film-run"]))).set_index("figure")
    row = frame.loc[summary.TIME]
    assert [row.ratio_low, row.ratio_median, row.ratio_high] == pytest.approx([6, 6.6, 7.2])
    assert (row.peer, row.met, row.repeats, row.cpu) == ("OOMMF", "no", 3, "a CPU")


@pytest.mark.parametrize("programs", [["gspmag"], ["gspmag", "OOMMF"]])
def test_the_plot_needs_oommf_and_the_tables_do_not(programs, tmp_path):
    lines = summary.lines(made_up(measures(), programs))
    plot.ratios(lines, tmp_path / "speed.png")
    assert (tmp_path / "speed.png").exists() == ("OOMMF" in programs)
    assert ("problem 5" in headline.table(lines)) == ("OOMMF" in programs)
    assert len(summary.frame(lines)) == len(lines)


def test_a_folder_without_gspmag_is_not_taken_for_an_earlier_one(tmp_path):
    assert launch.imports_from(Path(gspmag.__file__).parents[1])
    assert not launch.imports_from(tmp_path)


@pytest.mark.parametrize("case", CASES.values())
def test_a_rehearsal_keeps_the_layers_and_is_large(case):
    nx, ny, nz = case.magnet.small().cells
    assert nz == case.magnet.cells[2]
    assert 32768 <= nx * ny * nz < 45000


def test_the_mean_of_two_materials_is_weighted_by_their_moments():
    magnet = MOTIONS["two-materials"].magnet._replace(cells=(5, 4, 3), m=(1, 1, 1))
    figures = ours.run(Magnet(*json.loads(json.dumps(magnet))), 1, 5e-12)
    sim = ours.simulation(magnet, 1)
    sim.run(5e-12)
    mz = sim.m[..., 2].mean(axis=(0, 1))
    assert figures["mz"] == pytest.approx(mz @ [14, 14, 8] / 36)


def test_oommf_gets_its_own_signs():
    assert "default_D -0.0035" in mif.dynamics(MOTIONS["skyrmion"].magnet, [1e-12], None)
    assert " u -72.17" in mif.dynamics(MOTIONS["problem5"].magnet, [1e-12], None)
