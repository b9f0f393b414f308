"""The numbers in the report's prose, as text. The rest come from claims.csv and the tables."""

import json
from typing import Any

import pandas as pd

from paper.folder import PAPER_SCHEMES, Results, grid, label
from paper.measures import costs, orders

Facts = dict[str, str]


def _span(values: Any, layout: str = ".2g") -> str:
    low, high = format(min(values), layout), format(max(values), layout)
    return low if low == high else f"{low} to {high}"


def _origin(results: Results) -> Facts:
    names = sorted(path.stem for path in results.folder.glob("data/*.csv"))
    rows = pd.concat(results.data(name)[["cpu", "solver_version"]] for name in names)
    return {
        "caveat": results.caveat,
        "version": ", ".join(rows.solver_version.unique()),
        "cpu": "; ".join(rows.cpu.unique()),
        "timed_cpu": "; ".join(results.data("timing").cpu.unique()),
    }


def _accuracy(results: Results) -> Facts:
    rows = results.data("accuracy")
    studies = rows[rows.scheme.isin(PAPER_SCHEMES)].groupby("study")
    found = {f"error_{name}": _span(own.error, ".1e") for name, own in studies}
    finest = results.data("convergence").query("scheme == 'a' and steps == steps.max()")
    levels = [f"{row.error:.1e} at alpha = {row.alpha:g}" for row in finest.itertuples()]
    in_the_mean = orders.manufactured(rows, "rms_error").loc["3d_space_corrected"]
    return found | {
        "rms_slopes_3d": _span(in_the_mean[list(PAPER_SCHEMES)], ".2f"),
        "floor_of_a": ", ".join(levels),
        "convergence_grid": grid(finest),
    }


def _cost(results: Results) -> Facts:
    timing = results.data("timing")
    shares = timing.assign(part=timing.solves_s / timing.step_s).query("scheme == 'gspm'")
    by_study = shares.groupby("study", sort=False).part.median()
    texts = [f"{share:.0%} ({orders.describe(name)[:-12]})" for name, share in by_study.items()]
    return {"rounds": str(timing["round"].nunique()), "share_of_solves": ", ".join(texts)}


def _film(results: Results) -> Facts:
    loop = results.data("loop")
    first, profiles = loop[loop.scheme == "b"].iloc[0], results.data("profiles")
    plain = ("Ms", "A", "Ku", "gamma", "alpha", "energy_change", "window", "energy_floor")
    sweeps = loop.groupby("scheme", sort=False)
    return {name: f"{first[name]:g}" for name in (*plain, "max_steps")} | {
        "film_grid": grid(loop),
        "film_cell": " x ".join(f"{d * 1e9:g}" for d in json.loads(first.cell_size)),
        "dt": f"{first['dt'] * 1e12:g}",
        "loop_precision": first.precision,
        "profile_precision": profiles.precision.iloc[0],
        "largest_field": f"{loop.B_T.max() * 1e3:g}",
        "inner_field": f"{first.inner_field * 1e3:g}",
        "inner_step": f"{first.inner_step * 1e3:g}",
        "torque": f"{loop.torque.max():g}",
        "fields": str(sweeps.size().iloc[0]),
        "capped": ", ".join(f"{label(s)} {(~own.converged).sum()}" for s, own in sweeps),
        "loop_steps": ", ".join(f"{label(s)} {own.steps.sum():,}" for s, own in sweeps),
        "coarse_grid": grid(results.data("sensitivity")),
        "profile_duration": f"{profiles.t_s.max() * 1e9:g}",
        "precision_duration": f"{results.data('precision').t_s.max() * 1e9:g}",
    }


def _harder_tests(results: Results) -> Facts:
    runs, problem4 = results.data("stability"), results.data("problem4")
    calm = runs[runs.energy_ratio <= 1 + results.criteria["energy_growth"]]
    work = problem4[problem4.field == 1].groupby("scheme", sort=False).demag_evaluations.first()
    settings = costs.work_precision(results.data("work_precision"))
    return {
        "stability_grid": grid(runs),
        "stability_steps": str(runs.steps.iloc[0]),
        "beyond_explicit": f"{(calm['dt'] / calm.explicit_limit_s).max():.0f}",
        "start_evaluations": f"{problem4.start_evaluations.iloc[0]:g}",
        "problem4_evaluations": " and ".join(f"{n:,.0f} by {label(s)}" for s, n in work.items()),
        "work_cells": " and ".join(f"{d * 1e9:.3g}" for d in settings.cell_size.unique()),
    }


def facts(results: Results) -> Facts:
    parts = (_origin, _accuracy, _cost, _film, _harder_tests)
    return {name: text for part in parts for name, text in part(results).items()}
