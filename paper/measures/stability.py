"""Which runs of the stability map gain energy."""

import pandas as pd

from paper.folder import Results


def runs(results: Results) -> pd.DataFrame:
    table = results.data("stability")
    return table.assign(grows=table.energy_ratio > 1 + results.criteria["energy_growth"])
