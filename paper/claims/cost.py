"""The counts of work in a step, and the savings in time."""

from collections.abc import Iterator

import pandas as pd

from paper import published
from paper.claims import Claim, judge
from paper.folder import Results
from paper.measures import costs, orders


def _count(id: str, what: str, paper: dict[str, int], measured: pd.Series, counted: str) -> Claim:
    return judge(
        id,
        f"{what} in a step of GSPM, A and B",
        ", ".join(map(str, paper.values())),
        measured[list(paper)].to_dict(),
        f"equal to the counted {counted}",
        lambda scheme, value: value == paper[scheme],
        "{:g}",
    )


def _saving(id: str, where: str, times: pd.DataFrame, margin: float) -> Claim:
    return judge(
        f"saving_{id}",
        f"A and B save 2/7 and 4/7 of GSPM's time ({where})",
        ", ".join(f"{value:.2f}" for value in published.SAVINGS.values()),
        costs.savings(times).median()[list(published.SAVINGS)].to_dict(),
        f"each median ratio within {margin:g}",
        lambda scheme, value: abs(value - published.SAVINGS[scheme]) <= margin,
    )


def claims(results: Results) -> Iterator[Claim]:
    work, timing, margin = results.data("work"), results.data("timing"), results.criteria["saving"]
    counts = work.groupby("scheme")[["heat_solves", "demag_components_in"]].mean()
    yield _count("solves", "Heat solves", published.SOLVES, counts.heat_solves, "solves")
    for place, paper in (("table", published.FFTS_IN_TABLE), ("text", published.FFTS_IN_TEXT)):
        what, counted = f"FFTs, by the paper's {place},", "components transformed in"
        yield _count(f"ffts_{place}", what, paper, counts.demag_components_in, counted)
    for study in timing.study.unique():
        name = orders.describe(study).removesuffix(", as printed")
        for part, text in (("step", "whole step"), ("solves", "solves alone")):
            times = costs.run_times(timing, study, f"{part}_s")
            yield _saving(f"{study[:-8]}_{part}", f"{name}, {text}", times, margin)
    yield _saving("film", "the film, with stray field", costs.film_step_times(work), margin)
