"""Each result of the standard problems beside the published one."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from paper import published
from paper.folder import Results, label
from paper.measures import standard
from paper.tables.write import main
from paper.wording import digits


def _rows(results: Results) -> Iterator[tuple[str, Any, Any, str]]:
    for size in standard.problem2(results.data("problem2")).itertuples():
        name = f"problem 2, d = {size.d:g} l_ex"
        yield f"{name}: Hc / Ms", size.Hc_per_Ms, size.Hc_published, ".5f"
        yield f"{name}: remanent mx", size.mx, size.mx_published, ".4f"
        yield f"{name}: remanent my", size.my, size.my_published, ".4f"
    cubes = results.data("problem3")
    for cells, edge in standard.problem3(cubes).items():
        name = f"problem 3, {cells} cells an edge: L / l_ex"
        yield name, edge, published.PROBLEM3_BY_GRID.get(cells), ".4f"
    twisted = standard.problem3(cubes, "minimised flower").iloc[-1]
    yield "the same, where the flower may twist", twisted, None, ".4f"
    runs = results.data("problem4")
    for name, value in zip(("mx", "my"), published.PROBLEM4_START, strict=False):
        yield f"problem 4: {name} at the start", runs[name].iloc[0], value, ".7f"
    for (field, scheme), run in runs.groupby(["field", "scheme"], sort=False):
        name, zero = (
            f"problem 4, field {field}, {label(scheme)}",
            published.PROBLEM4_FIRST_ZERO[field],
        )
        yield f"{name}: first zero of mx (ps)", standard.first_zero(run) * 1e12, zero * 1e12, ".1f"
        yield (
            f"{name}: largest difference in mean m",
            standard.problem4_error(run).max(),
            None,
            ".1e",
        )
    found = standard.peaks(results.data("resonance"))
    for number, (ours, theirs) in enumerate(zip(found, published.RESONANCE_PEAKS, strict=True), 1):
        yield f"resonance: peak {number} (GHz)", ours / 1e9, theirs / 1e9, ".2f"


def build(results: Results) -> pd.DataFrame:
    rows = [(name, digits(a, layout), digits(b, layout)) for name, a, b, layout in _rows(results)]
    return pd.DataFrame(rows, columns=["quantity", "gspmag", "published"])


if __name__ == "__main__":
    main(build)
