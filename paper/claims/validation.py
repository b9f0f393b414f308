"""Writes the claims.csv of the target `validation`."""

from collections.abc import Iterator

import pandas as pd

from paper.claims import Claim, judge, near
from paper.folder import Results, command_line, label
from paper.measures import validation

_CLAIMS = {
    "pinning": "A pinned wall comes free at the field of the closed form",
    "dmi": "The DMI problem agrees with OOMMF",
    "kittel": "A periodic film resonates at Kittel's frequency",
    "currents": "Standard problem 5 and the spin valve agree with their published results",
    "langevin": "Free spins follow Langevin's function",
}
_BY_CRITERION = {
    "mode_frequency": "The modes have the frequencies of Kittel, magnum.np and a dense matrix",
    "decay_rate": "The modes decay as Kittel's formula and a dense matrix say",
    "curvature": "The lowest curvature is that of the closed form and of a dense matrix",
    "grain_barrier": "A grain's barrier is Ku V (1 - h)^2",
    "wire_barrier": "A thin wire's barrier is the energy of a wall",
    "vanishing_field": "A grain's state vanishes at the field of Stoner and Wohlfarth",
    "gated_spin": "One spin under a gated Ku follows scipy's solve_ivp",
    "rest_angle": "A sheared cell, and two cells with a negative bond, rest at their closed forms",
    "wall_speed": "A wall in a moving window keeps Walker's speed",
    "oersted": "The field of a long round wire follows Ampere's law",
    "volume": "A disk with smooth edges has its true volume",
}


def _within_the_gaps(name: str, claim: str, rows: pd.DataFrame) -> Claim:
    shares = (rows.value - rows.reference).abs() / rows.allowed
    measured = shares.set_axis(rows.case + ", " + rows.quantity).to_dict()
    criterion = "each difference, over the one that the config allows, at most 1"
    return judge(name, claim, "", measured, criterion, near(0, 1), "{:.2g}", source="gspmag")


def claims(results: Results) -> Iterator[Claim]:
    for name, claim in _CLAIMS.items():
        yield _within_the_gaps(name, claim, validation.compared(results, name))
    margin = results.criteria["full_equation_order"]
    for magnet, rows in validation.magnet_orders(results).groupby("magnet", sort=False):
        yield judge(
            f"order_{magnet}",
            f"The Gauss-Seidel schemes converge with order 1 on the {magnet}",
            "",
            {f"{label(s)}, alpha {alpha:g}": slope for (_, s, alpha), slope in rows.slope.items()},
            f"each fitted slope within {margin:g} of 1",
            near(1, margin),
            source="gspmag",
        )
    for experiment in filter(results.has, validation.WITH_REFERENCES):
        for name, rows in validation.compared(results, experiment).groupby("criterion", sort=False):
            yield _within_the_gaps(name, _BY_CRITERION[name], rows)


if __name__ == "__main__":
    given, (output,), _ = command_line()
    table = pd.DataFrame(claims(given)).assign(caveat=given.caveat)
    table.to_csv(output, index=False, lineterminator="\n")
