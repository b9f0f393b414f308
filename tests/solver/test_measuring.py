"""The built-in quantities, against closed forms and plain sums."""

import numpy as np
import pytest
from common import ROOT, magnet, material, smooth
from hypothesis import given, settings
from hypothesis import strategies as st

import gspmag as gs
from gspmag.analysis.walls import NotFound
from gspmag.observers.registry import QUANTITIES

NM = 1e-9
UPRIGHT = gs.Material(Ms=6e5, A=1e-11, alpha=0.3, Ku=4e5, easy_axis=(0, 0, 1))  # walls of 5 nm


def without_demag(mesh, m, constants=UPRIGHT, **options):
    return gs.Simulation(mesh, constants, m, demag=False, **options)


def wall(place, width=5 * NM, axis=0, domain=(0, 0, 1), middle=(0, 1, 0)):
    def m(*point):
        s = (point[axis] - place) / width
        return [-d * np.tanh(s) + w / np.cosh(s) for d, w in zip(domain, middle, strict=True)]

    return m


def skyrmion(mesh, centre, radius=12 * NM, polarity=-1):
    x, y = (
        (s - c + edge / 2) % edge - edge / 2 if name in mesh.periodic else s - c
        for name, s, c, edge in zip("xy", mesh.centres(), centre, mesh.size, strict=False)
    )
    theta = 2 * np.arctan(np.sinh(np.hypot(x, y) / (4 * NM)) / np.sinh(radius / (4 * NM)))
    phi = np.arctan2(y, x)
    parts = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), polarity * np.cos(theta)
    return np.stack(parts, axis=-1)


@pytest.fixture(scope="module")
def mixed():
    """Two materials with a hole, partly filled cells and further terms."""
    mesh = gs.Mesh((5, 6, 2), (4e-9, 5e-9, 3e-9))
    fill = np.random.default_rng(0).uniform(0.3, 1, mesh.cells)
    fill[2, 3] = 0
    constants = material(Ms=np.where(mesh.centres()[0] < 8 * NM, 8e5, 3e5), D_interface=1e-3)
    terms = [gs.terms.Field((0, 0.01, 0.02))]
    return gs.Simulation(mesh, constants, smooth(mesh), (0.02, 0, 0), shape=fill, terms=terms)


def test_energies_by_region_and_by_cell_add_up(mixed):
    left = mixed.mesh.centres()[0] < 12 * NM
    for name, energy in mixed.energies().items():
        close = pytest.approx(energy, rel=1e-10, abs=0)
        assert mixed.measure(f"energy_density_{name}").sum() * mixed.mesh.cell_volume == close
        assert mixed.measure(f"E_{name}", left) + mixed.measure(f"E_{name}", ~left) == close


def test_means_weigh_the_fill_and_the_moment_weighs_Ms_too(mixed):
    top = mixed.mesh.centres()[2] > 3 * NM
    m, fill, Ms = mixed.m[top], mixed.shape[top], mixed.material.Ms[top]
    assert mixed.measure("my", top) == pytest.approx(np.average(m[:, 1], weights=fill))
    assert mixed.measure("moment", top) == pytest.approx(np.average(m, 0, fill * Ms))
    assert mixed.measure("mx") == pytest.approx(mixed.mean_m()[0])
    assert np.array_equal(mixed.measure("m", top), mixed.m * top[..., None])
    assert np.array_equal(mixed.measure(lambda sim: sim.m[..., 0], top), mixed.m[..., 0] * top)


def test_torques_and_the_rate_follow_from_the_field(mixed):
    m, H, alpha = mixed.m, mixed.field(), 0.1
    torque = np.cross(m, H)
    rate = -2.211e5 / (1 + alpha**2) * (torque + alpha * np.cross(m, torque))
    assert mixed.measure("H_demag") == pytest.approx(mixed.field("demag"))
    assert mixed.measure("torque_total") == pytest.approx(torque)
    assert mixed.measure("max_torque") == pytest.approx(np.linalg.norm(torque, axis=-1).max())
    assert mixed.measure("dm_dt") == pytest.approx(rate, abs=1e-9 * abs(rate).max())


def test_the_largest_torque_leaves_out_frozen_cells():
    mesh, frozen = gs.Mesh((2, 1, 1), (5 * NM,) * 3), np.reshape([True, False], (2, 1, 1))
    m = np.reshape([(1, 0, 0), (0.6, 0, 0.8)], (2, 1, 1, 3))
    sim = without_demag(mesh, m, material(A=0, Ku=0), B=(0, 0, 0.1), frozen=frozen)
    assert sim.measure("max_torque") == pytest.approx(0.6 * 0.1 / gs.MU0)


@pytest.mark.parametrize(("periodic", "turns"), [("", 1), ("y", 3)])
def test_the_largest_angle_skips_holes_and_crosses_only_periodic_edges(periodic, turns):
    angles = 1e-7 * np.arange(4).reshape(1, 4, 1)
    m = np.stack([np.cos(angles), np.sin(angles), 0 * angles], -1).repeat(2, axis=0)
    m[1, 1] = 0
    sim = without_demag(gs.Mesh((2, 4, 1), (NM,) * 3, periodic), m)
    assert sim.measure("max_angle") == pytest.approx(turns * 1e-7)


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 2), st.floats(40, 60), st.floats(0, 6.3), st.floats(3, 5))
def test_a_wall_is_found_along_any_axis_between_any_domains(axis, place, angle, width):
    mesh = gs.Mesh(np.roll((100, 3, 2), axis), (NM,) * 3)
    domain, middle = (np.cos(angle), 0, np.sin(angle)), (-np.sin(angle), 0, np.cos(angle))
    sim = without_demag(mesh, wall(place * NM, width * NM, axis, domain, middle))
    assert sim.measure("wall_position") / NM == pytest.approx(place, abs=0.02)
    assert sim.measure("wall_width") / NM == pytest.approx(width, rel=0.005)


def test_a_wall_is_found_past_a_notch_and_in_opposed_layers():
    mesh = gs.Mesh((100, 4, 3), (NM,) * 3)
    m = np.stack(np.broadcast_arrays(*wall(61.3 * NM)(*mesh.centres())), -1)
    m *= np.reshape([1, 0, -1], (3, 1))
    m[:7] = m[20:30, :2] = 0
    sim = without_demag(mesh, m)
    assert sim.measure("wall_position") / NM == pytest.approx(61.3, abs=0.02)
    assert sim.measure("wall_width") / NM == pytest.approx(5, rel=0.005)


def test_the_tilt_of_the_ends_leaves_a_walls_position_width_and_speed_alone():
    mesh = gs.Mesh((200, 1, 1), (NM,) * 3)
    constants = gs.Material(6e5, 1e-11, 0.3, 4e5, (0, 0, 1), D_interface=2e-3)
    sim = without_demag(mesh, wall(60 * NM, middle=(-1, 0, 0)), constants)
    sim.minimize(nudge=False)
    assert abs(sim.m[0, 0, 0, 0]) > 0.4
    sim.B = (0, 0, 0.005)
    last = sim.run(1e-9, observers=["wall_position", "wall_speed", "wall_width"]).iloc[-1]
    zero = np.interp(0, -sim.m[40:160, 0, 0, 2], mesh.centres()[0][40:160, 0, 0])
    assert last.wall_position_m == pytest.approx(zero, abs=0.05 * NM)
    assert last.wall_width_m == pytest.approx(5 * NM, rel=0.01)
    speed = 2.211e5 / gs.MU0 * 0.005 * 5 * NM / 0.3
    assert last.wall_speed_m_per_s == pytest.approx(speed, rel=0.01)


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(st.floats(1, 79), st.floats(1, 71), st.floats(6, 16), st.sampled_from([-1, 1]))
def test_a_skyrmion_is_found_across_periodic_edges(x, y, radius, polarity):
    mesh = gs.Mesh((40, 48, 1), (2 * NM, 1.5 * NM, NM), "xy")
    sim = without_demag(mesh, skyrmion(mesh, (x * NM, y * NM), radius * NM, polarity))
    assert sim.measure("skyrmion_position") / NM == pytest.approx((x, y), abs=0.03)
    assert sim.measure("skyrmion_radius") / NM == pytest.approx(radius, abs=0.1)
    assert sim.measure("topological_charge") == pytest.approx(polarity)


def test_a_skyrmion_that_fills_most_of_a_disk_keeps_its_polarity():
    mesh = gs.Mesh((40, 40, 1), (2 * NM,) * 3)
    sim = without_demag(mesh, skyrmion(mesh, (40 * NM,) * 2, 32 * NM), shape=gs.shapes.disk(mesh))
    assert sim.measure("mz") < 0
    assert sim.measure("skyrmion_radius") / NM == pytest.approx(32, abs=0.1)


def test_regions_tell_two_skyrmions_and_their_charges_apart():
    mesh = gs.Mesh((60, 30, 1), (2 * NM,) * 3)
    left = gs.shapes.box(mesh, x=(0, 60 * NM))
    first, second = (skyrmion(mesh, (x * NM, 30 * NM), 8 * NM) for x in (29, 91))
    sim = without_demag(mesh, np.where(left, first, second * (1, -1, 1)))
    assert sim.measure("skyrmion_x", ~left) / NM == pytest.approx(91, abs=0.03)
    charges = [sim.measure("topological_charge", region) for region in (left, ~left)]
    assert charges == pytest.approx([-1, 1], abs=2e-3)
    density = sim.measure("topological_charge_density")[..., 0]
    dx, dy = (np.gradient(sim.m[:, :, 0], 2 * NM, axis=axis) for axis in (0, 1))
    plain = np.sum(sim.m[:, :, 0] * np.cross(dx, dy), axis=-1) / (4 * np.pi)
    assert density == pytest.approx(plain, abs=0.15 * abs(plain).max())


@pytest.mark.parametrize("centre", [(21.3, 17.9), (20, 20), (21, 21), (21, 20)])
def test_a_vortex_core_is_found_between_the_cells(centre):
    def m(x, y, z):
        dx, dy = x / NM - centre[0], y / NM - centre[1]
        return -10 * dy, 10 * dx, -np.maximum(25 - dx**2 - dy**2, 0)

    sim = without_demag(gs.Mesh((20, 20, 2), (2 * NM,) * 3), m)
    assert sim.measure("vortex_position") / NM == pytest.approx(centre, abs=0.05)
    assert sim.measure("vortex_polarity") == -1


@pytest.mark.parametrize("thing", ["wall", "skyrmion", "vortex"])
def test_what_is_not_there_is_not_made_up(thing):
    sim = without_demag(gs.Mesh((6, 5, 1), (NM,) * 3), (0.1, 0, 1))
    with pytest.raises(NotFound, match=f"there is no {thing}"):
        sim.measure(f"{thing}_position")
    assert sim.measure("skyrmion_radius") == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["wall_pos"], "Did you mean wall_position"),
        (["E_dmi_bulk"], "no quantity 'E_dmi_bulk'"),
        ([3], "a name or a function"),
        ([lambda m, t: 0], "a function of the simulation"),
        (["mx", np.ones((2, 2, 2))], r"mask of the shape \(6, 5, 2\)"),
        (["mx", np.full((6, 5, 2), 2)], "labels == 2"),
        (["mx", np.zeros((6, 5, 2))], "no magnetic cell"),
        ([lambda sim: 1.0, np.ones((6, 5, 2))], "a region cannot apply"),
    ],
)
def test_a_bad_request_is_named(arguments, words):
    with pytest.raises((ValueError, TypeError), match=words):
        magnet().measure(*arguments)


def test_the_manual_names_every_quantity():
    page = (ROOT / "docs" / "observers.md").read_text("utf-8")
    names = [quantity.name.format(term="TERM") for quantity in QUANTITIES]
    assert [name for name in names if f"`{name}`" not in page] == []
