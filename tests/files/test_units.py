import math
from itertools import product

import pytest

from gspmag.problem.reading import units as u

MU0 = 4e-7 * math.pi


@pytest.mark.parametrize(
    ("typed", "kind", "si"),
    [
        ("0.5 µm", u.LENGTH, 5e-7),
        ("0.5 μm", u.LENGTH, 5e-7),
        ("0.5um", u.LENGTH, 5e-7),
        ("5nm", u.LENGTH, 5e-9),
        ("5\u00a0nm", u.LENGTH, 5e-9),
        ("30 Å", u.LENGTH, 3e-9),
        ("5e-9", u.LENGTH, 5e-9),
        (5e-9, u.LENGTH, 5e-9),
        ("10 ps", u.TIME, 1e-11),
        ("1.5 THz", u.FREQUENCY, 1.5e12),
        ("2 TA/m^2", u.CURRENT_DENSITY, 2e12),
        ("0.5 %", u.SHARE, 0.005),
        ("300 ppm", u.SHARE, 3e-4),
        ("8e5A/m", u.MAGNETISATION, 8e5),
        ("8×10⁵ A m⁻¹", u.MAGNETISATION, 8e5),
        ("800 emu/cm^3", u.MAGNETISATION, 8e5),
        ("800 emu/cc", u.MAGNETISATION, 8e5),
        ("1 T", u.MAGNETISATION, 1 / MU0),
        ("250 Oe", u.FIELD, 0.025),
        ("250 G", u.FIELD, 0.025),
        ("80 kA/m", u.FIELD, 8e4 * MU0),
        ("−24.6 mT", u.FIELD, -0.0246),
        ("1.3e-6 erg/cm", u.STIFFNESS, 1.3e-11),
        ("5 kJ/m³", u.ENERGY_DENSITY, 5e3),
        ("1.76e11 rad/(s T)", u.GYROMAGNETIC, 1.76e11 * MU0),
    ],
)
def test_converts_what_people_type(typed, kind, si):
    assert u.to_si(typed, kind) == pytest.approx(si, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "typed",
    ["5 ns", "5,5 nm", "nm", "5 nm 3", "nan", math.inf, True, [5], "9**9**9 m", "__import__('os')"],
)
def test_refuses_what_is_no_length(typed):
    with pytest.raises(ValueError, match="a length"):
        u.to_si(typed, u.LENGTH)


@pytest.mark.parametrize("kind", [k for k in vars(u).values() if isinstance(k, u.Kind)])
def test_a_prefix_gives_the_very_number_that_pint_does(kind):
    """Stored keys hang on the last bit."""
    for (target, factor), prefix in product(kind.factors.items(), u._PREFIXES):
        if target[0].isalpha():
            unit = prefix + target
            assert u._by_prefix(unit, kind) == u._ratio(unit, target) * factor
