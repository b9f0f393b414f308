"""Whatever a script holds, it is accepted or refused with a place. There is never a traceback."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scripts import MAGNET

from gspmag.mumax import command
from gspmag.mumax.builtins import LIBRARY
from gspmag.mumax.language.library import Function, Variable
from gspmag.mumax.language.parsing import ScriptError, Source, parse, text_of
from gspmag.mumax.language.values import Live

pytestmark = pytest.mark.filterwarnings("ignore::gspmag.InputWarning")

SCRIPT = f"""{MAGNET}
disk := Circle(20e-9).Transl(1e-9, 0, 0) /* a comment
of two lines */
DefRegion(1, disk.Inverse()); TableAdd(m.Region(1))
for i := 0; i < 2; i++ {{
    if i == 1 && !false {{ B_ext = Vector(0, .1 * sin(1e9 * t), -i) }} else {{ Save(m) }}
    Run(1e-12) // seconds
    Fprintln("a.txt", sprintf("%d", i), m.Average()[0])
}}
"""
PIECES = re.findall(r'"[^"]*"|[\w.]*\d[\w.-]*|\w+|\s+|:=|==|&&|\+\+|//|/\*|\*/|.', SCRIPT)
STRANGERS = [
    *"()[]{}.,;:=+-*/<>!&|%^\"'`\\\n\r\t\0\ufeffµ−٣",
    "1e999",
    "0x1f",
    "1_",
    "1..2",
    "else",
]
LITERALS = {
    int: ["0", "1", "2", "-1", "255", "256", "4e12", "9223372036854775807"],
    float: ["0", "1", "-1", "0.5", "4e-9", "1e-12", "1e300", "-1e-300", "inf", "(0/0)", "t"],
    str: ['""', '"a"', '"a.png"', '"%d %"', '"../a"', '"."', '"linear"', '"round"', '"\0"'],
    bool: ["true", "false", "(t < 1e-12)"],
}
FUNCTIONS = [entry for entry in LIBRARY.names.values() if isinstance(entry, Function)]
VARIABLES = [entry for entry in LIBRARY.names.values() if isinstance(entry, Variable)]
METHODS = [method for methods in LIBRARY.methods.values() for method in methods.values()]


def refusal(text):
    """Checks it, and runs it through without solving."""
    try:
        command.describe(Path("fuzzed.mx3"), text=text)
    except ScriptError as error:
        line = re.match(r"fuzzed.mx3: line (\d+), column \d+: \S", str(error))[1]
        assert int(line) <= text.count("\n") + 1
        return str(error)


def among(entries, kind):
    kinds = [entry for entry in entries if entry.kind and issubclass(entry.kind, kind)]
    return [entry for entry in kinds if (entry.kind, kind) != (bool, int)]


def call(random, function, depth):
    kinds = [*function.arguments.values(), *[object] * random.randint(0, 2 * function.variadic)]
    parts = [expression(random, kind, depth - 1) for kind in kinds]
    owner = f"({parts.pop(0)})." if function in METHODS else ""
    return f"{owner}{function.name}({', '.join(parts)})"


def expression(random, kind, depth):
    """Of the right type, with any value."""
    kind = kind.gives if issubclass(kind, Live) else str if issubclass(kind, str) else kind
    plain = LITERALS.get(kind) or [variable.name for variable in among(VARIABLES, kind)]
    makers = among(FUNCTIONS + METHODS * (depth > 0), kind)
    if plain and (depth <= 0 or not makers or random.random() < 0.7):
        return random.choice(plain)
    return call(random, random.choice(makers or among(METHODS, kind)), depth)


def statement(random):
    if random.random() < 0.3:
        variable = random.choice([variable for variable in VARIABLES if variable.set])
        return f"{variable.name} = {expression(random, variable.takes or variable.kind, 2)}"
    return call(random, random.choice(FUNCTIONS + METHODS), 2)


def test_the_script_that_is_damaged_below_is_right():
    assert refusal("".join(PIECES)) is None


@settings(max_examples=100)
@given(st.text() | st.lists(st.sampled_from(PIECES + STRANGERS), max_size=12).map("".join))
def test_any_text(text):
    refusal(text)


@settings(max_examples=150)
@given(st.integers(0, len(PIECES) - 1), st.integers(0, 2), st.sampled_from(PIECES + STRANGERS))
def test_a_script_with_a_slip(place, length, piece):
    text = "".join([*PIECES[:place], piece, *PIECES[place + length :]])
    if refusal(text) is None:
        tree = parse(Source("a", text))
        assert parse(Source("b", text_of(tree))) == tree  # as the log shows it


@settings(max_examples=200)
@given(st.randoms(use_true_random=True), st.booleans())
def test_every_name_with_any_values(random, has_mesh):
    text = MAGNET * has_mesh + "\n".join(statement(random) for _ in range(3)) + "\nRun(1e-12)"
    assert not re.search("is not defined|is not expected|but this is", refusal(text) or "")
