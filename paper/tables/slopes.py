"""Every fitted order of convergence."""

import pandas as pd

from paper.folder import Results, label
from paper.measures import orders
from paper.tables.write import main
from paper.wording import digits


def build(results: Results) -> pd.DataFrame:
    known = orders.manufactured(results.data("accuracy"))
    full = orders.full_equation(results.data("convergence"))
    expected = [*map(orders.expected_order, known.index), *[1] * len(full)]
    full = full.rename(index="full equation, alpha = {:g}".format)
    table = pd.concat([known.rename(index=orders.describe), full]).map(digits, layout=".2f")
    table.insert(0, "claimed", expected)
    return table.rename(columns=label).reset_index(names="test")


if __name__ == "__main__":
    main(build)
