"""What others have published, to compare with."""

from pathlib import Path

import pandas as pd

# Li, Xie, Du, Chen and Wang: Table 1, and the counts of FFTs in their text.
SOLVES = {"gspm": 7, "a": 5, "b": 3}
FFTS_IN_TABLE = {"gspm": 4, "a": 3, "b": 3}
FFTS_IN_TEXT = {"gspm": 6, "a": 5, "b": 3}
SAVINGS = {"a": 2 / 7, "b": 4 / 7}
SWITCH_FIELD = 9e-3  # tesla

# Their Tables 2 to 5: ratio-A and ratio-B in each column.
RATIOS = {
    "1d_time_printed": {
        "T/1250": (0.38, 0.58),
        "T/2500": (0.36, 0.59),
        "T/5000": (0.34, 0.60),
        "T/10000": (0.28, 0.59),
    },
    "1d_space_printed": {
        "1/100": (0.28, 0.56),
        "1/120": (0.29, 0.57),
        "1/140": (0.28, 0.57),
        "1/160": (0.23, 0.53),
    },
    "3d_time_printed": {
        "T/10": (0.35, 0.60),
        "T/20": (0.36, 0.62),
        "T/40": (0.39, 0.63),
        "T/80": (0.42, 0.65),
    },
    "3d_space_printed": {
        "1/6": (0.27, 0.57),
        "1/8": (0.29, 0.58),
        "1/10": (0.28, 0.58),
        "1/12": (0.29, 0.58),
    },
}

# muMAG problem 2, in M. Donahue's submission: by d / l_ex, Hc / Ms and the remanent mx and my.
PROBLEM2 = {
    1: (0.05704, 1.0, 0.0),
    10: (0.05454, 0.9989, 0.0),
    20: (0.04991, 0.9701, 0.0819),
    30: (0.04594, 0.9627, 0.0756),
}
# muMAG problem 3: L / l_ex, and Martins' submission by the cells along an edge.
PROBLEM3 = 8.47
PROBLEM3_BY_GRID = {10: 8.4073, 20: 8.4528, 30: 8.4635}
# Baker et al., JMMM 421, 428 (2017), in Hz.
RESONANCE_PEAKS = (8.25e9, 11.25e9)
# muMAG problem 4 by OOMMF 2.1a0: mean m of the start, and the time at which mx first is 0.
PROBLEM4_START = (0.9672077, 0.1248211, 0.0)
PROBLEM4_FIRST_ZERO = {1: 138.7e-12, 2: 137.3e-12}


def problem4(field: int) -> pd.DataFrame:
    folder = Path(__file__).parents[1] / "experiments" / "reference"
    return pd.read_csv(folder / f"sp4_field{field}.csv", comment="#")
