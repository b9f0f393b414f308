"""Times gspmag beside OOMMF and magnum.np. Let nothing else run meanwhile."""

import argparse
from pathlib import Path

import pandas as pd

from benchmarks import headline, launch, oommf, plot, summary
from benchmarks.measures import DEFAULT, measures
from experiments.job import cpu_kind


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--only", nargs="+", choices=list(measures()), metavar="MEASURE", help="%(choices)s"
    )
    which.add_argument(
        "--all",
        action="store_true",
        help="add 1 thread, the nanosecond, the other convolutions and magnum.np",
    )
    parser.add_argument(
        "--before",
        type=Path,
        metavar="DIR",
        help="the src folder of an earlier commit, to time too",
    )
    parser.add_argument("--out", type=Path, default=Path("results/benchmarks"))
    given = parser.parse_args()
    if given.repeats < 1:
        parser.error("--repeats must be 1 or more")
    if given.before and not launch.imports_from(given.before):
        parser.error(f"--before: Python imports no gspmag from {given.before}")
    return given


def _report(out: Path) -> None:
    """Of every measure in the folder, so that `--only` replaces just its own."""
    files = [path for name in measures() if (path := out / f"{name}.csv").exists()]
    if not files:
        return
    lines = summary.lines(pd.concat(map(pd.read_csv, files)))
    summary.frame(lines).to_csv(out / "speed.csv", index=False, float_format="%.4g")
    (out / "table.md").write_text(headline.table(lines), "utf-8")
    plot.ratios(lines, out / "speed.png")
    print(summary.table(lines), headline.table(lines), sep="\n")


def main() -> None:
    given = _arguments()
    if not oommf.available():
        print(oommf.UNSET, flush=True)
    given.out.mkdir(parents=True, exist_ok=True)
    named = measures(given.before)
    for name in given.only or (named if given.all else DEFAULT):
        print(f"Measuring {name}", flush=True)
        rows = [
            {"measure": name, "repeat": repeat, **row, "cpu": cpu_kind()}
            for repeat in range(given.repeats)
            for row in named[name]()
        ]
        if rows:
            pd.DataFrame(rows).to_csv(given.out / f"{name}.csv", index=False)
    _report(given.out)


if __name__ == "__main__":
    main()
