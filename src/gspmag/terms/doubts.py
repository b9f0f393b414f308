"""A term's doubts, for a front end that checks an input without building its simulation."""

from collections.abc import Iterable

from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import Material, sampled
from gspmag.magnet.mesh import Mesh
from gspmag.terms.term import Cell, Term


def about_term(term: Term, mesh: Mesh, material: Material, magnetic: Array) -> Iterable[str]:
    """`magnetic` is a mask of shape (nx, ny, nz)."""
    grid = Grid(mesh, z_first=term.joins_layers)
    body = Body(grid, sampled(material, mesh), magnetic.transpose(grid.axes), None)
    return term.doubts(Cell(body))
