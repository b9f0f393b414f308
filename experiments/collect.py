"""Joins the tables of an experiment's jobs: collect.py OUTPUT PART..."""

import sys

import pandas as pd

if __name__ == "__main__":
    output, *parts = sys.argv[1:]
    # As text, so that every digit stays as the job wrote it.
    tables = [pd.read_csv(part, dtype=str, keep_default_na=False) for part in parts]
    pd.concat(tables).to_csv(output, index=False, lineterminator="\n")
