"""The CPU times of one study, with ratio-A and ratio-B beside the paper's."""

import pandas as pd

from paper import published
from paper.folder import Results, label
from paper.measures import costs, orders
from paper.tables.write import main
from paper.wording import digits, significant


def build(results: Results, study: str) -> pd.DataFrame:
    timing = results.data("timing")
    steps, solves, source = (
        costs.run_times(timing, study, part) for part in ("step_s", "solves_s", "source_s")
    )
    times, saved = costs.by_resolution(steps), costs.by_resolution(costs.savings(steps))
    columns = list(times.median().index)
    rows = [
        [f"{label(s)} (s)", *values.map(significant), ""] for s, values in times.median().items()
    ]
    rows.append(
        [
            "largest relative spread",
            *(costs.spread(times) / times.median()).max(axis=1).map("{:.3f}".format),
            "",
        ]
    )
    rows.append(
        [
            "source term, apart (s)",
            *costs.by_resolution(source).median()["b"].map(significant),
            "",
        ]
    )
    for index, (scheme, ideal) in enumerate(published.SAVINGS.items()):
        ratios = {
            "": saved.median()[scheme],
            ", spread": costs.spread(saved)[scheme],
            ", solves alone": costs.by_resolution(costs.savings(solves)).median()[scheme],
            ", paper": [published.RATIOS[study].get(c, (None, None))[index] for c in columns],
        }
        for name, values in ratios.items():
            cells = [*values, None if name == ", spread" else ideal]
            rows.append([f"ratio-{scheme.upper()}{name}", *(digits(v, ".2f") for v in cells)])
    return pd.DataFrame(rows, columns=[orders.varied(study), *columns, "by count of solves"])


if __name__ == "__main__":
    main(build)
