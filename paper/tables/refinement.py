"""One study's errors, and the slope from each resolution to the next."""

import pandas as pd

from paper.folder import PAPER_SCHEMES, Results, label
from paper.measures import orders
from paper.tables.write import main


def build(results: Results, study: str) -> pd.DataFrame:
    accuracy, step = results.data("accuracy"), orders.varied(study)
    slopes, columns = orders.between_neighbours(accuracy, study), {}
    for scheme in PAPER_SCHEMES:
        rows = accuracy[(accuracy.study == study) & (accuracy.scheme == scheme)]
        rows = rows.sort_values(step, ascending=False)
        columns[step] = orders.resolution_labels(rows)
        columns[f"{label(scheme)}, error"] = list(rows.error.map("{:.2e}".format))
        columns[f"{label(scheme)}, slope"] = ["", *slopes[scheme].map("{:.2f}".format)]
    return pd.DataFrame(columns)


if __name__ == "__main__":
    main(build)
