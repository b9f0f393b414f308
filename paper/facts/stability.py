"""The schemes' stability: the analysis of one wave, the standing film, and the map."""

import json

import numpy as np

from paper.facts import Facts
from paper.folder import PAPER_SCHEMES, Results, grid, label
from paper.measures import stability
from paper.wording import bound, listed, significant, span

_SCHEMES = list(PAPER_SCHEMES)


def waves(results: Results) -> Facts:
    below, above = (stability.bounds(results, side).alpha for side in ("below", "above"))
    worst = stability.waves(results, "worst")
    found: Facts = {
        f"{name}_{scheme}": significant(alphas.get(scheme, np.nan), 2) or "none"
        for name, alphas in (("least_alpha", below), ("most_alpha", above))
        for scheme in ("a", "b", "b-stable")
    }
    return found | {
        "wave_alphas": span(worst.alpha, "g"),
        "wave_xs": span(worst.x, "g"),
        "wave_gap": bound(100 * stability.measurement_gaps(results)) + "%",
        "has_stable_b": "b-stable" in set(worst.scheme) and "b-stable" not in below,
    }


def standing(results: Results) -> Facts:
    runs, ratios = results.data("standing"), stability.standing(results)
    return {
        "standing_grid": grid(runs),
        "standing_alpha": f"{runs.alpha.iloc[0]:g}",
        "standing_duration": f"{runs.t_s.max() * 1e9:g} ns",
        "lying_ratios": span(ratios.lying[_SCHEMES]),
        "standing_others": span(ratios.standing[["gspm", "a"]]),
        "standing_b": significant(ratios.standing["b"], 2),
        "standing_repaired": span([ratios.standing.get("b-stable", np.nan)]),
    }


def _film_growth(results: Results) -> Facts:
    """By the analysis, at the cells, the step and the weakest damping of the paper's film."""
    film, runs = results.data("profiles"), stability.explained(results)
    same = np.isclose(runs.cell_size / json.loads(film.cell_size.iloc[0])[0], 1)
    same &= np.isclose(runs["dt"] / film["dt"].iloc[0], 1) & (runs.alpha == film.alpha.min())
    own = runs[same & runs.scheme.isin(PAPER_SCHEMES) & (runs.growth_stray_field > 0)]
    return {
        "film_grows_under": listed(map(label, own.scheme)),
        "film_growth": bound([0, *100 * own.growth_stray_field]) + "%",
    }


def runs(results: Results) -> Facts:
    every = stability.explained(results)
    runs = every.query("scheme in @_SCHEMES")
    calm, damped = runs[~runs.grows], runs[runs.alpha > 0]
    by_alpha, gains = runs.groupby("alpha").grows.sum(), damped[damped.grows]
    by_scheme = every.query("alpha > 0").groupby("scheme").grows.sum()
    missed = gains[gains.cause == "none"]
    return _film_growth(results) | {
        "stability_grid": grid(runs),
        "stability_steps": str(runs.steps.iloc[0]),
        "stability_cells": span(runs.cell_size * 1e9, "g") + " nm",
        "stability_dts": span(runs["dt"] * 1e12, "g") + " ps",
        "stability_alphas": listed(by_alpha.index),
        "gains_by_alpha": listed(by_alpha),
        "runs_per_alpha": str(len(runs) // len(by_alpha)),
        "beyond_explicit": f"{(calm['dt'] / calm.explicit_limit_s).max():.0f}",
        "gains_with_damping": bool(len(gains)),
        "damped_runs": str(len(damped)),
        "damped_gains": str(len(gains)),
        "gains_by_exchange": str((gains.cause == "exchange").sum()),
        "gains_by_stray_field": str((gains.cause == "stray field").sum()),
        "gains_predicted": str(len(gains) - len(missed)),
        "gains_missed": str(len(missed)),
        "missed_runs": listed(
            f"{label(run.scheme)} at alpha = {run.alpha:g}, {run.cell_size * 1e9:g} nm and "
            f"{run.dt * 1e12:g} ps"
            for run in missed.itertuples()
        ),
        "calm_runs": str(len(damped) - len(gains)),
        "false_alarms": str(((damped.cause != "none") & ~damped.grows).sum()),
        "gains_b": str(by_scheme["b"]),
        "gains_b_repaired": str(by_scheme.get("b-stable", "none")),
    }
