"""Every term in plain numpy, written from the formulas in docs/terms.md, and a random magnet."""

import warnings
from dataclasses import replace
from functools import lru_cache
from types import SimpleNamespace

import numpy as np

import gspmag as gs

MU_B, CHARGE, HBAR = 9.2740100783e-24, 1.602176634e-19, 1.054571817e-34
CELL = (3e-9, 4e-9, 2e-9)


def dot(a, b):
    return (a * b).sum(axis=-1, keepdims=True)


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def column(value, mesh):
    return np.broadcast_to(value, mesh.cells)[..., None]


def bonds(mesh, m):
    """For each side: the unit vector, the distance, a shift, and where both cells are magnetic."""
    for axis, step in np.ndindex(3, 2):
        step = 2 * step - 1

        def shifted(values, axis=axis, step=step):
            return np.roll(values, -step, axis)

        place = np.indices(mesh.cells)[axis][..., None] + step
        inside = ("xyz"[axis] in mesh.periodic) | ((place >= 0) & (place < mesh.cells[axis]))
        both = inside & (dot(m, m) > 0) & (dot(shifted(m), shifted(m)) > 0)
        yield step * np.eye(3)[axis], mesh.cell_size[axis], shifted, both


def harmonic(a, b):
    return np.where(a * b > 0, 2 * a * b / np.where(a * b > 0, a + b, 1), 0)


def at(value, t):
    if isinstance(value, gs.Varying):
        return np.array(value.base) + sum(
            np.array(part) * signal(t) for part, signal in value.parts
        )
    return value


def frozen_at(instance, t):
    """A material's or a term's constants at one time."""
    return SimpleNamespace(**{name: at(value, t) for name, value in vars(instance).items()})


def fill_of(sim):
    fill = np.reshape(
        np.ones(sim.mesh.cells) if sim.shape is None else sim.shape, (*sim.mesh.cells, 1)
    )
    return np.where(fill > 0, fill, 1.0)


def on_bond(material, constant, kind, shifted):
    """For `Bonds` with one number for all pairs."""
    value = harmonic(constant, shifted(constant))
    for rule in material.bonds:
        differ = (rule.regions != shifted(rule.regions))[..., None]
        if (scale := getattr(rule, f"{kind}_scale")) is not None:
            value = np.where(differ, scale * harmonic(constant, shifted(constant)), value)
    return value


def fields(sim, m, t):
    """In tesla, by name. Without the stray field."""
    mesh, material, zero = sim.mesh, frozen_at(sim.material, t), np.zeros_like(m)
    names = "Ms", "A", "Ku", "Ku2", "Kc1", "Kc2", "Kc3", "D_interface", "D_bulk"
    Ms, A, Ku, Ku2, Kc1, Kc2, Kc3, Di, Db = (column(getattr(material, n), mesh) for n in names)
    Ms, fill = np.where(Ms > 0, Ms, 1), fill_of(sim)
    B = dict.fromkeys(("exchange", "dmi_interface", "dmi_bulk"), zero)
    for e, d, shifted, both in bonds(mesh, m):
        n, share = shifted(m) * both, np.minimum(fill, shifted(fill)) / (fill * Ms * d)
        slopes = n[..., 2:] * e * [1, 1, 0] - dot(n, e * [1, 1, 0]) * np.array([0, 0, 1])
        for name, constant, kind, change in (
            ("exchange", A, "A", 2 * (n - m * both) / d),
            ("dmi_bulk", Db, "D", -np.cross(e, n)),
            ("dmi_interface", Di, "D", slopes),
        ):
            B[name] = B[name] + on_bond(material, constant, kind, shifted) * share * change
    u = np.array(material.easy_axis)
    B["anisotropy"] = (2 * Ku * dot(m, u) + 4 * Ku2 * dot(m, u) ** 3) * u / Ms
    c1, c2 = map(np.array, material.cubic_axes)
    axes = c1, c2, np.cross(c1, c2)
    B["cubic"] = zero
    for i in range(3):
        a, b, c = (dot(m, axes[(i + k) % 3]) for k in range(3))
        slope = 2 * a * (Kc1 * (b * b + c * c) + Kc2 * b * b * c * c) + 4 * Kc3 * a**3 * (
            b**4 + c**4
        )
        B["cubic"] = B["cubic"] - slope * axes[i] / Ms
    B["zeeman"] = zero + (sim.B(t) if callable(sim.B) else sim.B)
    for term in sim.terms:
        scale = term.signal(t) if getattr(term, "signal", None) else 1
        B[term.name] = scale * of_term(frozen_at(term, t), sim, m, Ms, t)
    return B


def of_ghosts(sim, m, Ms, t):
    """Exchange and DMI with the neighbours that the continuous boundary condition extrapolates."""
    material, total = frozen_at(sim.material, t), np.zeros_like(m)
    A, Di, Db = (column(v, sim.mesh) for v in (material.A, material.D_interface, material.D_bulk))
    for e, d, _, both in bonds(sim.mesh, m):
        n = Di * np.cross(e, [0, 0, 1]) + Db * e
        ghost = m - d / (2 * A) * np.cross(m, n)
        total += ~both * (2 * A * (ghost - m) / d**2 + np.cross(ghost, n) / d) / Ms
    return total


@lru_cache(maxsize=4)
def unchanging(sim, name):
    """For a signal of 1. test_given_sources.py holds these fields against sums of their own."""
    term = next(term for term in sim.terms if term.name == name)
    return gs.MU0 * sim.field(name) / (term.signal(sim.t) if name == "oersted" else 1)


def of_term(term, sim, m, Ms, t):
    mesh, total = sim.mesh, np.zeros_like(m)
    if term.name == "field":
        return total + term.B
    if term.name in ("oersted", "open_ends"):
        return unchanging(sim, term.name)
    if term.name == "dmi_edge":
        return of_ghosts(sim, m, Ms, t)
    if term.name == "formula":
        return -4 * column(vars(term)["constant K"], mesh) * m**3 / Ms
    if term.name == "magnetoelastic":
        B1, B2 = column(term.B1, mesh), column(term.B2, mesh)
        (xy, xz, yz), (x, y, z) = np.moveaxis(np.array(term.shear), -1, 0), np.moveaxis(m, -1, 0)
        sheared = np.stack([xy * y + xz * z, xy * x + yz * z, xz * x + yz * y], axis=-1)
        return -2 * (B1 * m * term.normal + B2 * sheared) / Ms
    if term.name == "interlayer":
        layers, fill = list(term.layers), fill_of(sim)
        total[:, :, layers] = m[:, :, layers[::-1]]
        J = column(term.J, mesh)[:, :, layers[:1]] * fill[:, :, layers].min(axis=2, keepdims=True)
        return J * total / (fill * Ms * mesh.cell_size[2])
    if term.name == "zhang_li":
        P, xi = column(term.P, mesh), column(term.xi, mesh)
        u = -P * MU_B * np.array(term.J) / (CHARGE * Ms * (1 + xi**2))
        v = sum(
            dot(u, e) * (shifted(m) - m) * both / (2 * d) for e, d, shifted, both in bonds(mesh, m)
        )
        return np.cross(m, -v + xi * np.cross(m, v)) * gs.MU0 / sim.material.gamma
    if term.name == "spin_orbit":
        term = gs.terms.Slonczewski(
            term.J, term.p, term.damping_like, 1, term.field_like / 2, term.thickness
        )
    J, P, L, eps_prime = (column(v, mesh) for v in (term.J, term.P, term.Lambda, term.eps_prime))
    p = np.array(term.p)
    eps = P * L**2 / (L**2 + 1 + (L**2 - 1) * dot(m, p))
    thickness = term.thickness or mesh.size[2]
    return HBAR * J / (CHARGE * Ms * thickness) * (eps * np.cross(m, p) + eps_prime * p)


def rate(sim, m, t, frozen=False):
    B, alpha = sum(fields(sim, m, t).values()), column(at(sim.material.alpha, t), sim.mesh)
    turn = -sim.material.gamma / gs.MU0 * np.cross(m, B)
    return (turn + alpha * np.cross(m, turn)) / (1 + alpha**2) * np.logical_not(frozen)


def random_magnet(
    cells, periodic, seed, by_cell=True, holes=True, currents=False, further=False, **options
):
    """m is far from rest. The stray field comes only on request.

    With `currents` and `further` it has every term, and partly filled cells, bonds and constants
    that vary in time.
    """
    mesh, random = gs.Mesh(cells, CELL, periodic), np.random.default_rng(seed)
    shape = cells if by_cell else ()

    def between(low, high):
        return random.uniform(low, high, shape)

    def vector():
        return unit(random.normal(size=(*shape, 3)))

    c1 = vector()
    material = gs.Material(
        *(
            between(4e5, 1e6),
            between(5e-12, 2e-11),
            between(0.05, 0.5),
            between(-2e5, 2e5),
            vector(),
        ),
        Ku2=between(-1e5, 1e5),
        Kc1=between(-1e5, 1e5),
        Kc2=between(-1e5, 1e5),
        cubic_axes=(c1, np.cross(c1, vector())),
        D_interface=between(-1e-3, 3e-3),
        D_bulk=between(-3e-3, 1e-3),
    )
    terms = [gs.terms.Field(0.1 * vector(), lambda t: np.cos(1e12 * t))]
    if cells[2] > 1:
        terms.append(gs.terms.Interlayer(-1e-3, (cells[2] - 1, 0)))
    if currents:
        terms += [
            gs.terms.ZhangLi(
                5e12 * vector(), between(0.5, 1), between(0, 0.3), lambda t: 1 + 1e12 * t
            ),
            gs.terms.Slonczewski(between(1e12, 2e12), vector(), 0.6, between(1, 2), 0.2),
            gs.terms.SpinOrbit(between(-2e12, 2e12), vector(), 0.3, 0.1, thickness=1e-9),
        ]
    inside = random.random(cells) > 0.2 * holes
    inside.flat[0] = True
    m = [0.6, 0.5, 0.4] + 0.3 * random.normal(size=(*cells, 3))
    if further:

        def varying(value):
            return gs.Varying(value, (np.multiply(value, 0.3), lambda t: np.sin(1 + 2e12 * t)))

        grains = gs.Bonds(random.integers(0, 3, cells), A_scale=-0.4, D_scale=0.5)
        changed = {n: varying(getattr(material, n)) for n in ("A", "alpha", "Kc1", "D_interface")}
        material = replace(material, Kc3=between(-1e5, 1e5), bonds=grains, **changed)
        inside = inside * random.uniform(0.3, 1.5, cells).clip(0, 1)
        terms[1:] = [
            replace(
                term, J=varying(term.J * np.ones(shape) if term.name == "interlayer" else term.J)
            )
            for term in terms[1:]
        ]
        strains = 0.01 * vector(), varying(0.01 * vector())
        J = 1e13 * random.normal(size=(*cells, 3))
        terms += [
            gs.terms.Magnetoelastic(between(-9e6, 3e6), 7e6, *strains, lambda t: 1 - 1e12 * t),
            gs.terms.Oersted(J - J.mean(axis=(0, 1, 2)), lambda t: 1 + 1e12 * t),
            gs.terms.DMIEdge(),
            gs.terms.Formula(
                "formula",
                lambda cell, K: [-4 * K / cell.Ms * part**3 for part in cell.m],
                lambda cell, K: K * sum(part**4 for part in cell.m),
                {"K": varying(between(-1e5, 1e5))},
            ),
        ]
        terms += [gs.terms.OpenEnds(vector(), -1)] * ("x" not in periodic)
    options = {"demag": False} | options
    with warnings.catch_warnings(action="ignore", category=gs.InputWarning):  # the layers touch
        return gs.Simulation(
            mesh, material, m, (0.02, 0, -0.05), shape=inside, terms=terms, **options
        )
