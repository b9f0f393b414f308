"""Writes verdicts.csv: each of the paper's claims once, judged by its checks in claims.csv."""

from collections.abc import Callable
from fnmatch import fnmatch
from typing import NamedTuple

import pandas as pd

from paper.claims import evidence
from paper.folder import Results, command_line


class Headline(NamedTuple):
    """`checks` are patterns of the ids that decide it. Other checks are only on record.

    A claim `for_all` is about every problem, step or damping, so one counterexample refutes it.
    The others sum up some measurements, of which a part can hold.
    """

    id: str
    claim: str
    checks: str
    evidence: Callable[[Results], str]
    for_all: bool = False


# The first large jump in mx decides nothing. Where our field steps are wide, leaving the saddle
# makes such a jump, though the film does not reverse.
HEADLINES = (
    Headline(
        "work",
        "A step of GSPM, A and B takes 7, 5 and 3 heat solves, and 6, 5 and 3 FFTs",
        "solves ffts_text",
        evidence.work,
        for_all=True,
    ),
    Headline(
        "time_order",
        "The schemes are of first order in time",
        "order_?d_time_corrected order_?d_time_damped full_equation_*",
        evidence.time_order,
        for_all=True,
    ),
    Headline(
        "space_order",
        "They are of second order in space",
        "order_1d_space_* order_3d_space_corrected order_3d_space_finest",
        evidence.space_order,
        for_all=True,
    ),
    Headline(
        "examples", "The printed examples show these orders", "order_*_printed", evidence.examples
    ),
    Headline(
        "savings", "A and B save about 2/7 and 4/7 of the time", "saving_?d_*", evidence.savings
    ),
    Headline(
        "stability",
        "The schemes are unconditionally stable",
        "stable_on_* unconditionally_stable_* no_wave_grows_*",
        evidence.stable,
        for_all=True,
    ),
    Headline(
        "agreement",
        "The three schemes give the same loops and profiles",
        "loops_reverse_together loops_agree profile_*",
        evidence.agreement,
    ),
    Headline(
        "switch",
        "The film switches at 9 ± 0.4 mT",
        "switch_field_sign switch_field_printed switch_field_bisected switch_field_finest",
        evidence.switch,
    ),
)


def _verdict(holds: pd.Series, for_all: bool) -> str:
    if not holds.any() or (for_all and not holds.all()):
        return "not confirmed"
    return "confirmed" if holds.all() else "confirmed in part"


def verdicts(results: Results, checks: pd.DataFrame) -> pd.DataFrame:
    rows, papers = [], checks[checks.source == "paper"].set_index("id").verdict
    for headline in HEADLINES:
        ids = [id for id in papers.index if any(fnmatch(id, p) for p in headline.checks.split())]
        holds = papers[ids] == "holds"
        rows.append(
            {
                "id": headline.id,
                "claim": headline.claim,
                "verdict": _verdict(holds, headline.for_all),
                "evidence": headline.evidence(results),
                "checks_that_hold": " ".join(holds.index[holds]),
                "checks_that_fail": " ".join(holds.index[~holds]),
            }
        )
    for_all = [headline.for_all for headline in HEADLINES]
    return pd.DataFrame(rows).assign(caveat=results.caveat, format_version=1, for_all=for_all)


if __name__ == "__main__":
    given, (output,), _ = command_line()
    table = verdicts(given, pd.read_csv(given.folder / "claims.csv"))
    table.to_csv(output, index=False, lineterminator="\n")
