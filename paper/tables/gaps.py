"""Values of the validation beside their references, with the gap and what the config allows."""

from itertools import chain

import pandas as pd

from paper.folder import Results
from paper.measures import validation
from paper.tables.write import main
from paper.wording import digits, significant

_NAMES = {
    "cell": "periodic cell",
    "resonance": "resonance problem",
    "mixed": "two materials, hole, DMI",
}
# By a quantity's first word: the unit, and its size.
_UNITS = {
    "curvature": (" (T)", 1),
    "frequency": (" (GHz)", 1e9),
    "decay": (" (1/ns)", 1e9),
    "barrier": (" (aJ)", 1e-18),
    "vanishing": (" (T)", 1),
    "angle": (" (rad)", 1),
    "speed": (" (m/s)", 1),
    "H": (" (kA/m)", 1e3),
    "volume": (" (nm³)", 1e-27),
}


def build(results: Results, *experiments: str) -> pd.DataFrame:
    rows = []
    tables = (validation.compared(results, name) for name in filter(results.has, experiments))
    for row in chain.from_iterable(table.itertuples() for table in tables):
        unit, size = _UNITS.get(row.quantity.split()[0].rstrip(","), ("", 1))
        numbers = (significant(x / size, 6) for x in (row.value, row.reference))
        share, limit = abs(row.value - row.reference) / row.allowed, results.criteria[row.criterion]
        gap = "< 1e-09" if share * limit < 1e-9 else digits(share * limit, ".1e")
        verdict = gap, digits(limit, ".0e"), "yes" if share <= 1 else "no"
        rows.append([_NAMES.get(row.case, row.case), row.quantity + unit, *numbers, *verdict])
    columns = ["problem", "quantity", "gspmag", "reference", "gap", "allowed", "agrees"]
    return pd.DataFrame(rows, columns=columns)


if __name__ == "__main__":
    main(build)
