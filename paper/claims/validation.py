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


def claims(results: Results) -> Iterator[Claim]:
    for name, claim in _CLAIMS.items():
        rows = validation.compared(results, name)
        shares = (rows.value - rows.reference).abs() / rows.allowed
        measured = shares.set_axis(rows.case + ", " + rows.quantity).to_dict()
        criterion = "each difference, over the one that the config allows, at most 1"
        yield judge(name, claim, "", measured, criterion, near(0, 1), "{:.2g}", source="gspmag")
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


if __name__ == "__main__":
    given, (output,), _ = command_line()
    table = pd.DataFrame(claims(given)).assign(caveat=given.caveat)
    table.to_csv(output, index=False, lineterminator="\n")
