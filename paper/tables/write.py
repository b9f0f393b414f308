"""A table as CSV and as LaTeX, with the same digits in both."""

from collections.abc import Callable

import pandas as pd

from paper.folder import command_line
from paper.wording import digits


def main(build: Callable[..., pd.DataFrame]) -> None:
    results, (csv, latex), arguments = command_line()
    table = build(results, *arguments).map(digits)
    if results.caveat:
        table.loc[len(table)] = [results.caveat, *[""] * (table.shape[1] - 1)]
    table.to_csv(csv, index=False, lineterminator="\n")
    table.to_latex(latex, index=False, escape=True, column_format="l" + "r" * (table.shape[1] - 1))
