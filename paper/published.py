"""What others have published, to compare with."""

import math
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


# The target `validation`, by experiment, case and quantity, in SI units.
VALIDATION = {
    # The closed form in Heistracher et al., JMMM 548, 168875.
    "pinning": {
        ("A, K, Ms", "field"): 1.568,
        ("A, K", "field"): 1.089,
        ("A, Ms", "field"): 1.206,
        ("A", "field"): 0.838,
        ("K, Ms", "field"): 1.005,
        ("K", "field"): 0.565,
    },
    # By OOMMF, in the supplement to Cortes-Ortuno et al., New J. Phys. 20, 113015.
    "dmi": {
        ("1D, interfacial", "mx at the end"): 0.613452,
        ("1D, bulk", "my at the end"): 0.613452,
        ("2D", "radius"): 21.871e-9,
        ("3D, outer layer", "radius"): 14.988e-9,
        ("3D, middle layer", "radius"): 15.270e-9,
    },
    "kittel": {("film", "frequency"): 9.3098e9},
    # Problem 5 by uMagNUS with Newell's tensor, and mumax3's test std5b by OOMMF.
    "currents": {
        ("problem 5", "mean mx"): -0.234637,
        ("problem 5", "mean my"): -0.094509,
        ("problem 5", "mean mz"): 0.022943,
        ("spin valve", "mean mx"): -0.9533235,
        ("spin valve", "mean my"): -0.2799481,
        ("spin valve", "mean mz"): 0.0052809,
    },
}
# The resonance problem by a dense matrix of differences of the field, and the platelet as
# magnum.np's example of its eigensolver prints it.
_GHZ = {
    "resonance": (8.2678, 9.3994, 10.8358, 11.2296, 11.9887, 13.0408),
    "platelet": (8.2347, 10.2922, 10.3602, 12.2823, 13.6051),
}
MODES = {
    ("resonance", "curvature"): 0.105159,
    ("resonance", "frequency, strongest"): 1e9 * _GHZ["resonance"][0],
    ("resonance", "frequency, second"): 1e9 * _GHZ["resonance"][3],
} | {
    (magnet, f"frequency {number}"): 1e9 * value
    for magnet, values in _GHZ.items()
    for number, value in enumerate(values, start=1)
}


def langevin(B: float) -> float:
    """Mean m along B, for free cubes of 10 nm with Ms = 1e6 A/m at 300 K."""
    ratio = 1e6 * 1e-24 * B / (1.380649e-23 * 300)
    return 1 / math.tanh(ratio) - 1 / ratio
