"""Quantities as people type them, to SI numbers."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from gspmag.magnet.material import MU0

# Pint's own list takes a third of a second to load, has no emu, and cannot turn Oe or G into SI.
# Hz has a dimension of its own on purpose: gamma in GHz/T would be wrong by 2 pi.
_DEFINITIONS = f"""
femto- = 1e-15 = f-
pico- = 1e-12 = p-
nano- = 1e-9 = n-
micro- = 1e-6 = μ- = u-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
kilo- = 1e3 = k-
mega- = 1e6 = M-
giga- = 1e9 = G-
tera- = 1e12 = T-
meter = [length] = m = metre
second = [time] = s = sec
ampere = [current] = A
joule = [energy] = J
radian = 1 = rad
degree = {math.pi / 180!r} = deg
hertz = [cycles] = Hz
kelvin = [temperature] = K
micron = 1e-6 * m
angstrom = 1e-10 * m = Å = Angstrom
cc = 1e-6 * m ** 3
pascal = J / m ** 3 = Pa
erg = 1e-7 * J
electronvolt = 1.602176634e-19 * J = eV
tesla = J / A / m ** 2 = T = Tesla
gauss = 1e-4 * T = G = Gauss
oersted = {1e3 / (4 * math.pi)!r} * A / m = Oe = Oersted
emu = 1e-3 * A * m ** 2
percent = [share]
ppm = 1e-4 * percent
"""


class Kind(NamedTuple):
    name: str
    factors: dict[str, float]  # from each unit that fits to the SI unit, which is the first
    example: str


LENGTH = Kind("a length", {"m": 1}, "5 nm")
TIME = Kind("a time", {"s": 1}, "10 ps")
FIELD = Kind("a field", {"T": 1, "A/m": MU0}, "25 mT")
MAGNETISATION = Kind("a magnetisation", {"A/m": 1, "T": 1 / MU0}, "800 kA/m")
TORQUE = Kind("a torque |m x H|", {"A/m": 1, "T": 1 / MU0}, "0.01 A/m")
STIFFNESS = Kind("an exchange stiffness", {"J/m": 1}, "13 pJ/m")
ENERGY_DENSITY = Kind("an energy density", {"J/m**3": 1}, "500 J/m^3")
GYROMAGNETIC = Kind("a gyromagnetic ratio", {"m/A/s": 1, "1/s/T": MU0}, "2.211e5 m/(A s)")
ENERGY_PER_AREA = Kind("an energy per area", {"J/m**2": 1}, "1.5 mJ/m^2")
CURRENT_DENSITY = Kind("a current density", {"A/m**2": 1}, "10 MA/cm^2")
TEMPERATURE = Kind("a temperature", {"K": 1}, "300 K")
FREQUENCY = Kind("a frequency", {"Hz": 1}, "10 GHz")
ANGLE = Kind("an angle", {"rad": 1}, "90 deg")
NUMBER = Kind("a plain number", {}, "0.02")
SHARE = Kind("a share", {"percent": 0.01}, "5 %")

_PREFIXES = {"f": 1e-15, "p": 1e-12, "n": 1e-9, "μ": 1e-6, "u": 1e-6, "m": 1e-3, "": 1.0}
_PREFIXES |= {"k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_TYPESET = str.maketrans("−–\u2010\u2011×·⋅", "----***") | {ord("°"): "deg", ord("%"): "percent"}
_QUANTITY = re.compile(
    r"([+-]? ?(?:\d+\.?\d*|\.\d+))(?:(?:[eE]| ?[*x] ?10\^)([+-]?\d{1,3}))? ?(.*)", re.ASCII
)
# Names, one-digit powers and a pair of brackets: nothing that could take long to work out.
_NAME = r"[^\W\d_]+(?:\*\*-?\d)?"
_FACTOR = rf"(?:{_NAME}|\({_NAME}(?:[ */]{_NAME})*\))"
_UNIT = re.compile(rf"(?:1?/)?{_FACTOR}(?:[ */]{_FACTOR})*")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS.splitlines())


def _plain(text: str) -> str:
    text = re.sub(f"[{_RAISED}]+", r"^\g<0>", text)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_TYPESET).split())


@lru_cache(maxsize=256)  # a sweep reads the same units for each of its points
def _ratio(unit: str, target: str) -> float | None:
    one = _registry().Quantity(1.0, _registry().parse_units(re.sub("^/", "1/", unit)))
    # Rounding makes "5 nm" the very number that 5e-9 is.
    return float(f"{one.to(target).magnitude:.15g}") if one.is_compatible_with(target) else None


def _by_prefix(unit: str, kind: Kind) -> float | None:
    """Most files hold only SI units with a prefix, and need not wait for pint to load."""
    for target, factor in kind.factors.items():
        if target[0].isalpha() and unit.endswith(target) and unit[: -len(target)] in _PREFIXES:
            return _PREFIXES[unit[: -len(target)]] * factor
    return None


def _factor(unit: str, kind: Kind, typed: str) -> float:
    unit = re.sub(r" ?([*/^]) ?", r"\1", unit)
    unit = re.sub(r"(?<=[^\W\d_])\^?(-?\d)", r"**\1", unit)
    if known := _by_prefix(unit, kind):
        return known
    import pint

    try:
        if len(unit) > 60 or not _UNIT.fullmatch(unit):
            raise ValueError(unit)
        for target, factor in kind.factors.items():
            if (ratio := _ratio(unit, target)) is not None:
                return ratio * factor
    except (pint.PintError, ValueError, OverflowError):
        raise ValueError(
            f'{typed!r:.60} is no number with a known unit. Write {kind.name} like "{kind.example}"'
        ) from None
    raise ValueError(
        f'{typed!r} has a unit of the wrong kind: this is {kind.name}, such as "{kind.example}"'
    )


def unit_of(value: Any) -> str:
    """As it was typed, or "" for a bare number."""
    parts = isinstance(value, str) and _QUANTITY.fullmatch(_plain(value))
    return parts[3] if parts else ""


def to_si(value: Any, kind: Kind) -> float:
    """A bare number is in SI units already."""
    number = math.nan
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = float(value) if abs(value) < 1e300 else math.nan
    elif isinstance(value, str) and (parts := _QUANTITY.fullmatch(_plain(value))):
        number = float(f"{parts[1].replace(' ', '')}e{parts[2] or 0}")
        if parts[3]:
            number = float(f"{number * _factor(parts[3], kind, value):.15g}")
    if not math.isfinite(number):
        raise ValueError(f'must be {kind.name}, such as "{kind.example}", not {value!r:.60}')
    return number
