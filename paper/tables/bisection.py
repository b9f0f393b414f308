"""The S state's switching field, at each tilt and with other constants."""

import pandas as pd

from paper.folder import Results
from paper.measures import loops
from paper.tables.write import main

_NAMES = {"literal": "A and Ku halved"}


def build(results: Results) -> pd.DataFrame:
    rows = loops.bisected(results.data("switching"))
    return pd.DataFrame(
        {
            "constants": [_NAMES.get(name, name.replace("_", " ")) for name in rows.constants],
            "tilt (degrees)": rows.tilt_degrees,
            "mx at 0 mT": rows.remanence.map("{:.3f}".format),
            "holds at (mT)": (1e3 * rows.before).map("{:.2f}".format),
            "switches at (mT)": (1e3 * rows.after).map("{:.2f}".format),
        }
    )


if __name__ == "__main__":
    main(build)
