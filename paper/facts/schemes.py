"""The schemes' accuracy and cost, and the solver's own tests."""

import pandas as pd

from paper import published
from paper.facts import Facts
from paper.folder import PAPER_SCHEMES, Results, grid, label
from paper.measures import costs, orders, standard
from paper.wording import listed, span

_SCHEMES = list(PAPER_SCHEMES)


def origin(results: Results) -> Facts:
    names = sorted(path.stem for path in results.folder.glob("data/*.csv"))
    rows = pd.concat(results.data(name)[["cpu", "solver_version"]] for name in names)
    limits = results.criteria
    plain: Facts = {f"limit_{name}": f"{value:g}" for name, value in limits.items()}
    return plain | {
        "limit_switch_field": f"{1e3 * limits['switch_field']:g} mT",
        "limit_loop_switch_difference": f"{1e3 * limits['loop_switch_difference']:g} mT",
        "limit_settled_field": f"{1e3 * limits['settled_field']:g} mT",
        "limit_energy_growth": f"{100 * limits['energy_growth']:g}%",
        "limit_profile_energy": f"{100 * limits['profile_energy']:g}%",
        "caveat": results.caveat,
        "version": listed(rows.solver_version.unique()),
        "cpu": listed(rows.cpu.unique()),
    }


def accuracy(results: Results) -> Facts:
    rows = results.data("accuracy")
    slopes, found = orders.manufactured(rows), Facts()
    for name, own in rows[rows.scheme.isin(PAPER_SCHEMES)].groupby("study"):
        found[f"error_{name}"] = span(own.error, ".1e")
        found[f"slope_{name}"] = span(slopes.loc[name, _SCHEMES])
        found[f"alpha_{name}"], found[f"T_{name}"] = (f"{own[x].iloc[0]:g}" for x in ("alpha", "T"))
    cube = rows[rows.study == "3d_space_corrected"]
    neighbours = orders.between_neighbours(rows, "3d_space_corrected")
    return found | {
        "slopes_1d_time_printed": listed(slopes.loc["1d_time_printed", _SCHEMES], ".2f"),
        "neighbour_slopes": listed(neighbours.b, ".2f"),
        "cube_cells": span(1 / cube.dx, ".0f"),
        "cube_extrapolated": bool(cube.extrapolated.all()),
    }


def scheme_a(results: Results) -> Facts:
    rows = results.data("accuracy").query("study == '1d_time_damped'")
    finest = rows[rows.steps == rows.steps.max()].set_index("scheme").error
    full = results.data("convergence")
    slopes = orders.full_equation(full)
    found: Facts = {
        "damped_refinement": f"{rows.steps.max() / rows.steps.min():g}",
        "damped_error_a": span(rows.error[rows.scheme == "a"], ".1e"),
        "damped_error_b": f"{finest['b']:.1e}",
        "convergence_grid": grid(full),
        "convergence_alphas": listed(slopes.index),
        "full_slopes_a": listed(slopes.a, ".2f"),
        "full_slopes_others": span(slopes[["gspm", "b"]].stack()),
        "floor_of_a": listed(full.query("scheme == 'a' and steps == steps.max()").error, ".1e"),
        "has_repair": "a-consistent" in finest,
    }
    if "b-stable" in slopes:
        found["full_slopes_stabilised"] = span(slopes["b-stable"])
    if found["has_repair"]:
        found["damped_error_repaired"] = f"{finest['a-consistent']:.1e}"
        found["full_slopes_repaired"] = span(slopes["a-consistent"])
    return found


def cost(results: Results) -> Facts:
    timing = results.data("timing")
    shares = timing.assign(part=timing.solves_s / timing.step_s).query("scheme == 'gspm'")
    film = costs.savings(costs.film_step_times(results.data("work"))).median()
    savings = {
        f"saving_{part}_{scheme}": span(costs.median_savings(timing, f"{part}_s")[scheme], ".0%")
        for part in ("step", "solves")
        for scheme in published.SAVINGS
    }
    return Facts(savings) | {
        "rounds": str(timing["round"].nunique()),
        "timed_cpu": listed(timing.cpu.unique()),
        "share_of_solves": span(shares.groupby("study").part.median(), ".0%"),
        "saving_film": listed(film[list(published.SAVINGS)], ".0%"),
    }


def solver(results: Results) -> Facts:
    problem4 = results.data("problem4")
    runs = problem4.groupby(["scheme", "field"], sort=False)
    errors = pd.Series({key: standard.problem4_error(run).max() for key, run in runs})
    worst = errors.groupby(level=0, sort=False).max()
    work = problem4[problem4.field == 1].groupby("scheme", sort=False).demag_evaluations.first()
    settings = costs.work_precision(results.data("work_precision"))
    fixed = settings[settings.tol.isna()].groupby("case", sort=False).error.min()
    return {
        "problem4_errors": listed(f"{e:.0e} with {label(s)}" for s, e in worst.items()),
        "problem4_evaluations": listed(work, ".0f"),
        "work_cells": listed(settings.cell_size.unique() * 1e9, ".3g") + " nm",
        "least_fixed_step_errors": listed(fixed, ".0e"),
    }
