"""The built-in quantities. Each is a function of a `Sample`, and its name is the function's."""

from typing import Any

import numpy as np

from gspmag.analysis import topology
from gspmag.analysis.skyrmions import vortex_core
from gspmag.analysis.walls import NotFound, angles
from gspmag.magnet.grid import Array
from gspmag.observers.registry import find, quantity
from gspmag.observers.sample import Sample

__all__ = ["find"]


@quantity("s")
def t(at: Sample) -> float:
    """The time."""
    return at.model.t


@quantity("T", "Bx By Bz")
def B(at: Sample) -> Any:
    """The applied field, `sim.B`."""
    return at.model.zeeman.tesla(at.model.t)


@quantity("1", "mx my mz", is_field=True)
def m(at: Sample) -> Array:
    """The direction of the magnetisation."""
    return at.m


@quantity("A/m", "Mx My Mz", is_field=True)
def M(at: Sample) -> Any:
    """Ms m."""
    return at.Ms[..., None] * at.m


@quantity("1", "moment_x moment_y moment_z")
def moment(at: Sample) -> Any:
    """The moment, as a share of the saturated one."""
    return at.mean(M(at)) / at.mean(at.Ms)


@quantity("1/s", "dm_dt_x dm_dt_y dm_dt_z", is_field=True)
def dm_dt(at: Sample) -> Array:
    """The rate of m, without any noise."""
    return at.rate


@quantity("A/m", "H_TERM_x H_TERM_y H_TERM_z", is_field=True)
def H_TERM(at: Sample, term: str) -> Array:
    """A term's field."""
    fields = (at.model.field(name).astype(float) for name in at.terms(term))
    return at.vectors(np.asarray(sum(fields)) * at.model.body.unit)


@quantity("A/m", "torque_TERM_x torque_TERM_y torque_TERM_z", is_field=True)
def torque_TERM(at: Sample, term: str) -> Array:
    """m x H of a term."""
    return np.cross(at.m, H_TERM(at, term))


@quantity("J/m^3", is_field=True)
def energy_density_TERM(at: Sample, term: str) -> Array:
    """A term's energy in each cell, divided by the whole cell's volume."""
    return at.numbers(sum(at.model.energy_density(name) for name in at.terms(term)))


@quantity("J")
def E_TERM(at: Sample, term: str) -> float:
    """A term's energy."""
    if at.region is None:
        return at.model.energies()[term]
    return float(energy_density_TERM(at, term).sum(where=at.region)) * at.mesh.cell_volume


@quantity("A/m")
def max_torque(at: Sample) -> float:
    """The largest |m x H| of a cell that is not frozen."""
    free = at.inside * at.numbers(at.model.body.mobility)
    return float((np.linalg.norm(torque_TERM(at, "total"), axis=-1) * free).max())


@quantity("rad")
def max_angle(at: Sample) -> float:
    """The largest angle between two neighbours."""
    largest = 0.0
    for axis in np.flatnonzero(np.array(at.mesh.cells) > 1):
        both = at.inside & np.roll(at.inside, 1, axis)
        np.moveaxis(both, axis, 0)[0] &= "xyz"[axis] in at.mesh.periodic
        largest = angles(at.m, np.roll(at.m, 1, axis)).max(initial=largest, where=both)
    return float(largest)


@quantity()
def topological_charge(at: Sample) -> float:
    """In the xy plane, as the mean over the layers."""
    return topology.charge_within(at.mesh, at.m, at.inside)


@quantity("1/m^2", is_field=True)
def topological_charge_density(at: Sample) -> Array:
    """Its integral over a layer is that layer's charge."""
    return topology.charges(at.mesh, at.m) / (at.mesh.cell_size[0] * at.mesh.cell_size[1])


@quantity("m")
def wall_position(at: Sample) -> float:
    """Along the axis whose two ends differ."""
    return float(at.wall.position + at.origin[at.wall.axis])


@quantity("m/s")
def wall_speed(at: Sample) -> float:
    """The rate of its position, with a sign."""
    return at.wall.speed(at.rate)


@quantity("m")
def wall_width(at: Sample) -> float:
    """Thiele's, which is that in tanh(x / width)."""
    return at.wall.width()


@quantity("m", "skyrmion_x skyrmion_y", wraps=True)
def skyrmion_position(at: Sample) -> Any:
    """The centroid of the cells that point against the background."""
    return at.skyrmion.position + at.origin[:2]


@quantity("m/s", "skyrmion_vx skyrmion_vy")
def skyrmion_velocity(at: Sample) -> Array:
    """The rate of its position."""
    return at.skyrmion.velocity(at.rate)


@quantity("m/s")
def skyrmion_speed(at: Sample) -> float:
    """The length of its velocity."""
    return float(np.hypot(*skyrmion_velocity(at)))


@quantity("m")
def skyrmion_radius(at: Sample) -> float:
    """Of a circle with the area within mz = 0, and 0 once it is gone."""
    try:
        return at.skyrmion.radius()
    except NotFound:
        return 0.0


@quantity("m", "vortex_x vortex_y", wraps=True)
def vortex_position(at: Sample) -> Any:
    """The point that mx and my wind round."""
    return vortex_core(at.mesh, at.m, at.weight)[0] + at.origin[:2]


@quantity()
def vortex_polarity(at: Sample) -> float:
    """The sign of mz there."""
    return vortex_core(at.mesh, at.m, at.weight)[1]


@quantity("m", "window_x window_y window_z")
def window_position(at: Sample) -> Array:
    """How far the window has moved."""
    return at.origin
