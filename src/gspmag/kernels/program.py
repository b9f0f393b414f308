"""From formulas to lists of instructions, with their constants set apart.

The instructions hold no value and no size. So they name the machine code, which serves every
magnet whose formulas have the same form.
"""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gspmag.kernels.formula import Node, Value
from gspmag.kernels.register import aligned_zeros

Array = NDArray[Any]
Instruction = tuple[Any, ...]  # the operation, then earlier instructions' numbers or an address

TABLE = 0  # the group of lines that holds the constants by cell


class Program(NamedTuple):
    instructions: tuple[Instruction, ...]
    stores: tuple[tuple[int, int, int], ...]  # group, line, instruction
    peak: int | None  # the largest of this is returned. It must not be negative
    sums: tuple[int, ...]

    def reads(self) -> set[tuple[int, int, int]]:
        return {step[1:] for step in self.instructions if step[0] == "line"}


class Constants:
    """Those of several programs on one grid. The first `changing` scalars are the caller's."""

    def __init__(self, changing: int) -> None:
        self.scalars = [0.0] * changing
        self._arrays: list[Array] = []
        self._repeats: list[bool] = []  # whether an array's last cell fills the rest of a line
        self._numbers: list[Value] = []  # kept, so that each id stays its own
        self._known: dict[Any, Instruction] = {}

    def _scalar(self, number: Value) -> Instruction:
        # Equal numbers are not merged, lest the form depend on a coincidence of values.
        if id(number) not in self._known:
            self._known[id(number)] = "scalar", len(self.scalars)
            self._numbers.append(number)
            self.scalars.append(float(number))
        return self._known[id(number)]

    def _by_cell(self, array: Array, only_inside: bool) -> Instruction:
        values = np.asarray(array, float)
        key = values.shape, hashlib.sha1(values.tobytes()).digest(), only_inside
        if key not in self._known:
            self._known[key] = "line", TABLE, len(self._arrays), 0
            self._arrays.append(values)
            self._repeats.append(not only_inside)
        return self._known[key]

    def program(
        self,
        stores: Mapping[tuple[int, int], Value],
        peak: Value = None,
        sums: Sequence[Value] = (),
    ) -> Program:
        numbers: dict[Instruction, int] = {}
        visited: dict[int, int] = {}

        def visit(value: Value) -> int:
            if id(value) not in visited:
                if not isinstance(value, Node):
                    step = self._by_cell(value, False) if np.ndim(value) else self._scalar(value)
                elif value.operation == "only_inside":
                    step = self._by_cell(value.arguments[0], True)
                elif value.operation in ("line", "scalar"):
                    step = value.operation, *value.arguments
                else:
                    step = value.operation, *map(visit, value.arguments)
                visited[id(value)] = numbers.setdefault(step, len(numbers))
            return visited[id(value)]

        stored = tuple((*place, visit(value)) for place, value in stores.items())
        largest, summed = None if peak is None else visit(peak), tuple(map(visit, sums))
        return Program(tuple(numbers), stored, largest, summed)

    def table(self, shape: Sequence[int], width: int, dtype: DTypeLike) -> tuple[Array, Array]:
        """The distinct lines of constants, and which of them each layer and row has.

        A stack or a shape has few, so they stay in the cache.
        """
        layers, rows, columns = shape
        varied = np.broadcast_shapes((1, 1), *(array.shape[:2] for array in self._arrays))
        arrays = [np.broadcast_to(array, (*varied, columns)) for array in self._arrays]
        numbers: dict[bytes, int] = {}
        which = np.zeros(varied, np.int64)
        for at in np.ndindex(varied):
            block = b"".join([array[at].tobytes() for array in arrays])
            which[at] = numbers.setdefault(block, len(numbers))
        table = aligned_zeros((len(numbers), len(arrays), width), dtype)
        for block, number in numbers.items():
            table[number, :, :columns] = np.frombuffer(block).reshape(len(arrays), columns)
        table[:, self._repeats, columns:] = table[:, self._repeats, columns - 1 : columns]
        return table, np.array(np.broadcast_to(which, (layers, rows)), order="C")
