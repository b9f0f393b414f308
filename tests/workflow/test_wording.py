import pytest
from hypothesis import given
from hypothesis import strategies as st

from paper.wording import bound, listed, significant, span


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (significant(0.04), "0.0400"),
        (significant(9.996), "10.0"),
        (significant(1234.0), "1230"),
        (span([0.471, 0.55], ".0%"), "47 to 55%"),
        (span([-0.001, 0.001]), "0.00"),
        (span([1, float("nan")]), "undefined"),
        (listed([7.0, 5.0, 3.0]), "7, 5 and 3"),
        (listed([]), "none"),
    ],
)
def test_numbers_as_text(text, expected):
    assert text == expected


@given(st.floats(1e-9, 1e3))
def test_a_bound_is_true_and_close(value):
    assert value * (1 - 1e-12) <= float(bound([-value, 0])) <= 2 * value
