"""Between which two fields each sweep first jumps, and between which mx changes sign."""

from typing import Any

import pandas as pd

from paper.folder import Results, grid, label
from paper.measures import loops
from paper.tables.write import main
from paper.wording import digits


def _row(name: str, rows: pd.DataFrame, large: float) -> dict[str, Any]:
    at_zero = loops.at_zero(rows)
    return {
        "sweep": name,
        "cells": grid(rows),
        "first large jump (mT)": str(loops.first_jump(rows, large)),
        "mx changes sign (mT)": str(loops.sign_change(rows)),
        "mx at 0 mT": digits(at_zero.mx, ".3f"),
        "energy at 0 mT (aJ)": digits(at_zero.E_total_J * 1e18, ".1f"),
        "fields not converged": (~rows.converged).sum(),
    }


def build(results: Results) -> pd.DataFrame:
    large = results.criteria["large_jump"]
    rows = [
        _row(f"{label(scheme)}, {name}", loops.branch(loop, name), large)
        for scheme, loop in results.data("loop").groupby("scheme", sort=False)
        for name in ("falling", "rising")
    ]
    if results.has("printed_branch"):
        printed = results.data("printed_branch")
        rows.append(_row(f"{label(printed.scheme.iloc[0])}, as printed", printed, large))
    for name, sweep in results.data("sensitivity").groupby("variant", sort=False):
        rows.append(_row(f"coarse: {name}", sweep, large))
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(build)
