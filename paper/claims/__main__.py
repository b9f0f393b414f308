"""Writes claims.csv."""

import pandas as pd

from paper.claims import cost, film, order, solver, stability
from paper.folder import command_line

if __name__ == "__main__":
    results, (output,), _ = command_line()
    rows = [
        row for topic in (order, cost, film, stability, solver) for row in topic.claims(results)
    ]
    table = pd.DataFrame(rows).assign(caveat=results.caveat)
    table.to_csv(output, index=False, lineterminator="\n")
