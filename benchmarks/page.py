"""The tables of docs/speed.md. Each stands between two comments that name it."""

import math
import re

from benchmarks import summary
from benchmarks.cases import CASES, SIZES
from benchmarks.line import Line, Lines, markdown, shown
from benchmarks.summary import AGAIN, GAP, MEMORY, NANOSECOND, TIME

_BESIDE_OOMMF = {
    **{(f"{name}-run", TIME): f"{name}: a run" for name in CASES},
    **{(f"{name}-run", summary.AVX2): f"{name}: a run with AVX2 alone" for name in CASES},
    **{(f"{name}-minimise", TIME): f"{name}: minimising" for name in CASES},
    ("skyrmion", TIME): "a skyrmion in a disk",
    ("two-materials", TIME): "a stack of two materials",
    ("problem5", TIME): "problem 5",
    ("problem4", TIME): "problem 4: a Python program",
    **{
        ("problem4", figure): f"problem 4: {figure.removeprefix('time of ').removesuffix(' (s)')}"
        for figure in summary.PROCESSES.values()
    },
}
_ALONE = {
    ("first-run", TIME): "the first `gspmag run` of the example `sp4`, which compiles (s)",
    ("first-run", AGAIN): "the second (s)",
    ("short-calls", TIME): "32 × 32 cells: 200 times set B and Ku, then run 1 ps (s)",
    ("ring-down", TIME): "200 × 200 cells: 100 ps of a ring-down of 1e-3 (s)",
    ("film-memory", f"run: {MEMORY}"): "the film's memory in a run (MB)",
    ("film-memory", f"minimise: {MEMORY}"): "the same, minimising (MB)",
    ("scaling", summary.TIME_PER_CELL): "ten films: time for each cell, over the film's",
    ("scaling", summary.MEMORY_PER_CELL): "ten films: memory for each cell, over the film's",
    ("grains", summary.GRAINS): "a step with a thousand grains, over one with two materials",
    ("problem4", summary.ERROR): "problem 4: the largest error in mean m",
    ("problem4", summary.SCRIPT_ERROR): "the same as a mumax3 script",
}


def duration(seconds: float) -> str:
    if math.isnan(seconds):
        return "–"
    units = ("days", 86400, 2), ("h", 3600, 1.5), ("min", 60, 1.5), ("s", 1, 0.1), ("ms", 1e-3, 0)
    name, size = next((name, size) for name, size, least in units if seconds >= least * size)
    return f"{float(f'{seconds / size:.2g}'):g} {name}"


def _times(line: Line | None) -> list[str]:
    both = (None, None) if line is None else (line.ours, line.theirs)
    return [duration(math.nan if times is None else times.median()) for times in both]


def _nanosecond(lines: Lines) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("cells", "0 K", "OOMMF", "300 K", "OOMMF", "memory")]
    for side in sorted({motion.magnet.cells[0] for motion in SIZES.values()}):
        cold, warm = (lines.get((f"square-{side}-{T}K", NANOSECOND)) for T in (0, 300))
        if line := cold or warm:
            memory = f"{lines[line.measure, MEMORY].ours.median():.0f} MB"
            rows.append((f"{side} × {side}", *_times(cold), *_times(warm), memory))
    return rows


def _beside_oommf(lines: Lines) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("case", "gspmag", "OOMMF", "times as fast", "repeats")]
    for key, title in _BESIDE_OOMMF.items():
        if line := lines.get(key):
            gap = lines.get((line.measure, GAP))
            ratio = "none: mean m differs" if gap and gap.met == "no" else shown(line.ratio)
            rows.append((title, *_times(line), ratio or "–", str(line.ours.count())))
    return rows


def tables(lines: Lines) -> dict[str, str]:
    alone = [(title, shown(lines[key].values)) for key, title in _ALONE.items() if key in lines]
    cpus = "; ".join(sorted({line.cpu for line in lines.values()}))
    return {
        "nanosecond": markdown(_nanosecond(lines)),
        "oommf": markdown(_beside_oommf(lines)),
        "others": markdown([("measure", "median (range)"), *alone]),
        "machine": f"All figures are from 2 cores of this CPU: {cpus}.\n",
    }


def filled(page: str, lines: Lines) -> str:
    for name, table in tables(lines).items():
        start, end = f"<!-- {name} -->\n", f"<!-- /{name} -->"
        parts = re.split(f"(?s){start}.*{end}", page)
        if len(parts) != 2:
            raise ValueError(f"the page has no place for a table between {start.strip()} and {end}")
        page = f"{start}\n{table}\n{end}".join(parts)
    return page
