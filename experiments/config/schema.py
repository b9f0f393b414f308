"""What the config may hold."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from experiments.config.validation import Validation
from experiments.config.values import (
    Cells,
    Count,
    Counts,
    Damping,
    Dampings,
    GaussSeidel,
    Lengths,
    Number,
    Positive,
    Positives,
    Precision,
    Sampled,
    Scheme,
)
from gspmag.problem.reading.strict import Strict


def whole_cells(size: Lengths, cell_size: Lengths, key: str) -> list[int]:
    cells = [round(edge / cell) for edge, cell in zip(size, cell_size, strict=True)]
    for count, edge, cell in zip(cells, size, cell_size, strict=True):
        if not math.isclose(count * cell, edge, rel_tol=1e-6):
            raise ValueError(f"{key}: {cell:g} m does not divide the film's {edge:g} m")
    return cells


class Material(Strict):
    Ms: Positive
    A: Positive
    Ku: Number
    easy_axis: tuple[Number, Number, Number]
    gamma: Positive


class Study(Strict):
    box: Annotated[Positives, Field(max_length=3)]
    cells: Annotated[list[Counts], Field(min_length=1)]
    T: Positive
    steps: Counts
    alpha: Damping
    amplitude: Positive = 1.0
    source: Literal["analytic", "discrete"] = "analytic"
    extrapolated: bool | None = None

    @model_validator(mode="after")
    def _varies_one_thing(self) -> Self:
        if (len(self.cells) > 1) == (len(self.steps) > 1):
            raise ValueError("exactly one of cells and steps must have several entries")
        if any(len(cells) != len(self.box) for cells in self.cells):
            raise ValueError("each entry of cells needs as many numbers as box has")
        if self.extrapolated and min(self.steps) < 2:
            raise ValueError("extrapolated needs at least 2 steps")
        return self


class Timing(Strict):
    rounds: Count
    split_above: Count
    film_steps: Count


class Film(Strict):
    size: Lengths
    cell_size: Lengths
    dt: Positive
    precision: Precision
    schemes: list[Scheme]


class Loop(Strict):
    precision: Precision
    alpha: Positive
    outer_fields: Positives
    inner_field: Positive
    inner_step: Positive
    energy_change: Positive
    window: Count
    energy_floor: Positive
    max_steps: Count
    inner_start: Number
    tilt_degrees: Number


class PrintedBranch(Strict):
    scheme: Scheme
    precision: Precision
    inner_start: Number
    inner_field: Positive
    last_field: Number


class Constants(Strict):
    Ku: Number | None = None
    convention: Literal["literal"] | None = None


class Switching(Strict):
    precision: Precision
    tilts_degrees: Annotated[list[Number], Field(min_length=1)]
    constants: dict[Annotated[str, Field(pattern=r"^\w+$")], Constants]
    first_step: Positive
    resolution: Positive
    switched_below: Number
    grids: Annotated[list[Cells], Field(min_length=1)]


class Profiles(Sampled):
    alphas: Dampings


class PrecisionCheck(Sampled):
    scheme: Scheme


class MinimisedLoop(Strict):
    torque: Positive
    max_evaluations: Count


class Variant(Constants):
    scheme: Scheme | Literal["minimize"] | None = None
    precision: Precision | None = None
    dt: Positive | None = None
    window: Count | None = None
    max_steps: Count | None = None
    tilt_degrees: Number | None = None


class Sensitivity(Strict):
    cell_size: Lengths
    variants: dict[str, Variant]


class Problem4(Sampled):
    schemes: list[Scheme]


class Bar(Strict):
    d: Positive
    cell: Positive


class Problem2(Strict):
    cases: list[Bar]
    field_step: Positive


class Problem3(Strict):
    cells: Counts


class Convergence(Strict):
    cells: Cells
    cell_size: Lengths
    duration: Positive
    alphas: Dampings
    steps: Counts
    fitted: Annotated[Count, Field(ge=2)]


class Stability(Strict):
    cells: Cells
    cell_sizes: Positives
    dts: Positives
    alphas: Dampings
    steps: Count


class ShownWave(Strict):
    m: tuple[Number, Number, Number]
    x: Positive
    alphas: Dampings


class Amplification(Strict):
    alpha_range: tuple[Positive, Positive]
    x_range: tuple[Positive, Positive]
    points: Annotated[Count, Field(ge=2)]
    spacing_degrees: Positive
    most_steps: Annotated[Count, Field(ge=10)]
    shown: dict[GaussSeidel, ShownWave]


class Standing(Sampled):
    cells: Cells
    alpha: Damping


class WorkCase(Strict):
    cells: Cells
    duration: Positive
    dts: Positives
    tols: Positives


class WorkPrecision(Strict):
    repeats: Count
    cases: dict[str, WorkCase]


class Criteria(Strict):
    time_order: Positive
    space_order: Positive
    full_equation_order: Positive
    saving: Positive
    switch_field: Positive
    large_jump: Positive
    loop_switch_difference: Positive
    loop_mean_difference: Positive
    profile_energy: Positive
    profile_overlap: Positive
    energy_growth: Positive
    precision: Positive
    problem4: Positive
    problem4_start: Positive
    problem3: Positive
    problem2_coercivity: Positive
    problem2_remanence: Positive
    resonance: Positive
    pinning: Positive
    dmi_tilt: Positive
    dmi_radius: Positive
    kittel: Positive
    currents: Positive
    langevin: Positive
    mode_frequency: Positive
    decay_rate: Positive
    curvature: Positive
    grain_barrier: Positive
    wire_barrier: Positive
    vanishing_field: Positive
    gated_spin: Positive
    rest_angle: Positive
    wall_speed: Positive
    oersted: Positive
    volume: Positive
    wave_growth: Positive
    settled_field: Positive


class Config(Strict):
    size: Literal["paper", "smoke"] = "paper"
    schemes: list[GaussSeidel]
    stray_field_schemes: list[GaussSeidel]
    material: Material
    accuracy: dict[Annotated[str, Field(pattern=r"^[13]d_(time|space)_[a-z]+$")], Study]
    timing: Timing
    film: Film
    loop: Loop
    printed_branch: PrintedBranch
    switching: Switching
    profiles: Profiles
    precision: PrecisionCheck
    minimised_loop: MinimisedLoop
    sensitivity: Sensitivity
    problem4: Problem4
    problem2: Problem2
    problem3: Problem3
    resonance: Sampled
    convergence: Convergence
    stability: Stability
    amplification: Amplification
    standing: Standing
    work_precision: WorkPrecision
    validation: Validation
    criteria: Criteria
    verify: list[str] = Field(default_factory=list)  # the experiments to compare; none means all

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        whole_cells(self.film.size, self.film.cell_size, "film.cell_size")
        whole_cells(self.film.size, self.sensitivity.cell_size, "sensitivity.cell_size")
        for key, names in (("schemes", self.schemes), ("film.schemes", self.film.schemes)):
            if not {"gspm", "a", "b"} <= set(names):
                raise ValueError(f"{key}: the paper's figures need gspm, a and b")
        return self
