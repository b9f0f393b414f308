"""How far the linear analysis accounts for the damped runs of the stability map."""

import pandas as pd

from paper.folder import Results, label
from paper.measures import stability
from paper.tables.write import main


def build(results: Results) -> pd.DataFrame:
    rows = []
    for scheme, runs in (
        stability.explained(results).query("alpha > 0").groupby("scheme", sort=False)
    ):
        gains, calm = runs.cause[runs.grows], runs.cause[~runs.grows]
        rows.append(
            {
                "scheme": label(scheme),
                "runs that gain": len(gains),
                "by exchange": (gains == "exchange").sum(),
                "by stray field": (gains == "stray field").sum(),
                "not predicted": (gains == "none").sum(),
                "other runs": len(calm),
                "a wave may grow": (calm != "none").sum(),
            }
        )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(build)
