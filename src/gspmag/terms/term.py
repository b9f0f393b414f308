"""What a term of the equation is, and what it sees of the magnet. All is in SI units."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from gspmag.kernels import stencil
from gspmag.kernels.formula import ZERO, Node, Value, Vec, lines
from gspmag.magnet import by_cell, checks
from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.varying import Varying

Signal = Callable[[float], float] | None

NUMBER = by_cell.numbers(checks.finite)
POSITIVE = by_cell.numbers(checks.positive)
NOT_NEGATIVE = by_cell.numbers(checks.not_negative)
VECTOR, DIRECTION = by_cell.vectors, by_cell.directions


class Side(NamedTuple):
    """One of a cell's up to six: `e` points to the neighbour, which is `d` metres away."""

    e: Vec
    d: float
    axis: int  # of the grid
    step: int


class Cell:
    """Any cell, as a formula sees it. Its arithmetic is recorded, and then compiled.

    With `torque_only`, a field may be wrong by a multiple of m, which saves some work.
    """

    m = lines(stencil.HERE)

    def __init__(
        self, body: Body, signals: Sequence[Value] = (), torque_only: bool = False
    ) -> None:
        self.body, self.signals, self._torque_only = body, signals, torque_only
        self.Ms, self.alpha, self.gamma = body.Ms, body.alpha, body.material.gamma
        self.fill = body.fill  # the share of the cell that is magnetic
        grid = body.grid
        self.mesh = grid.mesh
        self.sides = [
            Side(Vec(*(step * np.eye(3)[along]).tolist()), float(grid.spacing[axis]), axis, step)
            for axis, along in enumerate(grid.axes)
            for step in (-1, 1)
            if grid.shape[axis] > 1
        ]

    @property
    def signal(self) -> Value:
        """The value of the term's signal at the time in question, or 1."""
        return self.signals[0] if self.signals else 1.0

    def material(self, *names: str) -> list[Any]:
        return [self.body.of_material(name) for name in names]

    def constants(self, term: "Term", *names: str) -> list[Any]:
        return [
            self.body.constant(f"{type(term).__name__}: {n}", getattr(term, n), term.checks[n])
            for n in names
        ]

    def constant(self, value: Any) -> Any:
        """A number, a vector, an array by cell or a `Varying`, after the check of its kind."""
        if isinstance(value, Varying):
            return self.body.spread(value)
        check = VECTOR if np.ndim(value) in (1, 4) and np.shape(value)[-1] == 3 else NUMBER
        return self.body.constant("a constant", check("a constant", value), check)

    def neighbour(self, side: Side) -> Vec:
        """Its m, which is 0 if it is empty or missing."""
        return stencil.neighbour(side.axis, side.step)

    def difference(self, side: Side) -> Vec:
        """The neighbour's m less this cell's, and 0 if it is empty or missing."""
        if self._torque_only:
            return self.neighbour(side)
        there = np.roll(np.array(self.body.presence, ndmin=3), -side.step, side.axis)
        if not self.body.grid.wraps[side.axis]:
            places = np.indices(self.body.grid.shape, sparse=True)[side.axis] + side.step
            there = there * ((places >= 0) & (places < places.size))
        return self.neighbour(side) - there * self.m

    def bond(self, constant: Value, side: Side) -> Value:
        """The harmonic mean of a constant here and at the neighbour, or 0 if their signs differ.

        Between partly filled cells it counts the lesser fill, over this cell's.
        """
        return self._by_fill(self.body.mean_on_bond(constant, side.axis, side.step), side)

    def coupling(self, name: str, side: Side) -> Value:
        """The `bond` of the material's A or one of its D, as its `Bonds` change that."""
        return self._by_fill(self.body.coupling(name, side.axis, side.step), side)

    def _by_fill(self, bond: Value, side: Side) -> Value:
        share = self.body.share_of_bond(side.axis, side.step)
        return bond if np.ndim(share) == 0 and share == 1 else bond * share


class Term:
    """One that the user passes is a frozen dataclass, with a check for each constant."""

    name: str  # in the energies and the tables
    checks: ClassVar[dict[str, by_cell.Check]] = {}
    of_material: ClassVar[tuple[str, ...]] = ()  # it is in use if one of these constants is not 0
    has_energy: ClassVar[bool] = True  # if not, it drives the magnet, and no minimum exists
    joins_layers: ClassVar[bool] = False  # whether its formula calls `stencil.in_layer`

    def __post_init__(self) -> None:
        for key, check in self.checks.items():
            value = check(f"{type(self).__name__}: {key}", getattr(self, key))
            object.__setattr__(self, key, value)
        if self.function_of_time is not None and not callable(self.function_of_time):
            raise TypeError(f"{type(self).__name__}: signal must be a function of the time")
        if self.function_of_time is not None:
            checks.takes(f"{type(self).__name__}: signal", self.function_of_time, "the time", "t")

    def constants_given(self) -> list[Any]:
        """Among them are any that vary in time."""
        return [getattr(self, key) for key in self.checks]

    def doubts(self, cell: Cell) -> Iterable[str]:
        """What is allowed on this magnet, but is more often a mistake than meant."""
        return ()

    @property
    def function_of_time(self) -> Any:
        return getattr(self, "signal", None)

    @property
    def edges(self) -> list[float]:
        """The times at which that function says that it jumps or has a kink."""
        return [float(edge) for edge in getattr(self.function_of_time, "edges", ())]

    def signals(self, t: float) -> Sequence[float]:
        """The numbers that reach the formulas as `cell.signals`."""
        signal = self.function_of_time
        return () if signal is None else (checks.signal_at(self.name, signal, t),)


class LocalTerm(Term, ABC):
    """A formula in the cell's m and its neighbours'. It is fused into every scheme's kernels."""

    @abstractmethod
    def field(self, cell: Cell) -> Vec:
        """In tesla."""

    def energy(self, cell: Cell) -> Value:
        """The density in J/m^3, whose derivative by m is -Ms times the field."""
        return 0.0

    def density(self, cell: Cell) -> Value:
        """As `energy`, where each bond's is shared evenly between its two cells."""
        return self.energy(cell)

    def stiffness(self, cell: Cell) -> Value:
        """A bound on how fast it makes m turn, as a field in tesla, for a signal of 1.

        With None it is measured.
        """
        return None

    def diffusion(self, cell: Cell) -> Value:
        """c, if the field is c Laplacian(m). Gauss-Seidel schemes take such a term implicitly."""
        return 0.0

    def offset(self, cell: Cell) -> Vec:
        """A multiple of m that the Gauss-Seidel schemes add to the field."""
        return ZERO


class WholeField(Protocol):
    """`m` and `out` are vector fields in the layout of `Grid`; `t` is in seconds."""

    def field(self, m: Array, t: float, out: Array) -> None:
        """Write the field, in the body's unit."""

    def energy(self, m: Array, t: float) -> float:
        """In joules."""


class SlowTerm(Term, ABC):
    """Needs all of m at once. `multirate` extrapolates it, as it does the stray field."""

    @abstractmethod
    def on(self, body: Body) -> WholeField: ...


class Noise(Term, ABC):
    """A Gaussian field that is independent in each cell, component and step."""

    has_energy = False
    seed: int

    @abstractmethod
    def intensity(self, cell: Cell) -> Value:
        """The variance times the step, in T^2 s."""


def length(vector: Vec) -> Value:
    """Of a constant."""
    return np.sqrt(vector @ vector)


def require_axis(name: str, axis: Vec, strength: Value) -> None:
    """An axis by cell may be the zero vector only where nothing uses it."""
    if isinstance(size := length(axis), Node):
        return
    if np.any((size == 0) & (isinstance(strength, Node) or strength != 0)):
        raise ValueError(f"{name} is the zero vector in a magnetic cell that needs it")
