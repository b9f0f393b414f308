"""Times gspmag beside OOMMF and magnum.np. Let nothing else run meanwhile."""

import argparse
import shutil
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from benchmarks import launch, oommf, page, plot, summary
from benchmarks.measures import Measures
from benchmarks.processes import Rows
from experiments.job import cpu_kind

_DOCS = Path(__file__).parents[1] / "docs"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add, which = parser.add_argument, parser.add_mutually_exclusive_group()
    add("--repeats", type=int, default=3, help="at most")
    add("--seconds", type=float, default=30, help="repeat a measure only within this time")
    names = list(Measures().every())
    which.add_argument("--only", nargs="*", choices=names, metavar="MEASURE", help="%(choices)s")
    which.add_argument("--all", action="store_true", help="add those that the manual leaves out")
    add("--before", type=Path, metavar="DIR", help="the src folder of an earlier commit")
    add("--trial", action="store_true", help="shrink all magnets and runs, to see that it works")
    add("--publish", action="store_true", help="put the tables, the CSV and the chart into docs/")
    add("--out", type=Path, help="results/benchmarks, or results/benchmarks-trial")
    given = parser.parse_args()
    given.out = given.out or Path("results/benchmarks" + "-trial" * given.trial)
    if given.repeats < 1:
        parser.error("--repeats must be 1 or more")
    if given.trial and given.publish:
        parser.error("the times of a --trial mean nothing, so it cannot --publish")
    if given.before and not launch.imports_from(given.before):
        parser.error(f"--before: Python imports no gspmag from {given.before}")
    return given


def _repeated(measure: Callable[[], Rows], repeats: int, seconds: float) -> pd.DataFrame:
    rows, began = [], time.perf_counter()
    for repeat in range(repeats):
        last = time.perf_counter()
        rows += [{"repeat": repeat, **row} for row in measure()]
        if 2 * time.perf_counter() - last - began > seconds:
            break
    return pd.DataFrame(rows)


def _report(out: Path, publish: bool) -> None:
    """Of every measure in the folder, so that `--only` replaces just its own."""
    files = [path for name in Measures().every() if (path := out / f"{name}.csv").exists()]
    if not files:
        return
    lines = summary.lines(pd.concat(map(pd.read_csv, files)))
    summary.frame(lines).to_csv(out / "speed.csv", index=False, float_format="%.4g")
    text = "\n".join([*page.tables(lines).values(), summary.targets(lines)])
    (out / "tables.md").write_text(text, "utf-8")
    plot.nanosecond(lines, out / "speed.png")
    print(text)
    if publish:
        manual = _DOCS / "speed.md"
        manual.write_text(page.filled(manual.read_text("utf-8"), lines), "utf-8")
        shutil.copy(out / "speed.csv", _DOCS)
        if (out / "speed.png").exists():
            shutil.copy(out / "speed.png", _DOCS / "images")


def main() -> None:
    given = _arguments()
    if not oommf.available():
        print(oommf.UNSET, flush=True)
    given.out.mkdir(parents=True, exist_ok=True)
    measures = Measures(given.before, given.trial)
    named = measures.every() if given.all or given.only else measures.usual()
    for name in named if given.only is None else given.only:
        print(f"Measuring {name}", end=": ", flush=True)
        began = time.perf_counter()
        rows = _repeated(named[name], 1 if given.trial else given.repeats, given.seconds)
        print(f"{time.perf_counter() - began:.0f} s", flush=True)
        if len(rows):
            rows.assign(measure=name, cpu=cpu_kind()).to_csv(given.out / f"{name}.csv", index=False)
    _report(given.out, given.publish)


if __name__ == "__main__":
    main()
