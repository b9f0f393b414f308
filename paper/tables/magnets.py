"""The order, or the stable step, of the Gauss-Seidel schemes on a box, a ring and a bilayer."""

from collections import defaultdict

import pandas as pd

from paper.folder import Results, label
from paper.measures import validation
from paper.tables.write import main


def build(results: Results, measure: str) -> pd.DataFrame:
    rows: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    if measure == "order":
        for (magnet, scheme, alpha), row in validation.magnet_orders(results).iterrows():
            rows[magnet, scheme][f"slope, alpha = {alpha:g}"] = f"{row.slope:.2f}"
            rows[magnet, scheme][f"error, alpha = {alpha:g}"] = f"{row.error:.1e}"
    else:
        for (magnet, scheme, cell, alpha), step in validation.stable_steps(results).items():
            text = f"{step * 1e12:g}" if step else "none"
            rows[magnet, scheme][f"{cell * 1e9:g} nm, alpha = {alpha:g}"] = text
    return pd.DataFrame({"magnet": m, "scheme": label(s), **row} for (m, s), row in rows.items())


if __name__ == "__main__":
    main(build)
