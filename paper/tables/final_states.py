"""The film's final states by energy and by pattern."""

import pandas as pd

from paper.folder import Results, label
from paper.measures import patterns
from paper.tables.write import main
from paper.wording import digits


def build(results: Results) -> pd.DataFrame:
    runs = patterns.compared(results)
    return pd.DataFrame(
        {
            "scheme": runs.scheme.map(label),
            "alpha": runs.alpha,
            "energy (aJ)": (runs.energy * 1e18).map("{:.2f}".format),
            "share of the start's": runs.energy_ratio.map("{:.3f}".format),
            "against GSPM (%)": [digits(100 * value, ".3f") for value in runs.energy_difference],
            "overlap with GSPM": [digits(value, ".4f") for value in runs.overlap],
            "vortices": runs.vortices,
            "antivortices": runs.antivortices,
        }
    )


if __name__ == "__main__":
    main(build)
