"""This project's own claims: that its solver reproduces the standard problems."""

from collections.abc import Iterator, Mapping

import numpy as np

from paper import published
from paper.claims import Claim, judge, near
from paper.folder import Results, label
from paper.measures import patterns, standard


def _small(id: str, claim: str, errors: Mapping[str, float], what: str, most: float) -> Claim:
    criterion = f"{what} at most {most:g}"
    return judge(id, claim, "", errors, criterion, near(0, most), "{:.2g}", source="gspmag")


def claims(results: Results) -> Iterator[Claim]:
    limits, runs = results.criteria, results.data("problem4")
    for scheme, own in runs.groupby("scheme", sort=False):
        errors = {
            f"field {n}": standard.problem4_error(run).max() for n, run in own.groupby("field")
        }
        claim = f"Standard problem 4 by {label(scheme)} agrees with OOMMF"
        yield _small(
            f"problem4_{scheme}", claim, errors, "difference in mean m", limits["problem4"]
        )
    start = np.abs(runs[standard.MEAN].iloc[0] - published.PROBLEM4_START).max()
    claim, errors = "Its minimised start agrees with OOMMF", {"mean m": start}
    yield _small("problem4_start", claim, errors, "difference", limits["problem4_start"])

    bars = standard.problem2(results.data("problem2"))
    bars.index = bars.d.map("d {:g}".format)
    errors = (bars.Hc_per_Ms / bars.Hc_published - 1).abs().to_dict()
    claim, most = "Standard problem 2: coercive fields", limits["problem2_coercivity"]
    yield _small("problem2_coercivity", claim, errors, "relative difference", most)
    errors = np.maximum(
        abs(bars.mx - bars.mx_published), abs(bars.my - bars.my_published)
    ).to_dict()
    claim, most = "Standard problem 2: remanence", limits["problem2_remanence"]
    yield _small("problem2_remanence", claim, errors, "difference in mx and my", most)

    finest = standard.problem3(results.data("problem3")).tail(1).rename("{} cells an edge".format)
    yield judge(
        "problem3",
        "Standard problem 3: L / l_ex at equal energies",
        "",
        finest.to_dict(),
        f"within {limits['problem3']:g} of {published.PROBLEM3:g}",
        near(published.PROBLEM3, limits["problem3"]),
        "{:.3f}",
        source="gspmag",
    )
    found = standard.peaks(results.data("resonance"))
    pairs = zip(found, published.RESONANCE_PEAKS, strict=True)
    errors = {f"{theirs / 1e9:g} GHz": round(abs(ours - theirs) / 1e9, 6) for ours, theirs in pairs}
    yield _small(
        "resonance", "The resonance peaks", errors, "difference in GHz", limits["resonance"] / 1e9
    )

    errors = (
        patterns.precision_gaps(results.data("precision")).rename("alpha {:g}".format).to_dict()
    )
    claim = "Single precision agrees with double on the film"
    yield _small("precision", claim, errors, "difference in mean m", limits["precision"])
