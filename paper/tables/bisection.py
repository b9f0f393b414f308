"""The S state's switching field, at each tilt and with other constants."""

import pandas as pd

from paper.folder import Results
from paper.measures import loops, switches
from paper.tables.write import main


def build(results: Results) -> pd.DataFrame:
    rows = loops.bisected(results.data("switching"))
    table = pd.DataFrame(
        {
            "constants": rows.constants.map(switches.name_of).replace("permalloy", "assumed"),
            "tilt (degrees)": rows.tilt_degrees,
            "mx at 0 mT": rows.remanence.map("{:.3f}".format),
            "holds at (mT)": (1e3 * rows.before).map("{:.2f}".format),
            "switches at (mT)": (1e3 * rows.after).map("{:.2f}".format),
        }
    )
    if switches.are_known(results):
        folds = switches.folds(results.data("switching"))
        table["curvature vanishes at (mT)"] = (1e3 * folds.vanishing_field_T).map("{:.2f}".format)
        table["by"] = folds.ends_by.replace("symmetry", "broken symmetry")
    return table


if __name__ == "__main__":
    main(build)
