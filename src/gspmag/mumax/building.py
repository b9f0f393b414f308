"""A script's parameters as the solver's material and terms."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax import custom
from gspmag.mumax.frame import Array
from gspmag.mumax.inputs import REGIONS, Course, Signal
from gspmag.mumax.language.values import Live
from gspmag.mumax.world import World

ELECTRON = 1.7595e11  # rad/(T s): mumax3's default gamma, and always that of its Zhang-Li torque
_X, _Y, _Z = np.eye(3)


def bond_table(w: World, name: str) -> Array:
    """Aex or D between any two regions. Opposite signs, too, give a mean that is continuous."""
    values = w.table(name) * (w.table("Msat") != 0)
    product, total = values * values.T, values + values.T
    harmonic = 2 * product / np.where(total == 0, 1, total)
    opposed = np.sign(total) * np.sqrt(np.sqrt(abs(product)) * abs(total) / 2)
    scale, summand = w.couplings.get(name, (1, 0))
    return scale * np.where(product >= 0, harmonic, opposed) + summand


def neighbours(w: World, values: Array) -> Iterator[Array]:
    """The values in the next cell, on each side in turn. At an open edge, those of the cell."""
    for axis, count in enumerate(w.frame.cells):
        for step in (-1, 1) if axis < 2 or count > 1 else ():
            mode: Any = "wrap" if w.frame.images[axis] else "clip"
            yield values.take(np.arange(count) + step, axis, mode=mode)


def _unturned(torque: Any) -> Any:
    """With no precession, mumax3 lets m follow -m x (m x B), plus a current's torque as it is."""

    def field(self: Any, cell: Any) -> Any:
        B, (alpha,) = torque.field(self, cell), cell.material("alpha")
        return (alpha * B - cell.m.cross(B)) / (1 + alpha**2)

    return type(f"Unturned{torque.__name__}", (torque,), {"field": field})


_TORQUES = gs.terms.ZhangLi, gs.terms.Slonczewski
_UNTURNED = tuple(map(_unturned, _TORQUES))


class Building:
    """`in_time` is for a run, and else it is for coming to rest.

    Without any Msat, the spins still precess in B_ext, as they do in mumax3.
    """

    def __init__(self, w: World, in_time: bool) -> None:
        self._w, self._in_time = w, in_time
        self.signals: list[Signal] = []
        Ms = self._course("Msat")
        self.is_magnetic = bool(Ms)
        self._Ms = Ms if self.is_magnetic else Course(np.ones(1))
        self.magnetic = np.broadcast_to(self._Ms.support[..., 0], w.frame.cells)

    def signal(self, name: str, live: Live) -> Signal:
        self.signals.append(Signal(name, live))
        return self.signals[-1]

    def _course(self, name: str) -> Course:
        return self._w.course(name, self.signal)

    def _strength(self, name: str, where: Any = True) -> Course:
        return self._course(name).times(where & self.is_magnetic)

    def _along(self, names: tuple[str, ...], where: Array, axes: str) -> list[Any]:
        """A constant does nothing where its axes are not set."""
        strengths = [self._strength(name, where) for name in names]
        for name, strength in zip(names, strengths, strict=True):
            if not strength and self._strength(name):
                self._w.note(f"{name} is set, but does nothing without {axes}", warn=True)
        return [strength.constant() for strength in strengths]

    def _cubic(self) -> tuple[list[Any], list[Course], bool]:
        """The three constants, the two axes, and whether those stand at right angles."""
        axes = [self._course(name) for name in ("anisC1", "anisC2")]
        both = axes[0].support & axes[1].support
        constants = self._along(("Kc1", "Kc2", "Kc3"), both, "anisC1 and anisC2")
        axes = [a.times(both).filled(other) for a, other in zip(axes, (_X, _Y), strict=True)]
        first, second = (axis.at(self._w.t) for axis in axes)
        lengths = np.linalg.norm(first, axis=-1) * np.linalg.norm(second, axis=-1)
        return constants, axes, bool(np.all(abs((first * second).sum(axis=-1)) <= 1e-4 * lengths))

    def material(self) -> gs.Material:
        axis, A = self._course("anisU"), self._strength("Aex")
        Ku, Ku2 = self._along(("Ku1", "Ku2"), axis.support, "anisU")
        cubic: dict[str, Any] = {}
        constants, axes, upright = self._cubic()
        if upright:
            cubic = dict(zip(("Kc1", "Kc2", "Kc3"), constants, strict=True))
            cubic["cubic_axes"] = tuple(axis.constant() for axis in axes)
        return gs.Material(
            Ms=self._Ms.constant(),
            A=Course(abs(A.base), A.parts).constant(),  # a negative one is in the bonds
            alpha=self._course("alpha").constant(),
            Ku=Ku,
            Ku2=Ku2,
            easy_axis=axis.filled(_X).constant(),
            gamma=self._w["GammaLL"] * gs.MU0,
            D_interface=self._strength("Dind").constant(),
            D_bulk=self._strength("Dbulk").constant(),
            bonds=tuple(self._bonds()),
            **cubic,
        )

    def _bonds(self) -> Iterator[gs.Bonds]:
        """Those that differ from the harmonic mean, among the regions that touch."""
        w, touching = self._w, None
        for name, key in (("Aex", "A"), ("Dind", "D"), ("Dbulk", "D")):
            values = w.table(name) * w.used_regions[:, None] * self.is_magnetic
            odd = values * values.T < 0 if key == "D" else (values < 0) | (values.T < 0)
            if name not in w.couplings and not odd.any():
                continue
            if name == "Dind" and not w.course(name) and w.course("Dbulk"):
                continue
            if touching is None:
                touching = np.zeros((REGIONS, REGIONS), bool)
                for other in neighbours(w, w.regions):
                    touching[w.regions, other] = True
                touching = np.triu(touching)
            if (odd & touching)[list(w.input(name).lives)].any():
                raise ValueError(f"{name} cannot vary in time where it has both signs")
            scale, summand = w.couplings.get(name, np.broadcast_arrays(1, 0, odd)[:2])
            is_set = touching & (odd | (summand != 0))
            for suffix, table, chosen in (
                ("", bond_table(w, name), is_set),
                ("_scale", scale, touching & ~is_set & (scale != 1)),
            ):
                if pairs := {(i, j): float(table[i, j]) for i, j in np.argwhere(chosen).tolist()}:
                    yield gs.Bonds(w.regions.astype(int), **{key + suffix: pairs})

    def applied(self) -> Any:
        """B_ext without its masks, as the solver's B, or None if it differs between regions."""
        B = self._w.by_region("B_ext", self.signal)
        if not B.is_uniform:
            return None
        if not B.parts:
            return B.constant()
        return self.signal("B_ext", self._w.input("B_ext").lives[int(self._w.regions.flat[0])])

    def terms(self) -> Iterator[Any]:
        w = self._w
        B = w.input("B_ext").of_masks(self.signal)
        if not (by_region := w.by_region("B_ext", self.signal)).is_uniform:
            B += by_region
        if B:
            yield gs.terms.Field(B.constant())
        if w.custom_fields:
            yield custom.term(w, self.signal)
        if not self.is_magnetic:
            return
        if not w["OpenBC"] and (self._course("Dind") or self._course("Dbulk")):
            yield gs.terms.DMIEdge()
        constants, axes, upright = self._cubic()
        if not upright:
            given = [*constants, *(axis.constant() for axis in axes)]
            named = dict(zip(("K1", "K2", "K3", "c1", "c2"), given, strict=True))
            yield gs.terms.Formula("cubic", _skew_field, _skew_energy, named)
        yield from self._strain()
        yield from self._currents()
        if self._in_time and (T := self._course("Temp")):
            yield gs.terms.Temperature(T.constant(), w["ThermSeed"] % 2**63)

    def _strain(self) -> Iterator[Any]:
        B1, B2 = self._course("B1"), self._course("B2")
        if B1 or B2:
            normal, shear = (
                self._course(x).times(_X) + self._course(y).times(_Y) + self._course(z).times(_Z)
                for x, y, z in (("exx", "eyy", "ezz"), ("exy", "exz", "eyz"))
            )
            yield gs.terms.Magnetoelastic(*(c.constant() for c in (B1, B2, normal, shear)))

    def _currents(self) -> Iterator[Any]:
        w = self._w
        if not (J := self._course("J")):
            return
        P, p = self._course("Pol"), self._course("FixedLayer")
        zhang_li, slonczewski = _TORQUES if self._in_time and w["DoPrecess"] else _UNTURNED
        within = J.times(np.greater(w.frame.cells, 1) * w["GammaLL"] / ELECTRON)
        if within and P and not w["DisableZhangLiTorque"]:
            yield zhang_li(within.constant(), P.constant(), self._course("xi").constant())
        across = J.map(lambda values: values[..., 2:]).times(
            p.support * w["FixedLayerPosition"].sign
        )
        if across and not w["DisableSlonczewskiTorque"]:
            Lambda, thickness = self._course("Lambda"), self._course("FreeLayerThickness")
            courses = (
                across,
                p.filled(_X),
                P.times(Lambda.support),
                Lambda.filled(1.0),
                self._course("EpsilonPrime"),
                thickness.filled(w.frame.mesh.size[2]),
            )
            yield slonczewski(*(course.constant() for course in courses))

    def _where(self, name: str) -> Array | None:
        if (course := self._course(name)).parts:
            raise ValueError(f"{name} cannot vary in time: set it anew between two runs")
        return np.broadcast_to(course.support[..., 0], self._w.frame.cells) if course else None

    def frozen(self) -> Array | None:
        return self._where("frozenspins")

    def demag(self) -> Any:
        without = self._where("NoDemagSpins")
        if not (self._w["EnableDemag"] and self.is_magnetic) or np.all(without):
            return False
        return True if without is None else ~without


def _skew_parts(cell: Any, c1: Any, c2: Any) -> list[tuple[Any, ...]]:
    """For each axis: itself, and m along it and along the other two. mumax3 leaves them skew."""
    axes = [c / np.sqrt(c @ c) for c in (c1, c2)]
    axes.append(axes[0].cross(axes[1]))
    return [(axes[i], *(cell.m @ axes[i - turn] for turn in range(3))) for i in range(3)]


def _skew_energy(cell: Any, K1: Any, K2: Any, K3: Any, c1: Any, c2: Any) -> Any:
    return sum(
        K1 * (a * b) ** 2 + K2 / 3 * (a * b * c) ** 2 + K3 * (a * b) ** 4
        for _, a, b, c in _skew_parts(cell, c1, c2)
    )


def _skew_field(cell: Any, K1: Any, K2: Any, K3: Any, c1: Any, c2: Any) -> Any:
    x, y, z = (
        a * (K1 * (b**2 + c**2) + K2 * (b * c) ** 2 + 2 * K3 * a**2 * (b**4 + c**4)) * axis
        for axis, a, b, c in _skew_parts(cell, c1, c2)
    )
    return -2 / cell.Ms * (x + y + z)
