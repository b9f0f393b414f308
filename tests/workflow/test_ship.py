import json
import subprocess
import sys

import pytest

from paper import manifest
from paper.ship import ship

JOBS = ["loop/a", "loop/b"]
JOURNAL = [
    {"event": "start", "commit": "abc", "jobs": JOBS},  # killed
    {"event": "start", "commit": "abc", "jobs": ["loop/b"]},
    {"event": "success", "seconds": 70},
]


def write(run, name, text):
    (run / name).parent.mkdir(parents=True, exist_ok=True)
    (run / name).write_text(text)


def collect(run):
    parts = [run / "parts" / f"{job}.csv" for job in JOBS]
    command = [sys.executable, "-m", "experiments.collect", run / "data" / "loop.csv", *parts]
    subprocess.run(command, check=True)


@pytest.fixture
def run(tmp_path):
    run = tmp_path / "run"
    write(run, "parts/loop/a.csv", "mx,converged,cpu\n0.10,True,one\n")
    write(run, "parts/loop/b.csv", "mx,converged,cpu,more\n0.2,True,two,1\n")
    write(run, "data/loop.csv", "mx,converged,cpu,more\n0.10,True,one,\n0.2,True,two,1\n")
    for job in JOBS:
        write(run, f"usage/{job}.tsv", "s\tcpu_time\n40\t30.2\n")
    write(run, "journal.jsonl", "".join(json.dumps(entry) + "\n" for entry in JOURNAL))
    write(run, "report.pdf", "%PDF")
    write(tmp_path, "paper/results/data/old.csv", "old")
    return run


def shipped(run):
    folder = run.parent / "paper" / "results"
    ship(run, folder, [run / "data" / "loop.csv", run / "report.pdf"], JOBS, "def")
    return folder


def test_the_manifest_records_the_run_and_notices_any_change(run):
    folder = shipped(run)
    record = manifest.read(folder)
    assert (record["commit"], record["cpus"]) == ("def", ["one", "two"])
    assert (record["wall_seconds"], record["cpu_seconds"]) == (70, 60)
    assert [start["end"] for start in record["starts"]] == [None, "success"]
    assert (folder.parent / "report.pdf").read_text() == "%PDF"
    assert manifest.mismatches(folder) == []
    write(folder, "data/loop.csv", "edited")
    write(folder, "data/stray.csv", "")
    assert manifest.mismatches(folder) == ["data/loop.csv", "data/stray.csv"]


def unconverged(run):
    write(run, "parts/loop/a.csv", "mx,converged,cpu\n0.10,False,one\n")
    collect(run)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda run: (run / "parts/loop/b.csv").unlink(), "b.csv is missing"),
        (lambda run: (run / "journal.jsonl").unlink(), "loop/a was not run in this folder"),
        (lambda run: write(run, "data/loop.csv", "mx\n0.10\n"), "not what its jobs wrote"),
        (unconverged, "has not converged in 1 of its rows"),
    ],
)
def test_a_flawed_run_is_refused_and_nothing_is_lost(run, damage, words):
    damage(run)
    with pytest.raises(SystemExit, match=words):
        shipped(run)
    assert [path.name for path in (run.parent / "paper").rglob("*.*")] == ["old.csv"]


def test_ship_starts_no_experiment(checkout):
    output = checkout.snakemake("ship", fails=True)
    assert "missing or out of date: accuracy/a," in output
    assert not (checkout.path / "results").exists()
