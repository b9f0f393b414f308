"""The quickest measured way to each accuracy, among the paper's schemes and among the others."""

import pandas as pd

from paper.folder import Results, label
from paper.measures import costs
from paper.tables.write import main
from paper.wording import significant

_ERRORS = (1e-1, 3e-2, 1e-2, 1e-3, 1e-4)


def _quickest(rows: pd.DataFrame) -> tuple[str, str]:
    if rows.empty:
        return "none", ""
    best = rows.loc[rows.run_s.idxmin()]
    step = f"tol {best.tol:.0e}" if pd.isna(best["dt"]) else f"{best['dt'] * 1e12:g} ps"
    return f"{label(best.scheme)}, {step}", significant(best.run_s, 2)


def build(results: Results) -> pd.DataFrame:
    rows = []
    for _, case in costs.work_precision(results.data("work_precision")).groupby("case", sort=False):
        for error in _ERRORS:
            enough = case[case.error <= error]
            fixed, controlled = enough[enough.tol.isna()], enough[enough.tol.notna()]
            rows.append(
                [case.cell_size.iloc[0] * 1e9, error, *_quickest(fixed), *_quickest(controlled)]
            )
    ways = ["Gauss-Seidel", "its time (s)", "error-controlled", "that time (s)"]
    return pd.DataFrame(rows, columns=["cell (nm)", "error at most", *ways])


if __name__ == "__main__":
    main(build)
