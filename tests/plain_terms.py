"""Every term in plain numpy, written from the formulas in docs/terms.md, and a random magnet."""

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


def fields(sim, m, t):
    """In tesla, by name. Without the stray field."""
    mesh, material, zero = sim.mesh, sim.material, np.zeros_like(m)
    names = "Ms", "A", "Ku", "Ku2", "Kc1", "Kc2", "D_interface", "D_bulk"
    Ms, A, Ku, Ku2, Kc1, Kc2, Di, Db = (column(getattr(material, name), mesh) for name in names)
    Ms = np.where(Ms > 0, Ms, 1)
    B = dict.fromkeys(("exchange", "dmi_interface", "dmi_bulk"), zero)
    for e, d, shifted, both in bonds(mesh, m):
        n = shifted(m) * both
        B["exchange"] = B["exchange"] + 2 * harmonic(A, shifted(A)) * (n - m * both) / (Ms * d * d)
        B["dmi_bulk"] = B["dmi_bulk"] - harmonic(Db, shifted(Db)) * np.cross(e, n) / (Ms * d)
        slopes = n[..., 2:] * e * [1, 1, 0] - dot(n, e * [1, 1, 0]) * np.array([0, 0, 1])
        B["dmi_interface"] = B["dmi_interface"] + harmonic(Di, shifted(Di)) * slopes / (Ms * d)
    u = np.array(material.easy_axis)
    B["anisotropy"] = (2 * Ku * dot(m, u) + 4 * Ku2 * dot(m, u) ** 3) * u / Ms
    c1, c2 = map(np.array, material.cubic_axes)
    axes = c1, c2, np.cross(c1, c2)
    B["cubic"] = zero
    for i in range(3):
        a, b, c = (dot(m, axes[(i + k) % 3]) for k in range(3))
        B["cubic"] = (
            B["cubic"] - 2 * a * (Kc1 * (b * b + c * c) + Kc2 * b * b * c * c) * axes[i] / Ms
        )
    B["zeeman"] = zero + (sim.B(t) if callable(sim.B) else sim.B)
    for term in sim.terms:
        scale = term.signal(t) if getattr(term, "signal", None) else 1
        B[term.name] = scale * of_term(term, sim, m, Ms)
    return B


def of_term(term, sim, m, Ms):
    mesh, total = sim.mesh, np.zeros_like(m)
    if term.name == "field":
        return total + term.B
    if term.name == "interlayer":
        total[:, :, list(term.layers)] = m[:, :, list(term.layers[::-1])]
        return term.J * total / (Ms * mesh.cell_size[2])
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
    B, alpha = sum(fields(sim, m, t).values()), column(sim.material.alpha, sim.mesh)
    turn = -sim.material.gamma / gs.MU0 * np.cross(m, B)
    return (turn + alpha * np.cross(m, turn)) / (1 + alpha**2) * np.logical_not(frozen)


def random_magnet(cells, periodic, seed, by_cell=True, holes=True, currents=False, **options):
    """With every term, but the stray field only on request. m is far from rest."""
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
    options = {"demag": False} | options
    return gs.Simulation(mesh, material, m, (0.02, 0, -0.05), shape=inside, terms=terms, **options)
