"""The paper's film, and what its experiments share."""

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.job import Parameters
from gspmag import states


def material(p: Parameters) -> gs.Material:
    # The paper's equation is in the Landau-Lifshitz form, and the solver's in Gilbert's.
    gamma = p["gamma"] * (1 + p["alpha"] ** 2)
    # Read literally, the paper's epsilon and Q are half the usual ones.
    share = 0.5 if p.get("convention") == "literal" else 1
    return gs.Material(p["Ms"], share * p["A"], p["alpha"], share * p["Ku"], p["easy_axis"], gamma)


def simulation(p: Parameters, threads: int, striped: bool) -> gs.Simulation:
    mesh = gs.Mesh(p["cells"], p["cell_size"])
    m = states.stripes(mesh) if striped else (1, 0, 0)
    return gs.Simulation(mesh, material(p), m, threads=threads, precision=p["precision"])


def falling_fields(p: Parameters) -> list[float]:
    outer = sorted(p["outer_fields"], reverse=True)
    steps = round(p["inner_field"] / p["inner_step"])
    inner = [round(n * p["inner_step"], 12) for n in range(steps, -steps - 1, -1)]
    return [*outer, *inner, *(-B for B in reversed(outer))]


def sweep(
    p: Parameters, fields: list[float], threads: int, checkpoint: gs.Checkpoint | None
) -> pd.DataFrame:
    """From the uniform state through the fields along x, by the scheme or by the minimiser."""
    sim = simulation(p, threads, striped=False)
    tilt = np.radians(p.get("tilt_degrees", 0))
    vectors = [(B * np.cos(tilt), B * np.sin(tilt) + 0.0, 0) for B in fields]
    if p["scheme"] == "minimize":
        how = {"torque": p["torque"], "max_evaluations": p["max_evaluations"]}
    else:
        steady = gs.SteadyState(p["energy_change"], p["window"], p["energy_floor"], p["max_steps"])
        how = {"scheme": p["scheme"], "dt": p["dt"], "steady": steady}
    table = sim.hysteresis(vectors, checkpoint=checkpoint, **how)
    turn = fields.index(min(fields))
    table.insert(0, "B_T", fields)
    table.insert(0, "branch", np.where(table.index <= turn, "falling", "rising"))
    return table
