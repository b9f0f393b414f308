"""The film's final states by energy and by pattern."""

import pandas as pd

from paper.folder import Results, label
from paper.measures import patterns
from paper.tables.write import digits, main


def build(results: Results) -> pd.DataFrame:
    runs = patterns.compared(results)
    return pd.DataFrame(
        {
            "scheme": runs.scheme.map(label),
            "alpha": runs.alpha,
            "energy (aJ)": (runs.energy * 1e18).map("{:.1f}".format),
            "share of the start's": runs.energy_ratio,
            "against GSPM (%)": [digits(100 * value, ".1f") for value in runs.energy_difference],
            "overlap with GSPM": [digits(value, ".3f") for value in runs.overlap],
            "vortices": runs.vortices,
            "antivortices": runs.antivortices,
        }
    )


if __name__ == "__main__":
    main(build)
