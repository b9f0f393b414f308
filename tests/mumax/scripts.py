"""Runs scripts within the test's own process."""

import numpy as np
import pandas as pd

from gspmag.mumax import command

MAGNET = """\
SetGridSize(6, 5, 2)
SetCellSize(4e-9, 5e-9, 3e-9)
Msat = 8e5
Aex = 1.3e-11
alpha = 0.1
m = Uniform(1, 0.2, 0.1)
"""


def run_text(folder, text, name="script", **options):
    """Into NAME.out. Returns the lines that it prints."""
    path, printed = folder / f"{name}.mx3", []
    path.write_text(text, "utf-8")
    quietly = {"threads": 1, "pictures": False, "progress": False, "show": printed.append}
    command.run(path, path.with_suffix(".out"), **quietly | options)
    return [line.removeprefix("//") for line in printed]


def numbers(folder, text, **options):
    """All that it prints, in one array."""
    words = " ".join(run_text(folder, text, **{"force": True} | options))
    return np.array(words.replace("[", " ").replace("]", " ").split(), float)


def table(folder, name="script"):
    return pd.read_csv(folder / f"{name}.out" / "table.txt", sep="\t")
