"""The work in one step: counted on the film, beside the paper's counts."""

import pandas as pd

from paper import published
from paper.folder import Results, label
from paper.measures import costs
from paper.tables.write import main
from paper.wording import digits, significant


def build(results: Results) -> pd.DataFrame:
    work = results.data("work")
    counts, times = work.groupby("scheme", sort=False).first(), costs.film_step_times(work)
    saved = costs.savings(times)
    rows = {
        "heat solves": counts.heat_solves,
        "heat solves, paper": published.SOLVES,
        "saving in solves": (1 - counts.heat_solves / counts.heat_solves["gspm"]).map(
            "{:.2f}".format
        ),
        "components transformed in": counts.demag_components_in,
        "components transformed out": counts.demag_components_out,
        "FFTs, paper's table": published.FFTS_IN_TABLE,
        "FFTs, paper's text": published.FFTS_IN_TEXT,
        "time of a step (ms)": (times.median() * 1e3).map(significant),
        "saving in time": saved.median().map(lambda value: digits(value, ".2f")),
        "its spread": costs.spread(saved).map(lambda value: digits(value, ".2f")),
    }
    columns = {label(s): [row.get(s) for row in rows.values()] for s in counts.index}
    return pd.DataFrame({"per step": list(rows), **columns})


if __name__ == "__main__":
    main(build)
