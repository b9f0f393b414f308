"""Stability on the paper's film, over the whole map, and of one spin wave."""

from collections.abc import Iterator

from paper.claims import Claim, judge, near
from paper.folder import PAPER_SCHEMES, Results, label
from paper.measures import patterns, stability


def _wave_claims(results: Results) -> Iterator[Claim]:
    worst = stability.waves(results, "worst").query("alpha <= 1.0001")
    for scheme, own in worst.groupby("scheme", sort=False):
        yield judge(
            f"no_wave_grows_{scheme}",
            f"With exchange alone no spin wave grows under {label(scheme)}, for alpha up to 1",
            "stable" if scheme in PAPER_SCHEMES else "",
            {"largest growth in a step": own.growth.max()},
            "at most 0, at each damping, step and direction of m",
            lambda _, growth: growth <= stability.ROUND_OFF,
            "{:.2g}",
            source="paper" if scheme in PAPER_SCHEMES else "gspmag",
        )
    yield judge(
        "wave_growth_measured",
        "A wave grows in the solver as the analysis says",
        "",
        stability.measurement_gaps(results).to_dict(),
        f"relative difference at most {results.criteria['wave_growth']:g}",
        near(0, results.criteria["wave_growth"]),
        "{:.0e}",
        source="gspmag",
    )


def claims(results: Results) -> Iterator[Claim]:
    most = 1 + results.criteria["energy_growth"]
    film = patterns.compared(results).groupby("scheme").energy_ratio.max()
    yield judge(
        "stable_on_film",
        "Stable on the film, at the paper's dampings",
        "stable",
        film[list(PAPER_SCHEMES)].to_dict(),
        f"final over first energy at most {most:g}",
        lambda _, ratio: ratio <= most,
    )
    runs = stability.runs(results)
    for scheme, own in runs.groupby("scheme", sort=False):
        if scheme == "gspm-2001":
            continue
        yield judge(
            f"unconditionally_stable_{scheme}",
            f"{label(scheme)} is stable for any dt, cell size and damping",
            "stable" if scheme in PAPER_SCHEMES else "",
            own.groupby("alpha").grows.sum().rename("alpha {:g}".format).to_dict(),
            f"none of the {len(own) // own.alpha.nunique()} runs at each alpha ends above "
            f"{most:g} of its first energy",
            lambda _, count: count == 0,
            "{:d}",
            source="paper" if scheme in PAPER_SCHEMES else "gspmag",
        )
    weak = runs[(runs.alpha > 0) & (runs.alpha <= 0.01)].groupby("scheme").grows.sum()
    if "gspm-2001" in weak:
        yield judge(
            "updates_help_at_small_damping",
            "Without the 2003 updates GSPM is less stable at small damping",
            "unstable",
            weak[["gspm-2001", "gspm"]].to_dict(),
            "more runs with 0 < alpha <= 0.01 gain energy without the updates",
            lambda scheme, count: scheme == "gspm" or count > weak["gspm"],
            "{:d}",
        )
    if results.has("amplification"):
        yield from _wave_claims(results)
    if results.has("standing"):
        yield judge(
            "stable_on_standing_film",
            "Stable on a small film that stands on its edge",
            "stable",
            stability.standing(results).standing[list(PAPER_SCHEMES)].to_dict(),
            f"final over first energy at most {most:g}",
            lambda _, ratio: ratio <= most,
        )
