"""A choice of scheme with its dt or tol: checked once, and turned into a stepper."""

import warnings
from collections.abc import Collection
from dataclasses import asdict, dataclass

from gspmag import schemes
from gspmag.equation.model import Model, State
from gspmag.errors import InputWarning
from gspmag.magnet import checks
from gspmag.stepping import Interval, Stepper, tones
from gspmag.stepping.fixed import FixedStepper

TIGHTEST_TOL = {8: 1e-13, 4: 1e-7}  # by the bytes in a number
_IN_HEAT_SOLVES = ("Ms", "A", "alpha")
_OTHER_SCHEMES = "Use the scheme 'multirate' or 'rk45'."


@dataclass(frozen=True)
class Choice:
    """With an error-controlled scheme, `dt` is an upper limit on the step."""

    scheme: str
    dt: float | None
    tol: float | None

    @classmethod
    def checked(cls, scheme: str | None, dt: float | None, tol: float | None) -> "Choice":
        name = schemes.DEFAULT if scheme is None else scheme
        module = schemes.load(name)
        dt = None if dt is None else checks.positive("dt", dt)
        tol = None if tol is None else checks.positive("tol", tol)
        if not schemes.is_gauss_seidel(name):
            return cls(name, dt, tol or module.Stepper.DEFAULT_TOL)
        if dt is None:
            raise ValueError(f"scheme {name!r} takes fixed steps, and needs dt (such as 1e-13 s)")
        if tol is not None:
            raise ValueError(f"tol is for error-controlled schemes; {name!r} takes only dt")
        return cls(name, dt, None)

    def check_fits(self, has_noise: bool, itemsize: int, varying: Collection[str] = ()) -> None:
        """`varying` names the material's constants that follow a signal."""
        if self.tol is None and (names := [name for name in _IN_HEAT_SOLVES if name in varying]):
            raise ValueError(
                f"scheme {self.scheme!r} cannot take {' or '.join(names)} varying in time: its "
                f"heat solves are made for one value. {_OTHER_SCHEMES}"
            )
        if self.tol is None and has_noise:
            raise ValueError(
                f"scheme {self.scheme!r} cannot take thermal noise: its heat solves damp the short "
                f"spin waves, which biases the equilibrium. {_OTHER_SCHEMES}"
            )
        if self.tol is not None and self.tol < TIGHTEST_TOL[itemsize]:
            raise ValueError(
                f"tol = {self.tol:g} is lost in round-off: the least at this precision is "
                f"{TIGHTEST_TOL[itemsize]:g}"
            )

    def prepare(self, model: Model) -> None:
        """Refuse or warn before any work is done."""
        equation = model.equation
        self.check_fits(equation.noise is not None, model.grid.dtype.itemsize, equation.varying)
        if self.tol is None and not model.precession:
            raise ValueError(
                f"scheme {self.scheme!r} cannot run without precession, which its updates are "
                f"built on. {_OTHER_SCHEMES}"
            )
        if self.tol is None and self.dt and self.dt > (longest := tones.longest_step(equation)):
            warnings.warn(
                f"dt = {self.dt:g} s is too long for the frequency of a signal, so the steps are "
                f"shortened to {longest:.3g} s at most",
                InputWarning,
                stacklevel=6,
            )
        if message := getattr(schemes.load(self.scheme), "WARNING", None):
            warnings.warn(message, InputWarning, stacklevel=6)

    def stepper(self, model: Model) -> Stepper:
        """The model's stepper, with its history, if this choice made it; otherwise a new one."""
        if model.stepper is None or model.stepper[0] != self:
            model.stepper = model.way = None  # free the old one's memory first
            module = schemes.load(self.scheme)
            if self.dt is not None and self.tol is None:
                model.stepper = self, FixedStepper(model, module, self.dt)
            else:
                model.stepper = self, module.Stepper(model, self.tol, self.dt)
        stepper: Stepper = model.stepper[1]
        return stepper


def stepper_state(model: Model) -> State | None:
    if model.stepper is None:
        return None
    choice, stepper = model.stepper
    return {"choice": asdict(choice), "state": stepper.state(), "way": model.way and [*model.way]}


def restore_stepper(model: Model, state: State | None) -> None:
    if state is not None:
        Choice(**state["choice"]).stepper(model).restore(state["state"])
        model.way = Interval(*state["way"]) if state.get("way") else None


def leave_way(model: Model) -> None:
    if model.way and model.stepper:
        model.stepper[1].leave_interval()
    model.way = None
