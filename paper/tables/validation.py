"""Each result of the physics beyond the paper, beside its reference."""

import pandas as pd

from paper.folder import Results
from paper.measures import validation
from paper.tables.write import main
from paper.wording import digits

_NAMES = {
    "pinning": "wall pinning by {}",
    "dmi": "DMI in {}",
    "kittel": "Kittel's mode of a periodic {}",
    "currents": "{}",
    "langevin": "free spins in {}",
}
# The unit, its size, and the digits.
_UNITS = {
    "field": (" (T)", 1, ".3f"),
    "radius": (" (nm)", 1e-9, ".3f"),
    "frequency": (" (GHz)", 1e9, ".4f"),
}


def build(results: Results) -> pd.DataFrame:
    rows = []
    for name in validation.EXPERIMENTS:
        for row in validation.compared(results, name).itertuples():
            plain = "", 1, ".4f" if name == "langevin" else ".6f"
            unit, size, layout = _UNITS.get(row.quantity, plain)
            numbers = (digits(x / size, layout) for x in (row.value, row.reference, row.allowed))
            agrees = "yes" if abs(row.value - row.reference) <= row.allowed else "no"
            case = _NAMES[name].format(row.case.replace("rk45", "RK45"))
            rows.append([case, row.quantity + unit, *numbers, agrees])
    columns = ["problem", "quantity", "gspmag", "reference", "allowed gap", "agrees"]
    return pd.DataFrame(rows, columns=columns)


if __name__ == "__main__":
    main(build)
