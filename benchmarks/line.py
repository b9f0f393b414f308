"""One figure of the benchmark over its repeats, its target, and how they are written."""

from dataclasses import dataclass

import pandas as pd


def shown(values: pd.Series | None) -> str:
    """The median, and the range of the repeats where they differ."""
    if values is None or values.isna().all():
        return ""
    middle, low, high = (
        f"{v:.0f}" if v >= 999.5 or v == 0 else f"{v:.3g}" if v >= 1e-3 else f"{v:.1e}"
        for v in (values.median(), values.min(), values.max())
    )
    return middle if low == high else f"{middle} ({low} to {high})"


def markdown(rows: list[tuple[str, ...]]) -> str:
    head, *body = rows
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, ("---",) * len(head), *body))


@dataclass(frozen=True)
class Line:
    """The bounds are on the median: of the ratio where there is one, and otherwise of ours."""

    measure: str
    figure: str
    ours: pd.Series
    theirs: pd.Series | None = None
    ratio: pd.Series | None = None
    peer: str = "OOMMF"
    least: float | None = None
    most: float | None = None
    cpu: str = ""

    @property
    def values(self) -> pd.Series:
        return (self.ours if self.ratio is None else self.ratio).dropna()

    @property
    def bound(self) -> str:
        if self.least is not None:
            return f"≥ {self.least:g}"
        return "" if self.most is None else f"≤ {self.most:g}"

    @property
    def target(self) -> str:
        return f"ratio {self.bound}" if self.bound and self.ratio is not None else self.bound

    @property
    def met(self) -> str:
        """Empty without a target, or without the figure."""
        if not self.bound or self.values.empty:
            return ""
        middle = self.values.median()
        return (
            "yes" if (middle <= self.most if self.least is None else middle >= self.least) else "no"
        )


Lines = dict[tuple[str, str], Line]  # by measure and figure
