"""A magnet described twice: as a problem file, and as the same calls in Python."""

import json

import numpy as np
import pandas as pd

import gspmag as gs

CELLS, CELL = (8, 6, 3), (2e-9, 2.5e-9, 1.5e-9)
DURATION, EVERY = 2e-12, 1e-12


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(part)}" for key, part in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


class Case:
    """A wall in a small block, and its `features` by name. All is moved `shift` cells along y."""

    def __init__(self, features, seed, periodic="", shift=0):
        self.names, self.shift, self.rng = set(features), shift, np.random.default_rng(seed)
        periodic = "".join(a for a in "xyz" if a in periodic or f"periodic_{a}" in features)
        self.mesh = mesh = gs.Mesh(CELLS, CELL, periodic)
        start = {"first": [0, 0, 1], "wall": [0.6, 0.8, 0], "width": 2.5e-9, "offset": 4e-9}
        self.constants = {"Ms": 8e5, "A": 1.3e-11, "alpha": 0.2}
        self.m, self.options = gs.states.wall(mesh, **start), {}
        self.outline = self.solid = gs.shapes.box(mesh)
        self.bonds, self.regions = [], {}
        self.terms, self.drives, self.observers = {}, {}, []
        self.stepping, self.later, self.at_rest = {}, [], []
        run = {"do": "run", "duration": DURATION, "every": EVERY}
        self.runs = [run | {"B": [0.02, -0.03, 0.05], "term": {}}, run | {"term": {}}]
        self.file = {
            "mesh": {"cells": list(CELLS), "cell_size": list(CELL), "periodic": periodic},
            "material": dict(self.constants),
            "initial": {"state": "wall", **start},
            "stage": list(self.runs),
            **{group: {} for group in ("region", "term", "bond", "solver")},
        }
        for add in features.values():
            add(self)

    @property
    def fill(self):
        return self.outline & self.solid

    def text(self):
        return "".join(f"{key} = {toml(value)}\n" for key, value in self.file.items())

    def about(self, value):
        return value * self.rng.uniform(0.7, 1.3)

    def direction(self):
        return self.rng.uniform(0.3, 1, 3).tolist()

    def rolled(self, values):
        return np.roll(values, self.shift, 1)

    def region(self, name, keys=(), **cells):
        """A box between these faces of cells, as a mask."""
        spans = {a: [n * CELL["xyz".index(a)] for n in ends] for a, ends in cells.items()}
        self.file["region"][name] = spans | dict(keys)
        if "y" in spans:
            spans["y"] = [end + self.shift * CELL[1] for end in spans["y"]]
        self.regions[name] = gs.shapes.box(self.mesh, **spans)[..., 0]
        return self.regions[name]

    def within(self, name, **cells):
        """The magnetic cells of a new region."""
        return self.region(name, **cells) & (np.asarray(self.fill)[..., 0] > 0)

    def constant(self, **values):
        self.file["material"] |= values
        self.constants |= values

    def term(self, kind, term, **keys):
        """One with no energy is there only in the runs."""
        name = f"own_{len(self.terms) + len(self.drives)}"
        (self.terms if term.has_energy else self.drives)[name] = term
        (self.file if term.has_energy else self.runs[0])["term"][name] = {"kind": kind, **keys}

    def rest(self, table, call):
        off = {name: {"on": False} for name in self.drives}
        self.file["stage"].append(table | {"term": off})
        self.at_rest.append(call)

    def simulation(self, **options):
        return gs.Simulation(
            self.mesh,
            gs.Material(**self.constants, bonds=self.bonds),
            self.m,
            self.runs[0]["B"],
            shape=self.fill,
            terms=self.terms.values(),
            progress=False,
            **self.options | options,
        )

    def solved(self):
        """The simulation at the end, and the rows of all its stages."""
        sim, tables = self.simulation(), []
        sim.terms += self.drives.values()
        for run, changes in zip(self.runs, ([], self.later), strict=True):
            for change in changes:
                change(sim)
            watched = {"observers": self.observers, "until": run.get("until")}
            tables.append(sim.run(DURATION, EVERY, **watched, **self.stepping))
        if self.at_rest:
            sim.terms = [term for term in sim.terms if term.has_energy]
        tables += [pd.DataFrame(call(sim)) for call in self.at_rest]
        return sim, pd.concat(tables, ignore_index=True)
