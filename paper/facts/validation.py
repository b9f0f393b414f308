"""What the appendix says of the target `validation`."""

import json

import pandas as pd

from paper.facts import Facts
from paper.folder import Results, grid
from paper.measures import validation
from paper.wording import listed, span


def references(results: Results) -> Facts:
    tables = {name: validation.compared(results, name) for name in validation.EXPERIMENTS}
    rows, pinning = pd.concat(tables.values()), tables["pinning"]
    return {
        "validation_cpu": listed(rows.cpu.unique()),
        "validation_count": str(len(rows)),
        "validation_agreeing": str(((rows.value - rows.reference).abs() <= rows.allowed).sum()),
        "pinning_excess": span(pinning.value / pinning.reference - 1, ".1%"),
        "cylinder_grid": " x ".join(map(str, json.loads(tables["dmi"].cylinder_cells.iloc[0]))),
        "current_duration": f"{tables['currents'].duration.iloc[0] * 1e9:g} ns",
    }


def magnets(results: Results) -> Facts:
    runs, stability = results.data("magnet_order"), results.data("magnet_stability")
    orders, steps = validation.magnet_orders(results), validation.stable_steps(results)
    first = runs.iloc[0]
    upper = json.loads(first.upper_layer)
    found: Facts = {
        "magnet_grid": grid(runs),
        "magnet_cell": f"{first.cell_size * 1e9:g} nm",
        "magnet_duration": f"{first.duration * 1e12:g} ps",
        "upper_Ms": f"{upper['Ms'] / first.Ms:g}",
        "upper_A": f"{upper['A'] / first.A:g}",
        "magnet_slopes": span(orders.slope),
        "magnet_dts": listed(stability["dt"].unique() * 1e12) + " ps",
        "magnet_steps": str(stability.steps.iloc[0]),
    }
    errors, limits = orders.error.unstack("magnet"), steps.unstack("magnet")
    for name in ("ring", "bilayer"):
        found[f"{name}_error"] = span(errors[name] / errors.box, ".1f")
        found[f"{name}_shorter"] = str((limits[name] < limits.box).sum())
    return found | {"magnet_cases": str(len(limits))}
