"""Pictures of tables, and of the energy along a path."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from gspmag.io.quoting import as_label

Array = NDArray[Any]
Table = Mapping[str, Any]  # such as a DataFrame

_KT = 1.380649e-23 * 300  # joules


def axes_for(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    return ax


def _columns(table: Table, *names: str) -> Array:
    if missing := [name for name in names if name not in table]:
        raise ValueError(f"the table has no column {', '.join(missing)}")
    return np.array([table[name] for name in names], float)


def _against_time(table: Table, labels: dict[str, str], scale: float, ax: Axes | None) -> Axes:
    columns = _columns(table, "t_s", *labels)
    clock_set_back = np.flatnonzero(np.diff(columns[0]) < 0) + 1
    t, *curves = np.insert(columns, clock_set_back, np.nan, axis=1)  # which breaks the lines
    ax = axes_for(ax)
    for label, values in zip(labels.values(), curves, strict=True):
        ax.plot(t * 1e9, values * scale, label=label, marker="." if len(t) < 20 else "")
    ax.set_xlabel("t (ns)")
    ax.legend()
    return ax


def mean_m(table: Table, ax: Axes | None = None) -> Axes:
    ax = _against_time(table, {f"m{i}": f"m{i}" for i in "xyz"}, 1, ax)
    ax.set_ylabel("mean m")
    return ax


def energies(table: Table, ax: Axes | None = None) -> Axes:
    names = [name for name in table if name.startswith("E_")] or ["E_total_J"]
    ax = _against_time(table, {name: as_label(name[2:-2]) for name in names}, 1e18, ax)
    ax.set_ylabel("energy (aJ)")
    return ax


def loop(table: Table, ax: Axes | None = None) -> Axes:
    """m against B, both along the direction in which B varies most.

    With several Ms the mean of m is not the moment, so that is drawn too.
    """
    B, m = _columns(table, "Bx_T", "By_T", "Bz_T"), _columns(table, "mx", "my", "mz")
    spread = np.cov(B, bias=True) if np.ptp(B, axis=1).any() else B @ B.T
    direction = np.linalg.eigh(spread).eigenvectors[:, -1]
    direction = direction * np.sign(direction[np.abs(direction).argmax()])
    field, mean, ax = 1e3 * direction @ B, direction @ m, axes_for(ax)
    (line,) = ax.plot(field, mean, marker=".")
    if has_moment := "moment_x" in table:
        moment = direction @ _columns(table, "moment_x", "moment_y", "moment_z")
        line.set_label("mean m")
        ax.plot(field, moment, marker=".", label="moment, as a share of saturation")
        ax.legend()
    failed = ~np.asarray(table.get("converged", True), bool)
    if failed.any():
        ax.plot(field[failed], mean[failed], "rx", label="not converged")
        ax.legend()
    along = ", ".join(f"{round(entry, 2) + 0:g}" for entry in direction)
    ax.set(xlabel=f"B along ({along}) (mT)", ylabel="along B" if has_moment else "mean m along it")
    return ax


def path(energies: ArrayLike, ax: Axes | None = None) -> Axes:
    """The `energies` in joules of the states along a path, above that of the first."""
    values = np.asarray(energies, float)
    if values.ndim != 1 or len(values) < 2:
        raise ValueError(f"energies must be two numbers or more, not of the shape {values.shape}")
    rise, ax = (values - values[0]) * 1e18, axes_for(ax)
    ax.plot(rise, marker="o")
    ax.plot(rise.argmax(), rise.max(), "r*", markersize=13)
    ax.set(xlabel="state along the path", ylabel="energy above the start (aJ)")
    ax.locator_params(axis="x", integer=True)
    in_kT = (lambda aJ: aJ * 1e-18 / _KT, lambda kT: kT * _KT * 1e18)
    ax.secondary_yaxis("right", functions=in_kT).set_ylabel("in kT at 300 K")
    return ax
