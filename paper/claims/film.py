"""The switch field, and the agreement of the loops and of the profiles."""

from collections.abc import Iterator

import numpy as np

from paper import published
from paper.claims import Claim, judge, near
from paper.folder import PAPER_SCHEMES, Results, label
from paper.measures import loops, patterns, switches

_STEP = "the middle of the field step that holds it"


def _loop_claims(results: Results) -> Iterator[Claim]:
    data, limits = results.data("loop"), results.criteria
    jumps, signs = {}, {}
    for (scheme, name), rows in loops.branches(data, PAPER_SCHEMES).items():
        jumps[f"{label(scheme)} {name}"] = 1e3 * loops.first_jump(rows, limits["large_jump"]).middle
        signs[f"{label(scheme)} {name}"] = 1e3 * loops.sign_change(rows).middle
    field, margin = 1e3 * published.SWITCH_FIELD, 1e3 * limits["switch_field"]
    events = {"jump": ("the first large jump", jumps), "sign": ("where mx changes sign", signs)}
    for id, (event, fields) in events.items():
        yield judge(
            f"switch_field_{id}",
            f"The switch field, as {event}",
            f"{field:g} mT",
            fields,
            f"the middle of each field step that holds it within {margin:g} mT",
            near(field, margin),
            "{:.1f}",
        )
    most = 1e3 * limits["loop_switch_difference"]
    yield judge(
        "loops_switch_together",
        "The three schemes switch at the same field",
        "about the same",
        {
            f"{event}, {name}": np.ptp([fields[f"{label(s)} {name}"] for s in PAPER_SCHEMES])
            for event, (_, fields) in events.items()
            for name in ("falling", "rising")
        },
        f"at most {most:g} mT apart",
        near(0, most),
        "{:.1f}",
    )
    yield judge(
        "loops_reverse_together",
        "In the three schemes mx changes sign at the same field",
        "about the same",
        {
            name: np.ptp([signs[f"{label(s)} {name}"] for s in PAPER_SCHEMES])
            for name in ("falling", "rising")
        },
        f"at most {most:g} mT apart",
        near(0, most),
        "{:.1f}",
    )
    differences = loops.mean_differences(data, PAPER_SCHEMES)
    yield judge(
        "loops_agree",
        "The three loops agree",
        "quantitatively",
        {f"{label(a)} and {label(b)}": value for (a, b), value in differences.items()},
        f"mean difference in mx at most {limits['loop_mean_difference']:g}",
        near(0, limits["loop_mean_difference"]),
        "{:.3f}",
    )


def _untilted_claims(results: Results) -> Iterator[Claim]:
    field, margin = 1e3 * published.SWITCH_FIELD, 1e3 * results.criteria["switch_field"]
    found = {}
    if results.has("printed_branch"):
        rows = results.data("printed_branch")
        claim = "The switch field as printed, as where mx changes sign"
        found["printed"] = claim, rows.scheme.iloc[0], loops.sign_change(rows)
    if switches.are_known(results):
        folds = {
            "bisected": ("at the least tilt", switches.by_tilt(results).iloc[0]),
            "finest": ("on the finest grid", switches.by_cell(results).assumed.iloc[-1]),
        }
        for id, (where, B) in folds.items():
            claim = f"The switch field of the S state, by its vanishing curvature {where}"
            found[id] = claim, "minimize", loops.Between(B, B)
    elif results.has("switching"):
        claim = "The switch field of the S state, bisected at the least tilt"
        found["bisected"] = claim, "minimize", loops.least_tilted(results.data("switching"))
    for id, (claim, scheme, fields) in found.items():
        yield judge(
            f"switch_field_{id}",
            claim,
            f"{field:g} mT",
            {scheme: 1e3 * fields.middle},
            f"{'it' if fields.before == fields.after else _STEP} within {margin:g} mT",
            near(field, margin),
        )


def claims(results: Results) -> Iterator[Claim]:
    yield from _loop_claims(results)
    yield from _untilted_claims(results)
    energy, overlap = results.criteria["profile_energy"], results.criteria["profile_overlap"]
    for alpha, runs in patterns.compared(results).groupby("alpha", sort=False):
        others = runs.set_index("scheme").loc[["a", "b"]]
        yield judge(
            f"profile_energies_{alpha:g}",
            f"The profiles agree in energy (alpha = {alpha:g})",
            "in pictures",
            others.energy_difference.to_dict(),
            f"relative difference from GSPM at most {energy:g}",
            near(0, energy),
            "{:.3f}",
        )
        yield judge(
            f"profile_patterns_{alpha:g}",
            f"The profiles agree in pattern (alpha = {alpha:g})",
            "in pictures",
            others.overlap.to_dict(),
            f"overlap with GSPM at least {overlap:g}",
            lambda _, value: value >= overlap,
            "{:.3f}",
        )
