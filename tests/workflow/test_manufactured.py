"""The manufactured examples, by the same stepping code as the film."""

import pytest

from experiments.manufactured import ExampleRun
from paper.measures.orders import slope

PRINTED = {"study": "1d_time", "box": [1], "T": 5e-2, "alpha": 1e-5, "amplitude": 1}


def error(scheme, cells, steps, **changes):
    example = ExampleRun(PRINTED | {"source": "analytic"} | changes, scheme, [cells], steps)
    example.advance(steps)
    return abs(example.differences()).max()


@pytest.mark.parametrize(("scheme", "known"), [("gspm", 4.58e-6), ("a", 2.97e-6), ("b", 2.97e-6)])
def test_errors_match_those_of_a_separate_implementation(scheme, known):
    assert error(scheme, 100, 1250) == pytest.approx(known, rel=0.01)


@pytest.mark.parametrize(
    ("scheme", "order"), [("gspm", 1), ("a", 0), ("a-consistent", 1), ("b", 1)]
)
def test_with_damping_all_but_scheme_a_converge(scheme, order):
    counts = [8000, 16000, 32000]
    errors = [error(scheme, 32, n, T=1, alpha=0.1, source="discrete") for n in counts]
    assert -slope(counts, errors) == pytest.approx(order, abs=0.05)
