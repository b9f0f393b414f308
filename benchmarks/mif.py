"""A magnet as OOMMF takes it: the text of a MIF file."""

import math
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks.cases import GAMMA, POLARISATION, XI, Magnet, heun_step
from gspmag.terms.constants import BOHR_MAGNETON, ELEMENTARY_CHARGE

_STRIPES = """proc Stripes {x y z} {
    if {$x <= 0.2 || $x >= 0.8} {return {0 1 0}}
    return {1 0 0}
}
"""


def _list(values: Iterable[float]) -> str:
    return f"{{{' '.join(map(repr, values))}}}"


def _atlas(magnet: Magnet) -> str:
    x, y, z = (n * d for n, d in zip(magnet.cells, magnet.cell_size, strict=True))
    plane = f"xrange {_list((0, x))} yrange {_list((0, y))}"
    if not magnet.under:
        return f"Oxs_BoxAtlas:atlas {{{plane} zrange {_list((0, z))}}}"
    joint = magnet.under.layers * magnet.cell_size[2]
    boxes = (
        f"atlas {{Oxs_BoxAtlas:{name} {{{plane} zrange {_list(span)}}}}}"
        for name, span in (("under", (0, joint)), ("over", (joint, z)))
    )
    return f"Oxs_MultiAtlas:atlas {{{' '.join(boxes)}}}"


def _constant(magnet: Magnet, name: str) -> str:
    over = repr(getattr(magnet, name))
    if not magnet.under:
        return over
    values = f"under {getattr(magnet.under, name)!r} over {over}"
    return f"{{Oxs_AtlasScalarField {{atlas :atlas values {{{values}}}}}}}"


def _terms(magnet: Magnet) -> Iterator[str]:
    if magnet.under:
        a, b = magnet.under.A, magnet.A
        pairs = f"under under {a!r} over over {b!r} under over {2 * a * b / (a + b)!r}"
        yield f"Oxs_Exchange6Ngbr {{atlas :atlas A {{{pairs}}}}}"
    else:
        yield f"Oxs_UniformExchange {{A {magnet.A!r}}}"
    yield "Oxs_Demag {}"
    if magnet.Ku or magnet.under:
        Ku, axis = _constant(magnet, "Ku"), _list(magnet.easy_axis)
        yield f"Oxs_UniaxialAnisotropy {{K1 {Ku} axis {axis}}}"
    if magnet.D:  # OOMMF's has the other sign
        D = repr(-magnet.D)
        yield f"Oxs_DMI_Cnv_z {{atlas :atlas default_D {D} D {{atlas atlas {D}}}}}"
    if any(magnet.B):
        per_tesla = 1 / (4e-7 * math.pi)
        yield f"Oxs_FixedZeeman {{field {_list(magnet.B)} multiplier {per_tesla!r}}}"


def _evolver(magnet: Magnet) -> str:
    damping = f"alpha {_constant(magnet, 'alpha')} gamma_G {GAMMA!r}"
    if magnet.T:
        noise = f"temperature {magnet.T!r} uniform_seed 1"
        step = f"energy_precision -1 min_timestep {heun_step(magnet)!r}"
        return f"Xf_ThermHeunEvolve:evolver {{{damping} {noise} {step}}}"
    if magnet.J:
        u = -POLARISATION * BOHR_MAGNETON * magnet.J / (ELEMENTARY_CHARGE * magnet.Ms * (1 + XI**2))
        return f"Anv_SpinTEvolve:evolver {{{damping} u {u!r} beta {XI!r}}}"
    return f"Oxs_RungeKuttaEvolve:evolver {{{damping}}}"


def _problem(magnet: Magnet, start: Path | None, evolver: str, driver: str, options: str) -> str:
    m0, Ms = "{Oxs_ScriptVectorField {atlas :atlas script Stripes}}", _constant(magnet, "Ms")
    if start:  # its zero vectors are empty cells
        m0 = f"{{Oxs_FileVectorField {{atlas :atlas file {start.name}}}}}"
        Ms = f"{{Oxs_VecMagScalarField {{field {m0} multiplier {magnet.Ms!r}}}}}"
    elif magnet.m:
        m0 = _list(magnet.m)
    terms = "\n".join(f"Specify {term}" for term in _terms(magnet))
    return f"""# MIF 2.2
SetOptions {{basename out scalar_output_format %.17g}}
{_STRIPES}
Specify {_atlas(magnet)}
Specify Oxs_RectangularMesh:mesh {{cellsize {_list(magnet.cell_size)} atlas :atlas}}
{terms}
Specify {evolver}
Specify {driver} {{evolver :evolver mesh :mesh Ms {Ms} m0 {m0} report_wall_time 1 {options}}}
Destination table mmArchive
Schedule DataTable table Stage 1
"""


def dynamics(magnet: Magnet, stages: list[float], start: Path | None) -> str:
    options = f"stopping_time {_list(stages)} stage_count {len(stages)}"
    return _problem(magnet, start, _evolver(magnet), "Oxs_TimeDriver", options)


def minimisation(magnet: Magnet, torques: list[float]) -> str:
    options = f"stopping_mxHxm {_list(torques)} stage_count {len(torques)}"
    return _problem(magnet, None, "Oxs_CGEvolve:evolver {}", "Oxs_MinDriver", options)
