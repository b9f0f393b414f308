"""What the config may hold for the target `validation`."""

from typing import Annotated, Literal

from pydantic import Field

from experiments.config.values import (
    Cells,
    Count,
    Counts,
    Dampings,
    GaussSeidel,
    Number,
    Positive,
    Positives,
    Sampled,
    Scheme,
)
from gspmag.problem.reading.strict import Strict


class Pinning(Strict):
    softer: Annotated[list[list[Literal["A", "K", "Ms"]]], Field(min_length=1)]
    first_step: Positive
    resolution: Positive


class Dmi(Strict):
    cylinder_cells: Cells


class Currents(Strict):
    duration: Positive


class Langevin(Strict):
    cells: Cells
    fields: Positives
    schemes: Annotated[list[Scheme], Field(min_length=1)]
    settling: Positive
    duration: Positive


class Layer(Strict):
    Ms: Positive
    A: Positive


class Magnets(Strict):
    cells: Cells
    upper_layer: Layer
    schemes: Annotated[list[GaussSeidel], Field(min_length=1)]
    alphas: Dampings


class MagnetOrder(Strict):
    cell_size: Positive
    duration: Positive
    steps: Annotated[Counts, Field(min_length=2)]


class MagnetStability(Strict):
    cell_sizes: Positives
    dts: Positives
    steps: Count


class Modes(Strict):
    magnets: Annotated[list[Literal["cell", "resonance", "platelet", "mixed"]], Field(min_length=1)]


class Barriers(Strict):
    reduced_fields: Annotated[list[Annotated[Number, Field(ge=0, lt=1)]], Field(min_length=1)]
    wire_cells: Count
    angles_degrees: Annotated[list[Annotated[Number, Field(ge=0, le=90)]], Field(min_length=1)]


class Samples(Strict):
    gated_duration: Positive
    window_lengths: Positive
    wire_cells: Annotated[Count, Field(ge=12, multiple_of=2)]


class Validation(Strict):
    pinning: Pinning
    dmi: Dmi
    kittel: Sampled
    currents: Currents
    langevin: Langevin
    magnets: Magnets
    magnet_order: MagnetOrder
    magnet_stability: MagnetStability
    modes: Modes
    barriers: Barriers
    samples: Samples
