"""The resonances of all the points of a sweep, side by side."""

import csv
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gspmag.errors import InputError, InputWarning
from gspmag.io import pictures
from gspmag.io.atomic import replacing
from gspmag.io.quoting import as_cell, as_label
from gspmag.problem.solving.resonances import Resonances
from gspmag.sweep.listing import Listed

_COLUMNS = ["f_Hz", "width_Hz", "amplitude", "folder"]
_MOST_CURVES = 10


class Spectra:
    def __init__(self, folder: Path, points: list[Listed], *options: Any) -> None:
        """`options` are those of `Resonances`."""
        self._folder, self._found, faults = folder, [], []
        for point in points:
            try:
                if not point.finished:
                    raise InputError("it has not finished")
                self._found.append((point, Resonances(point.folder, *options)))
            except InputError as error:
                faults.append(f"at the point {point.label}: {error}")
        if not self._found:
            raise InputError(f"{folder}: no point of this sweep has a spectrum; {faults[0]}")
        if faults:
            message = f"{len(faults)} of {len(points)} points have no spectrum; {faults[0]}"
            warnings.warn(message, InputWarning, stacklevel=1)

    def summary(self) -> Iterator[str]:
        for point, found in self._found:
            yield f"{point.label}, in {point.folder}"
            yield from (f"  {line}" for line in found.summary())

    def _draw_peaks(self, ax: Any) -> None:
        """Against the column with the most values, if those are numbers."""
        points = [point for point, _ in self._found]
        key = max(points[0].values, key=lambda key: len({p.values.get(key) for p in points}))
        try:
            places: list[Any] = [float(point.values[key]) for point in points]
            ax.set_xlabel(as_label(f"{key} (SI)"))
        except (KeyError, ValueError):
            places = [as_label(point.label) for point in points]
            ax.tick_params(axis="x", labelrotation=20)
        for place, (_, found) in zip(places, self._found, strict=True):
            f, widths, heights = np.reshape(found.peaks, (-1, 3)).T
            ax.errorbar([place] * len(f), f / 1e9, widths / 2e9, fmt="none", ecolor="C0")
            areas = 4 + 36 * (heights / heights.max(initial=0)) ** 0.5
            ax.scatter([place] * len(f), f / 1e9, areas, "C0")
        ax.set_ylabel("peaks and their widths (GHz)")

    def _draw_curves(self, ax: Any) -> None:
        for point, found in self._found:
            frequency, power = found.spectrum.frequency[1:] / 1e9, found.spectrum.power[1:]
            ax.plot(frequency, power, label=as_label(point.label), linewidth=1)
        ax.set(xlabel="f (GHz)", ylabel=as_label(f"power of {', '.join(found.columns)}"))
        if peaks := [peak for _, each in self._found for peak in each.peaks]:
            highest, _, strongest = np.max(peaks, axis=0)
            ax.set(yscale="log", xlim=(0, min(frequency[-1], 2e-9 * highest)))
            ax.set_ylim(1e-7 * strongest, 5 * strongest)
        ax.legend(fontsize="x-small")

    def write(self, out: Path | None) -> list[Path]:
        folder = out or self._folder
        table, picture = folder / "spectra.csv", folder / "spectra.png"
        ending = ",".join(_COLUMNS).encode()
        if table.exists() and not table.read_bytes().partition(b"\n")[0].endswith(ending):
            raise InputError(f"{table}: exists, and is no table of ours. Choose another --out")
        keys = list(dict.fromkeys(key for point, _ in self._found for key in point.values))
        rows: list[list[Any]] = [[*keys, *_COLUMNS]]
        for point, found in self._found:
            values = [point.values.get(key, "") for key in keys]
            where = point.folder.relative_to(self._folder).as_posix()
            for f, width, height in found.peaks:
                rows.append([*values, f"{f:.9g}", f"{width:.4g}", f"{height**0.5:.4g}", where])
        content = io.StringIO()
        csv.writer(content, lineterminator="\n").writerows(map(as_cell, row) for row in rows)
        table.parent.mkdir(parents=True, exist_ok=True)
        with replacing(table) as file:
            file.write(content.getvalue().encode())
        curves = [self._draw_curves] * (len(self._found) <= _MOST_CURVES)
        pictures.save(picture, self._draw_peaks, *curves)
        return [table, picture]
