"""The claims, each with a verdict that is computed from the data and the config's criteria."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from paper.folder import label


class Claim(NamedTuple):
    """`source` is "paper" for the paper's claims, and "gspmag" for this project's own."""

    id: str
    source: str
    claim: str
    paper: str
    measured: str
    criterion: str
    verdict: str
    fails_for: str


def judge(
    id: str,
    claim: str,
    paper: str,
    measured: Mapping[str, Any],
    criterion: str,
    holds: Callable[[str, Any], Any],
    layout: str = "{:.2f}",
    source: str = "paper",
) -> Claim:
    """It holds if each measured value meets the criterion. A NaN never does."""
    failed = [label(name) for name, value in measured.items() if not holds(name, value)]
    texts = {label(name): layout.format(value) for name, value in measured.items()}
    values = "; ".join(
        f"{name}: {'0.00' if text == '-0.00' else text}" for name, text in texts.items()
    )
    verdict = "not tested" if not measured else "fails" if failed else "holds"
    return Claim(id, source, claim, paper, values, criterion, verdict, "; ".join(failed))


def near(target: float, margin: float) -> Callable[[str, Any], Any]:
    """Allows for the round-off in a value that lies exactly on the margin."""
    return lambda _, value: abs(value - target) <= margin * (1 + 1e-9)
