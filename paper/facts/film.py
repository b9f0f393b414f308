"""The film: its settings, its switch and its profiles."""

import json
import math
from collections.abc import Iterable

import numpy as np

from paper.claims.evidence import between
from paper.facts import Facts
from paper.folder import PAPER_SCHEMES, Results, grid, label
from paper.measures import loops, patterns, switches
from paper.wording import bound, listed, span


def settings(results: Results) -> Facts:
    loop, profiles = results.data("loop"), results.data("profiles")
    first, precision = loop[loop.scheme == "b"].iloc[0], results.data("precision")
    plain = ("A", "Ku", "alpha", "energy_change", "window", "energy_floor")
    found: Facts = {name: f"{first[name]:g}" for name in plain}
    return found | {
        "Ms": f"{first.Ms / 1e3:g}",
        "gamma": f"{first.gamma:.3e}",
        "film_grid": grid(loop),
        "film_cell": " x ".join(f"{d * 1e9:g}" for d in json.loads(first.cell_size)) + " nm",
        "dt": f"{first['dt'] * 1e12:g} ps",
        "loop_precision": first.precision,
        "profile_precision": profiles.precision.iloc[0],
        "largest_field": f"{loop.B_T.max() * 1e3:g} mT",
        "inner_step": f"{first.inner_step * 1e3:g} mT",
        "profile_duration": f"{profiles.t_s.max() * 1e9:g} ns",
        "precision_duration": f"{precision.t_s.max() * 1e9:g} ns",
        "precision_gap": f"{patterns.precision_gaps(precision).max():.0e}",
    }


def hysteresis(results: Results) -> Facts:
    loop, printed = results.data("loop"), results.data("printed_branch")
    scheme, tilt = printed.scheme.iloc[0], loop.tilt_degrees.iloc[0]
    tilted, straight = (loops.at_zero(rows) for rows in (loop[loop.scheme == "b"], printed))
    unsettled = (~loop.converged).sum() + (~printed.converged).sum()
    early = [
        f"the {name} branch of {label(own)}"
        for (own, name), rows in loops.branches(loop, PAPER_SCHEMES).items()
        if loops.first_jump(rows, results.criteria["large_jump"]).middle
        < loops.sign_change(rows).middle
    ]
    by_field = loop[loop.scheme.isin(PAPER_SCHEMES)].groupby(["branch", "B_T"]).mx
    gap = (by_field.max() - by_field.min()).max()
    return {
        "early_jumps": listed(early),
        "largest_loop_gap": f"{gap:.2f}",
        "loops_part": bool(gap > results.criteria["loop_mean_difference"]),
        "tilt": f"{tilt:g}°",
        "is_tilted": bool(tilt),
        "fields": str(loop.groupby("scheme").size().iloc[0]),
        "unsettled": str(unsettled),
        "most_steps": f"{loop.steps.max():,.0f}",
        "loop_switch": between(loops.sign_changes(loop, PAPER_SCHEMES)),
        "loop_difference": bound(loops.mean_differences(loop, PAPER_SCHEMES).values()),
        "printed_scheme": label(scheme),
        "printed_precision": printed.precision.iloc[0],
        "printed_switch": between(loops.sign_change(printed)),
        "printed_remanence": f"{straight.mx:.3f}",
        "tilted_remanence": f"{tilted.mx:.3f}",
        "printed_excess": f"{straight.E_total_J / tilted.E_total_J - 1:.0%}",
        "printed_is_higher": bool(straight.E_total_J > 1.01 * tilted.E_total_J),
    }


def _millitesla(values: Iterable[float]) -> str:
    return span([1e3 * value for value in values]) + " mT"


def switch(results: Results) -> Facts:
    data, margin = results.data("switching"), results.criteria["switch_field"]
    tilts, cells = switches.by_tilt(results), switches.by_cell(results)
    slight = tilts[abs(tilts.index) <= abs(results.data("loop").tilt_degrees.iloc[0])]
    slight = slight if len(slight) else tilts
    changes, lengths = switches.last_changes(results), switches.exchange_lengths(data)
    settled = changes <= results.criteria["settled_field"]
    others = [
        (f"{1e3 * cells[name].iloc[-1]:.2f} mT" if settled[name] else "an unsettled field")
        + f" with {switches.name_of(name)}"
        for name in cells.columns.drop("assumed")
    ]
    return {
        "vanishes": _millitesla(tilts.iloc[:1]),
        "least_tilt": f"{tilts.index[0]:g}°",
        "slight_tilt": f"{slight.index[-1]:g}°",
        "slight_switch": _millitesla(slight),
        "tilt_is_harmless": len(slight) > 1 and bool(slight.max() - slight.min() < margin),
        "largest_tilt": f"{tilts.index[-1]:g}°",
        "largest_tilt_switch": _millitesla(tilts.iloc[-1:]),
        "switch_cells": span(1e9 * cells.index, ".2g") + " nm",
        "switch_over_cells": _millitesla(cells.assumed),
        "other_switches": listed(others),
        "halved_is_shaky": "literal" in cells and bool(np.ptp(cells.literal) > 2 * margin),
        "exchange_length": f"{1e9 * lengths.max():.1f} nm",
        "halved_length": f"{1e9 * lengths.min():.1f} nm",
        "switch_resolution": f"{1e3 * data.resolution.iloc[0]:g} mT",
        "switched_below": f"{data.switched_below.iloc[0]:g}",
        "torque": f"{data.torque.iloc[0]:g}",
    }


def profiles(results: Results) -> Facts:
    runs = patterns.compared(results)
    overlap = patterns.least_overlap(results)
    return {
        "profile_runs": str(len(runs)),
        "profile_alphas": listed(runs.alpha.unique()),
        "final_energies": span(runs.energy * 1e18, ".1f") + " aJ",
        "final_share": span(runs.energy_ratio, ".0%"),
        "least_overlap": f"{min(9999, math.floor(1e4 * overlap)) / 1e4:.4f}",
        "one_final_state": overlap > 0.999,
        "has_vortices": bool((runs.vortices + runs.antivortices).any()),
    }
