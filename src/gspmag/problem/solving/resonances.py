"""What `gspmag spectrum` reads from the results of a run, and what it writes."""

import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from gspmag import analysis, plot
from gspmag.analysis.spectra import FEWEST
from gspmag.errors import InputError, InputWarning
from gspmag.io import pictures
from gspmag.io.atomic import replacing
from gspmag.io.ovf import read_field, read_ovf
from gspmag.io.tables import read_table
from gspmag.problem.solving.folder import Folder


class Resonances:
    def __init__(self, source: Path, columns: list[str], stage: int | None, most: int) -> None:
        self._folder = Folder(source if source.is_dir() else source.parent)
        self._source = self._folder.table if source.is_dir() else source
        self._columns, self._stage = columns, stage
        table, foreign = read_table(self._source)
        try:
            self._table = self._one_run(table, foreign)
            self._spectrum = analysis.spectrum(self._table, columns)
        except ValueError as error:
            raise InputError(f"{self._source}: {error}") from None
        self._peaks = np.sort(self._spectrum.peaks[:most])

    def _one_run(self, table: Any, foreign: bool) -> Any:
        if foreign or not {"do", "stage"} <= set(table):
            if self._stage:
                raise ValueError("--stage is for the tables of gspmag run")
            return table
        runs = [int(number) for number in table.stage[table.do == "run"].unique()]
        if not runs or (self._stage and self._stage not in runs):
            raise ValueError(f"a spectrum needs a stage that runs in time, and those are {runs}")
        self._stage = self._stage or runs[-1]
        return table[table.stage == self._stage]

    def summary(self) -> Iterator[str]:
        frequency, power = self._spectrum.frequency, self._spectrum.power
        yield f"From 0 to {frequency[-1] / 1e9:.4g} GHz, in steps of {frequency[1] / 1e9:.3g} GHz"
        for peak in self._peaks:
            amplitude = np.sqrt(power[round(peak / frequency[1])])
            yield f"peak at {peak / 1e9:7.3f} GHz, amplitude {amplitude:.2g}"
        if not len(self._peaks):
            yield "There is no peak"

    def _draw_spectrum(self, ax: Any) -> None:
        frequency, power = self._spectrum.frequency[1:] / 1e9, self._spectrum.power[1:]
        ax.plot(frequency, power)
        ax.set(xlabel="f (GHz)", ylabel=f"power of {', '.join(self._columns)}", xlim=(0, None))
        if len(self._peaks):
            ax.set_yscale("log")
            ax.set_xlim(0, min(frequency[-1], 2e-9 * self._peaks[-1]))
            ax.set_ylim(max(power.min(), 1e-9 * power.max()), 30 * power.max())
        for peak in self._peaks / 1e9:
            top = peak, power[np.abs(frequency - peak).argmin()]
            label = {"textcoords": "offset points", "ha": "center", "rotation": 90, "size": "small"}
            ax.annotate(f"{peak:.2f}", top, (0, 4), **label)

    def _modes(self, axis: str, index: int | None) -> list[pictures.Panel]:
        """None, with a warning, where the snapshots cannot show them."""
        ours = self._stage and self._source == self._folder.table
        files = self._folder.snapshots(self._stage or 0) if ours else {}
        try:
            if len(files) < FEWEST:
                raise ValueError(
                    f"that needs {FEWEST} snapshots or more, from snapshot_every, not {len(files)}"
                )
            times = self._table.t_s.to_numpy()[list(files)]
            highest = 0.5 / np.diff(times).max(initial=1e-300)
            shown = self._peaks[self._peaks < highest] if self._peaks[0] < highest else self._peaks
            modes = analysis.mode(
                (read_field(file).values for file in files.values()), times, shown
            )
        except (ValueError, IndexError) as error:
            warnings.warn(f"no mode is mapped: {error}", InputWarning, stacklevel=1)
            return []
        if len(shown) < len(self._peaks):
            message = f"the snapshots are too far apart to map a mode above {highest / 1e9:.4g} GHz"
            warnings.warn(message, InputWarning, stacklevel=1)
        mesh = read_ovf(next(iter(files.values())))[0]

        def panel(frequency: float, amplitudes: Any, ax: Any) -> None:
            plot.mode(mesh, amplitudes, axis, index, ax)
            ax.set_title(f"{frequency / 1e9:.2f} GHz, {ax.get_title()}")

        return [partial(panel, *each) for each in zip(shown, modes, strict=True)]

    def write(self, out: Path | None, axis: str, index: int | None) -> list[Path]:
        folder = Folder(out or self._folder.path)
        table, picture, maps = folder.spectrum, folder.picture("spectrum"), folder.picture("modes")
        if table.exists() and not table.read_bytes().startswith(b"f_Hz,power,peak\n"):
            raise InputError(f"{table}: exists, and is no spectrum of ours. Choose another --out")
        folder.path.mkdir(parents=True, exist_ok=True)
        frequency, power = self._spectrum.frequency, self._spectrum.power
        peaks = {round(peak / frequency[1]): f"{peak:.9g}" for peak in self._peaks}
        rows = [f"{f:.9g},{power[n]:.9g},{peaks.get(n, '')}\n" for n, f in enumerate(frequency)]
        with replacing(table) as file:
            file.write("".join(["f_Hz,power,peak\n", *rows]).encode())
        pictures.save(picture, self._draw_spectrum)
        if not len(self._peaks) or not (panels := self._modes(axis, index)):
            return [table, picture]
        try:
            pictures.save(maps, *panels, columns=2)
        except ValueError as error:
            raise InputError(f"{self._source}: {error}") from None
        return [table, picture, maps]
