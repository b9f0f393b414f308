"""The S state's switching field on each grid, for each set of constants."""

import pandas as pd

from paper.folder import Results
from paper.measures import switches
from paper.tables.write import main
from paper.wording import digits


def build(results: Results) -> pd.DataFrame:
    table = (1e3 * switches.by_cell(results).T).map(digits, layout=".2f")
    table.columns = [f"{1e9 * cell:.2g} nm" for cell in table]
    settled = switches.last_changes(results) <= results.criteria["settled_field"]
    table["settled"] = settled.map({True: "yes", False: "no"})
    return table.rename(index=switches.name_of).reset_index(names="constants")


if __name__ == "__main__":
    main(build)
