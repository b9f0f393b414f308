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
    """Steps of `inner_step` from `inner_start` to -`inner_field`; the outer fields elsewhere."""
    step, start = p["inner_step"], min(p["inner_start"], p["inner_field"])
    counts = range(round(start / step), -round(p["inner_field"] / step) - 1, -1)
    inner = [round(n * step, 12) + 0.0 for n in counts]
    outer = [0.0, *p["outer_fields"], *(-B for B in p["outer_fields"])]
    coarse = [B for B in outer if not (inner and inner[-1] <= B <= inner[0])]
    return sorted({*inner, *coarse}, reverse=True)


def along_tilt(B: float, tilt_degrees: float) -> tuple[float, float, float]:
    tilt = np.radians(tilt_degrees)
    return B * np.cos(tilt), B * np.sin(tilt) + 0.0, 0.0


def sweep(
    p: Parameters, fields: list[float], threads: int, checkpoint: gs.Checkpoint | None
) -> pd.DataFrame:
    """From the uniform state through the fields, by the scheme or by the minimiser."""
    sim = simulation(p, threads, striped=False)
    vectors = [along_tilt(B, p["tilt_degrees"]) for B in fields]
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
