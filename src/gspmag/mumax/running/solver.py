"""The `gspmag.Simulation` behind a script. It hears of changes only when something is asked."""

from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.building import Building
from gspmag.mumax.frame import Array
from gspmag.mumax.inputs import Signal
from gspmag.mumax.language.values import Live
from gspmag.mumax.world import World

QUICK = {"setting", "m", "t", "B_ext"}  # changes that need no new material and terms


class Solver:
    def __init__(self, w: World, threads: int | None, progress: bool) -> None:
        self._w, self.threads, self._progress = w, threads, progress
        self._sim: gs.Simulation | None = None
        self._building: Building
        self.is_ahead = False  # its m is newer than the world's
        self.in_time = True  # or else its terms are those for coming to rest
        self._has_plain_B = self._holds_all = False
        self._factors: list[Any] = []
        self._signals: list[Signal] = []

    def ready(self, in_time: bool | None = None) -> gs.Simulation:
        w = self._w
        factors = [f for given in w.inputs.values() for _, f in given.masks if isinstance(f, Live)]
        if (now := [factor.frozen().identity() for factor in factors]) != self._factors:
            self._factors = now
            w.changed("masks")
        if in_time not in (None, self.in_time):
            self.in_time = bool(in_time)
            if any(name in w.inputs and w.course(name) for name in ("Temp", "J")):
                w.changed("terms")
        if self._sim is None or w.stale:
            self._update(w.stale)
            w.stale.clear()
        assert self._sim is not None
        return self._sim

    def _update(self, stale: set[str]) -> None:
        w, sim = self._w, self._sim
        if sim is None or stale - QUICK or ("B_ext" in stale and not self._set_B(sim)):
            self._build(anew=bool(stale & {"mesh", "seed"}))
            return
        if "t" in stale:
            sim.t = w.t
        if "m" in stale:
            sim.m = w.m
            self._count_cells()

    def _set_B(self, sim: gs.Simulation) -> bool:
        """The short way, for a field that was uniform and steady, and still is."""
        B = self._w.by_region("B_ext")
        if is_plain := self._has_plain_B and B.is_uniform and not B.parts:
            sim.B = B.constant()
        return is_plain

    def _build(self, anew: bool) -> None:
        w = self._w
        m, building = w.m, Building(w, self.in_time)
        material, B = building.material(), building.applied()
        given = {"shape": w.fill, "frozen": building.frozen(), "demag": building.demag(), "m": m}
        given["terms"] = list(building.terms())
        if self._sim is None or anew:
            self._sim = None  # frees its memory first
            options = {"threads": self.threads, "progress": self._progress, "smooth_bonds": False}
            self._sim = gs.Simulation(w.frame.mesh, material, **given, **options)  # type: ignore[arg-type]
        else:
            self._sim.t = w.t
            self._sim.configure(material=material, **given)
        self._sim.t, self._sim.B = w.t, (0, 0, 0) if B is None else B
        self._sim.precession = w["DoPrecess"]
        self._building, self._has_plain_B = building, isinstance(B, tuple)
        self._signals = [signal for signal in building.signals if signal.samples]
        self._count_cells()

    def _count_cells(self) -> None:
        w = self._w
        self._present = w.m.any(axis=-1) & self._building.magnetic
        self._holds_all = bool(np.all(self._present == (True if w.fill is None else w.fill > 0)))

    @property
    def follows_time(self) -> bool:
        return bool(self._building.signals)

    @property
    def samples(self) -> bool:
        return bool(self._signals)

    def sample(self) -> None:
        """Expressions in t that also ask about the magnet, or draw at random, do so once a step."""
        for signal in self._signals:
            signal.sample()

    def consulted(self) -> None:
        """The script reads a quantity, which only a rehearsal needs to know."""

    def moved(self) -> None:
        self.is_ahead = True
        self._w.answers.clear()

    def hand_over(self) -> None:
        if self.is_ahead and self._sim is not None:
            m, magnetic = self._sim.m, self._building.magnetic[..., None]
            self._w.own_m = m if magnetic.all() else np.where(magnetic, m, self._w.own_m)  # type: ignore[arg-type]
            self.is_ahead = False

    def mean_m(self) -> Any:
        """Over the geometry. It does not depend on who has asked for m before."""
        w = self._w
        if self._sim is not None and self._holds_all and not w.stale:
            return self._sim.mean_m()
        return np.average(
            w.m.reshape(-1, 3), axis=0, weights=None if w.fill is None else w.fill.flat
        )

    def filled(self) -> Any:
        """How full of magnet each cell is."""
        self.ready()
        return self._present if self._w.fill is None else self._present * self._w.fill

    def _energies(self) -> dict[str, float]:
        sim = self.ready()
        return dict(self._w.recall("energies", sim.energies))

    def _among(self, terms: tuple[str, ...]) -> list[str]:
        return [name for name in self._energies() if name in terms]

    def _measured(self, name: str) -> Any:
        sim = self.ready()
        return self._w.recall(name, lambda: sim.measure(name))

    def energy(self, terms: tuple[str, ...]) -> float:
        energies = self._energies()
        return sum(energies.get(name, 0.0) for name in terms) * self._building.is_magnetic

    def density(self, terms: tuple[str, ...]) -> Array:
        parts = [self._measured(f"energy_density_{name}") for name in self._among(terms)]
        return np.asarray(sum(parts, np.zeros(self._w.frame.cells)) * self._building.is_magnetic)

    def field(self, terms: tuple[str, ...]) -> Array:
        """In tesla."""
        parts = [self._measured(f"H_{name}") for name in self._among(terms)]
        H = sum(parts, np.zeros((*self._w.frame.cells, 3)))
        return np.asarray(gs.MU0 * H * self._building.magnetic[..., None])

    def rate(self) -> Array:
        self.ready(in_time=True)
        return np.asarray(self._measured("dm_dt"))
