import json
from pathlib import Path

import pandas as pd
import pytest
from common import ROOT

import gspmag
from benchmarks import launch, mif, ours, page, plot, summary
from benchmarks.cases import CASES, MOTIONS, SIZES, Magnet
from benchmarks.measures import Measures

SECONDS = {"gspmag": 1, "before": 1.4, "OOMMF": 6, "gspmag run": 2, "film": 1, "ten films": 1.1}
AVX2 = {"gspmag, AVX2": 2, "before, AVX2": 2.2}


def made_up(names, programs=SECONDS):
    others = dict.fromkeys(["mx", "my", "mz", "energy", "cells", "evaluations"], 1.0)
    return pd.DataFrame(
        {"measure": name, "repeat": repeat, "program": program, "cpu": "a CPU", "peak_MB": 300}
        | {
            "seconds": (SECONDS | AVX2)[program] * (1 + repeat / 10 * (program == "OOMMF")),
            **others,
        }
        | {"simulated_s": 1e-11}
        for name in names
        for repeat in range(3)
        for program in programs
    )


def test_the_usual_measures_fill_the_manuals_page_again_and_again():
    lines = summary.lines(made_up(Measures().usual()))
    text = page.filled((ROOT / "docs" / "speed.md").read_text("utf-8"), lines)
    assert "| 1024 × 1024 | 1.7 min | 11 min | 1.7 min | 11 min | 300 MB |" in text
    assert "| film: a run | 1 s | 6.6 s | 6.6 (6 to 7.2) | 3 |" in text
    assert "| problem 4: `gspmag run --no-pictures` | 2 s | 6.6 s | 3.3 (3 to 3.6) | 3 |" in text
    assert page.filled(text, lines) == text
    with pytest.raises(ValueError, match="no place"):
        page.filled("# Speed", lines)


def test_each_gain_on_an_earlier_commit_has_its_verdict():
    rows = summary.targets(summary.lines(made_up(Measures().usual()))).splitlines()
    verdicts = {row.split(":")[0][2:]: row.split()[-2] for row in rows if "before" in row}
    assert verdicts.keys() == summary.GAINS.keys()
    assert (verdicts["film-run"], verdicts["ring-down"]) == ("yes", "no")


def test_avx2_has_a_row_and_a_verdict_of_its_own():
    lines = summary.lines(made_up(["cube-run"], SECONDS | AVX2))
    assert (
        "| cube: a run with AVX2 alone | 2 s | 6.6 s | 3.3 (3 to 3.6) |"
        in page.tables(lines)["oommf"]
    )
    assert lines["cube-run", summary.BEFORE].met == "yes"
    assert lines["cube-run", summary.AVX2_BEFORE].met == "no"
    assert summary.AVX2_BEFORE not in set(summary.frame(lines).figure)


def test_a_fast_run_that_disagrees_has_no_ratio():
    rows = made_up(["skyrmion"])
    rows.loc[rows.program == "OOMMF", "mz"] = 0.99
    assert "none: mean m differs" in page.tables(summary.lines(rows))["oommf"]


def test_the_long_table_holds_numbers_and_no_earlier_commit():
    frame = summary.frame(summary.lines(made_up(["film-run"]))).set_index("figure")
    row = frame.loc[summary.TIME]
    assert [row.ratio_low, row.ratio_median, row.ratio_high] == pytest.approx([6, 6.6, 7.2])
    assert (row.peer, row.repeats, row.cpu) == ("OOMMF", 3, "a CPU")
    assert summary.BEFORE not in frame.index


@pytest.mark.parametrize("names", [["film-run"], SIZES])
def test_the_chart_needs_a_size_and_nothing_needs_oommf(names, tmp_path):
    lines = summary.lines(made_up(names, ["gspmag"]))
    plot.nanosecond(lines, tmp_path / "speed.png")
    assert (tmp_path / "speed.png").exists() == (names is SIZES)
    assert "| – |" in "".join(page.tables(lines).values())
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
