"""What `gspmag spectrum` and `gspmag dispersion` find in the results of a run, and write."""

import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from gspmag import analysis, plot
from gspmag.analysis.sampling import spacing
from gspmag.analysis.spectra import warn_of_aliases
from gspmag.errors import InputError, InputWarning
from gspmag.io import folders, pictures
from gspmag.io.ovf import read_ovf
from gspmag.io.quoting import as_label
from gspmag.io.tables import MAGNETISATION, MEAN
from gspmag.problem.solving.folder import Folder
from gspmag.problem.solving.records import Record, snapshots_in, unit_states, write_csv

_NARROWEST = 0.01  # of a bin: a width below it is not told from 0


class Resonances:
    def __init__(
        self, source: Path, columns: list[str] | None, stage: int | None, most: int, window: str
    ) -> None:
        self._record = record = Record(source, stage)
        only_M = "mx" not in record.table and MAGNETISATION[0] in record.table
        self.columns = columns or (MAGNETISATION if only_M else MEAN)
        record.table.attrs["frequencies"] = record.signal_frequencies()
        try:
            self.spectrum = found = analysis.spectrum(record.table, self.columns, window)
        except ValueError as error:
            raise InputError(f"{record.source}: {error}") from None
        # The frequency, the width and the height of the strongest, by frequency.
        self.peaks = sorted(zip(found.peaks[:most], found.widths, found.heights, strict=False))

    def summary(self) -> Iterator[str]:
        highest, step = self.spectrum.frequency[[-1, 1]]
        window = f"with the {self.spectrum.window} window"
        yield f"From 0 to {highest / 1e9:.4g} GHz, in steps of {step / 1e9:.3g} GHz, {window}"
        for peak, width, height in self.peaks:
            least = _NARROWEST * step
            wide = f"{width / 1e6:.4g}" if width > least else f"below {least / 1e6:.2g}"
            yield f"peak at {peak / 1e9:7.3f} GHz, amplitude {height**0.5:.2g}, width {wide} MHz"
        if not self.peaks:
            yield "There is no peak. A line needs two periods or more to show as one"

    def _draw_spectrum(self, ax: Any) -> None:
        frequency, power = self.spectrum.frequency[1:] / 1e9, self.spectrum.power[1:]
        ax.plot(frequency, power)
        ylabel = as_label(f"power of {', '.join(self.columns)}")
        ax.set(xlabel="f (GHz)", ylabel=ylabel, xlim=(0, None))
        if self.peaks:
            ax.set_yscale("log")
            ax.set_xlim(0, min(frequency[-1], 2e-9 * self.peaks[-1][0]))
            ax.set_ylim(max(power.min(), 1e-9 * power.max()), 30 * power.max())
        for peak, _, height in self.peaks:
            top = peak / 1e9, height
            ax.plot(*top, "k.", markersize=4)  # off the curve if only the other window shows it
            label = {"textcoords": "offset points", "ha": "center", "rotation": 90, "size": "small"}
            ax.annotate(f"{peak / 1e9:.2f}", top, (0, 5), **label)

    def _modes(self, axis: str, index: int | None) -> list[pictures.Panel]:
        """None, with a warning, where the snapshots cannot show them."""
        peaks = np.array([peak for peak, _, _ in self.peaks])
        try:
            files, times = self._record.snapshots()
            highest = 0.5 / spacing(times)
            shown = peaks[peaks < highest] if peaks[0] < highest else peaks
            modes = analysis.mode(unit_states(files), times, shown)
        except ValueError as error:
            warnings.warn(f"no mode is mapped: {error}", InputWarning, stacklevel=1)
            return []
        if len(shown) < len(peaks):
            message = f"the snapshots are too far apart to map a mode above {highest / 1e9:.4g} GHz"
            warnings.warn(message, InputWarning, stacklevel=1)
        return pictures.mode_panels(read_ovf(files[0])[0], modes, shown, axis, index)

    def write(self, out: Path | None, axis: str, index: int | None) -> list[Path]:
        folder = Folder(out) if out else self._record.folder
        table, picture, maps = folder.spectrum, folder.picture("spectrum"), folder.picture("modes")
        frequency, power = self.spectrum.frequency, self.spectrum.power
        peaks = {round(f / frequency[1]): f"{f:.9g},{width:.4g}" for f, width, _ in self.peaks}
        rows = [f"{f:.9g},{power[n]:.9g},{peaks.get(n, ',')}" for n, f in enumerate(frequency)]
        write_csv(table, "f_Hz,power,peak,width_Hz", rows, earlier_header="f_Hz,power,peak")
        pictures.save(picture, self._draw_spectrum)
        if not self.peaks or not (panels := self._modes(axis, index)):
            return [table, picture]
        try:
            pictures.save(maps, *panels, columns=2)
        except ValueError as error:
            raise InputError(f"{self._record.source}: {error}") from None
        return [table, picture, maps]


def write_dispersion(
    source: Path, out: Path | None, along: str | None, stage: int | None, window: str
) -> list[Path]:
    """By default along the axis with the most cells."""
    if not source.is_dir():
        raise InputError(f"{source}: a dispersion needs the folder of a run, with its snapshots")
    is_ours = Folder(source).table.exists() or not folders.states_in(source) or stage
    record = Record(source, stage) if is_ours else None
    try:
        files, times = record.snapshots() if record else snapshots_in(source)
        mesh = read_ovf(files[0])[0]
        axis = along or "xyz"[np.argmax(mesh.cells)]
        found = analysis.dispersion(mesh, unit_states(files), times, axis, window)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{source}: {error}") from None
    if record:
        warn_of_aliases(record.signal_frequencies(), spacing(times), "snapshots", "snapshot_every")
    table, picture = (out or source) / "dispersion.csv", (out or source) / "dispersion.png"
    strongest = zip(found.k, found.ridge, found.power[2:].max(axis=0), strict=True)
    rows = [f"{k:.9g},{f:.9g},{power:.4g}" for k, f, power in strongest if not np.isnan(f)]
    write_csv(table, "k_rad_per_m,f_Hz,power", rows)
    pictures.save(picture, partial(plot.dispersion, found))
    return [table, picture]
