"""The lines `# key: value` of an OVF segment."""

import math
import re
from typing import Any

from gspmag.io import text

_METRES = {
    **dict.fromkeys(("m", "meter", "metre", "meters", "metres"), 1.0),
    **dict.fromkeys(("um", "µm", "μm", "micron", "microns"), 1e-6),
    **dict.fromkeys(("nm", "nanometer", "nanometre"), 1e-9),
    **dict.fromkeys(("å", "angstrom"), 1e-10),
    "cm": 1e-2,
    "mm": 1e-3,
}
# As we write it in the title, and as OOMMF and mumax3 do in a description.
_TIME = re.compile(
    rb"(?:, t =|total simulation time:|time \(s\):) *(\d+\.?\d*(?:e[-+]?\d+)?)(?= *s\b|\s*$)",
    re.I | re.M,
)
# OVF has no key for it, so we write it as a description.
_PERIODIC = re.compile(
    r"^\s*#\s*desc\s*:\s*periodic\s*=\s*([xyz]+)(?:, images = (\d+) (\d+) (\d+))?\s*$", re.I | re.M
)
LONGEST = 1 << 20  # bytes


class Header:
    def __init__(self, raw: bytes) -> None:
        if len(raw) > LONGEST:
            raise ValueError(f"its header is longer than {LONGEST:,} bytes")
        self.time = float(times[-1]) if (times := _TIME.findall(raw)) else None
        self._entries: dict[str, str] = {}
        content = text.decode(raw)
        self._periodic = _PERIODIC.search(content)
        for line in content.split("\n"):
            key, colon, value = line.split("##")[0].strip().removeprefix("#").partition(":")
            if colon:  # in a key, case and blanks do not count
                self._entries["".join(key.lower().split())] = value.strip()

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def word(self, key: str, default: str) -> str:
        return self._entries.get(key, default).lower()

    def number(self, key: str, default: float | None = None) -> float:
        if key not in self:
            if default is None:
                raise ValueError(f"the header has no {key}")
            return default
        try:
            if math.isfinite(number := float(self._entries[key])):
                return number
        except ValueError:
            pass
        raise ValueError(f"{key} must be a number, not {self._entries[key]!r:.40}")

    def count(self, key: str, default: int | None = None) -> int:
        number = float(self.number(key, default))
        if not 1 <= number < 1e18 or not number.is_integer():
            raise ValueError(f"{key} must be a positive whole number, not {number:g}")
        return int(number)

    def is_irregular(self) -> bool:
        """Whether each value comes with its position."""
        default = "irregular" if "irregular" in self.word("oommf", "") else "rectangular"
        if (kind := self.word("meshtype", default)) not in ("rectangular", "irregular"):
            raise ValueError(f"meshtype is {kind!r:.40}, and not rectangular or irregular")
        return kind == "irregular"

    def cells(self) -> tuple[int, int, int]:
        return self.count("xnodes"), self.count("ynodes"), self.count("znodes")

    def repetition(self) -> tuple[str, Any]:
        """A mesh's `periodic` and `images`."""
        if not self._periodic:
            return "", None
        axes, *images = self._periodic.groups()
        return axes.lower(), images[0] and tuple(map(int, images))

    def points(self) -> int:
        return self.count("pointcount") if self.is_irregular() else math.prod(self.cells())

    def row_lengths(self) -> list[int]:
        """The numbers for one point. Before version 2.0 only the data tell a scalar."""
        components = [self.count("valuedim")] if "valuedim" in self else [3, 1]
        return [count + 3 * self.is_irregular() for count in components]

    def metres(self) -> float | None:
        """In its unit of length, if that is a known one."""
        return _METRES.get(self.word("meshunit", "m"))

    def bounds(self, axis: str) -> tuple[float, float]:
        return self.number(f"{axis}min", 0.0), self.number(f"{axis}max", 0.0)

    def step(self, axis: str) -> float:
        """0 where it is not given."""
        if (step := self.number(f"{axis}stepsize", 0.0)) < 0:
            raise ValueError(f"{axis}stepsize must not be negative")
        return step
