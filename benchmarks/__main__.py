"""Times gspmag beside OOMMF and magnum.np. Let nothing else run meanwhile."""

import argparse
from pathlib import Path

import pandas as pd

from benchmarks import oommf
from benchmarks.measures import MEASURES, warm_up
from benchmarks.summary import Summary
from experiments.job import cpu_kind


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument(
        "--only", nargs="+", choices=MEASURES, metavar="MEASURE", help="%(choices)s"
    )
    parser.add_argument("--out", type=Path, default=Path("results/benchmarks"))
    given = parser.parse_args()
    if given.repeats < 1:
        parser.error("--repeats must be 1 or more")
    if not oommf.available():
        print(oommf.UNSET, flush=True)
    given.out.mkdir(parents=True, exist_ok=True)
    warm_up()
    for name in given.only or MEASURES:
        print(f"Measuring {name}", flush=True)
        rows = [
            {"measure": name, "repeat": repeat, **row, "cpu": cpu_kind()}
            for repeat in range(given.repeats)
            for row in MEASURES[name]()
        ]
        pd.DataFrame(rows).to_csv(given.out / f"{name}.csv", index=False)
    files = [given.out / f"{name}.csv" for name in MEASURES]
    summary = Summary(pd.concat([pd.read_csv(path) for path in files if path.exists()]))
    (given.out / "table.md").write_text(summary.table(), "utf-8")
    if oommf.available():
        summary.plot(given.out / "speed.png")
    print(summary.table())


if __name__ == "__main__":
    main()
