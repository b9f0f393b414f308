"""The evidence for each of the paper's claims. Each stays true whatever the data."""

import math

from paper import published
from paper.folder import PAPER_SCHEMES, Results, label
from paper.measures import costs, loops, orders, patterns, stability, switches
from paper.wording import bound, listed, significant, span

_SCHEMES = list(PAPER_SCHEMES)


def between(fields: loops.Between, layout: str = ".3g") -> str:
    if math.isnan(fields.middle):
        return "beyond the fields tried"
    return f"between {1e3 * fields.before:{layout}} and {1e3 * fields.after:{layout}} mT"


def work(results: Results) -> str:
    counts = results.data("work").groupby("scheme").mean(numeric_only=True).loc[_SCHEMES]
    return (
        f"We count {listed(counts.heat_solves)} solves, and {listed(counts.demag_components_in)} "
        f"FFTs; the paper's Table 1, unlike its text, has "
        f"{listed(published.FFTS_IN_TABLE.values())} FFTs."
    )


def time_order(results: Results) -> str:
    accuracy = results.data("accuracy")
    known = orders.manufactured(accuracy).filter(like="_time_", axis=0)
    known = known[~known.index.str.endswith("_printed")]
    full = orders.full_equation(results.data("convergence"))
    others = [*known[["gspm", "b"]].stack(), *full[["gspm", "b"]].stack()]
    alpha = accuracy.alpha[accuracy.study == "1d_time_damped"].iloc[0]
    return (
        f"The slopes are {span(others)} for GSPM and B; for A they are "
        f"{span(known.a.filter(like='_corrected'))} in the corrected examples, and "
        f"{span([known.a['1d_time_damped']])} in a longer run at α = {alpha:g}."
    )


def space_order(results: Results) -> str:
    accuracy = results.data("accuracy")
    printed = orders.manufactured(accuracy).loc["1d_space_printed", _SCHEMES]
    finest = orders.between_neighbours(accuracy, "3d_space_corrected").iloc[-1][_SCHEMES]
    return (
        f"The slope is {span(printed)} in the 1D example, and {span(finest)} between the two "
        "finest grids of a corrected 3D example."
    )


def examples(results: Results) -> str:
    slopes = orders.manufactured(results.data("accuracy"))[_SCHEMES]
    one, three = (
        " and ".join(f"{span(slopes.loc[f'{d}_{x}_printed'])} in {x}" for x in ("time", "space"))
        for d in ("1d", "3d")
    )
    return (
        f"The slopes are {one} in 1D; in 3D, where the exact solution breaks the boundary "
        f"condition, they are {three}."
    )


def savings(results: Results) -> str:
    timing = results.data("timing")
    solves, step = (costs.median_savings(timing, part) for part in ("solves_s", "step_s"))
    return (
        f"A saves {span(solves.a, '.0%')} of the time in solves and {span(step.a, '.0%')} of a "
        f"whole step; B saves {span(solves.b, '.0%')} and {span(step.b, '.0%')}."
    )


def _growing_waves(results: Results) -> str:
    below, above = (stability.bounds(results, side).alpha for side in ("below", "above"))
    limits = [(s, "below", below[s]) for s in _SCHEMES if s in below]
    limits += [(s, "above", above[s]) for s in _SCHEMES if above.get(s, 1) < 1]
    clauses = [
        f"under {label(s).removeprefix('Scheme ')} {side} α = {significant(alpha, 2)}"
        for s, side, alpha in limits
    ]
    return f"With exchange alone, spin waves grow {listed(clauses)}. " if clauses else ""


def stable(results: Results) -> str:
    film = patterns.compared(results).query("scheme in @_SCHEMES")
    calm = (film.energy_ratio < 1).sum()
    runs = stability.runs(results).query("alpha > 0 and scheme in @_SCHEMES")
    own = f", {count} of them by GSPM" if (count := runs.grows[runs.scheme == "gspm"].sum()) else ""
    return (
        f"{_growing_waves(results) if results.has('amplification') else ''}With the stray field, "
        f"{runs.grows.sum()} of {len(runs)} damped runs gain energy{own}. "
        f"{'All' if calm == len(film) else f'{calm} of the'} {len(film)} runs on the paper's film "
        "lose it."
    )


def agreement(results: Results) -> str:
    differences = loops.mean_differences(results.data("loop"), PAPER_SCHEMES).values()
    energies = patterns.compared(results).query("scheme in @_SCHEMES").energy_difference
    return (
        f"Averaged over the fields, the loops differ by at most {bound(differences)} in mx; the "
        f"profiles differ from GSPM's by at most {bound(100 * energies)}% in energy."
    )


def switch(results: Results) -> str:
    loop = results.data("loop")
    tilt, fields = loop.tilt_degrees.iloc[0], between(loops.sign_changes(loop, PAPER_SCHEMES))
    where = f"tilted by {tilt:g}°" if tilt else "along x"
    clauses = [f"In a field {where} all three schemes reverse {fields}"]
    if results.has("printed_branch"):
        printed = results.data("printed_branch")
        own = between(loops.sign_change(printed))
        name = label(printed.scheme.iloc[0]).removeprefix("Scheme ")
        clauses.append(f"as printed, {name} does so {'too' if own == fields else own}")
    if switches.are_known(results):
        clauses.append(f"the S state vanishes at {1e3 * switches.by_tilt(results).iloc[0]:.2f} mT")
    elif results.has("switching"):
        found = between(loops.least_tilted(results.data("switching")), ".2f")
        clauses.append(f"bisection puts the switch {found}")
    return "; ".join(clauses) + "."
